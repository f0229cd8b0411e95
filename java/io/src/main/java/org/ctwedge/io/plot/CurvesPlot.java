package org.ctwedge.io.plot;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/**
 * Recruitment curves, a panel for each cluster, orange under control and blue under intervention.
 */
public final class CurvesPlot {
  private static final double WIDTH = 200;
  private static final double HEIGHT = 90;
  private static final double GAP = 44;

  private CurvesPlot() {}

  /** Draws the table of {@code Patterns.curves}. */
  public static String svg(Table curves) {
    Labels cluster = (Labels) curves.column("cluster");
    double[] segment = ((Numbers) curves.column("segment")).toArray();
    double[] time = ((Numbers) curves.column("time")).toArray();
    double[] rate = ((Numbers) curves.column("rate")).toArray();
    double first = Math.floor(Arrays.stream(time).min().orElse(0));
    double span = Math.ceil(Arrays.stream(time).max().orElse(1)) - first;
    double top = Arrays.stream(rate).max().orElse(1);
    int panels = cluster.levels().size();
    int across = (int) Math.ceil(Math.sqrt(panels * 0.7));
    double height = Math.ceil((double) panels / across) * (HEIGHT + GAP) + GAP + 10;
    Svg svg = new Svg(Math.max(560, across * (WIDTH + GAP) + GAP), height);
    for (int panel = 0; panel < panels; panel++) {
      frame(svg, left(panel, across), base(panel, across), first, span, top);
      svg.text(
          "middle",
          left(panel, across) + WIDTH / 2,
          base(panel, across) - HEIGHT - 6,
          cluster.levels().get(panel));
    }
    DoubleStream.Builder points = DoubleStream.builder();
    for (int row = 0; row < time.length; row++) {
      points.add(left(cluster.code(row), across) + WIDTH * (time[row] - first) / span);
      points.add(base(cluster.code(row), across) - HEIGHT * rate[row] / top);
      if (row + 1 == time.length || segment[row + 1] != segment[row]) {
        svg.line(
            curves.column("condition").text(row).equals("control") ? "#E69F00" : "#0072B2",
            1.6,
            points.build().toArray());
        points = DoubleStream.builder();
      }
    }
    svg.text(
        "start",
        GAP,
        height - 10,
        "People a period, against time in periods. Orange: control. Blue: intervention.");
    return svg.finish();
  }

  private static double left(int panel, int across) {
    return GAP + panel % across * (WIDTH + GAP);
  }

  private static double base(int panel, int across) {
    return (Math.floorDiv(panel, across) + 1) * (HEIGHT + GAP) - 10;
  }

  private static void frame(
      Svg svg, double left, double base, double first, double span, double top) {
    int labelEvery = (int) Math.ceil(span / 10);
    for (int j = 0; j <= span; j++) {
      svg.line("#e0e0e0", 1, left + WIDTH * j / span, base, left + WIDTH * j / span, base - HEIGHT);
      if (j % labelEvery == 0) {
        svg.text("middle", left + WIDTH * j / span, base + 14, Numbers.text(first + j));
      }
    }
    svg.line("#777", 1, left, base, left + WIDTH, base);
    BigDecimal step = Svg.step(top, 3);
    for (long k = 0; k * step.doubleValue() <= top; k++) {
      svg.text(
          "end", left - 5, base + 4 - HEIGHT * k * step.doubleValue() / top, Svg.label(step, k));
    }
  }
}
