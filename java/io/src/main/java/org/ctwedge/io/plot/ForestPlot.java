package org.ctwedge.io.plot;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.ctwedge.inference.Estimate;
import org.ctwedge.model.Trend;
import org.ctwedge.recruitment.Sensitivity;
import org.ctwedge.table.Numbers;

/** A sensitivity table as a forest plot, for a file or a terminal. The axis always includes 0. */
public final class ForestPlot {
  private static final double LEFT = 190;
  private static final double WIDTH = 440;
  private static final double ROW = 24;
  private static final int CHARACTERS = 50;

  private final List<Sensitivity.Row> rows;
  private final double low;
  private final double high;

  public ForestPlot(Sensitivity sensitivity) {
    rows = sensitivity.rows();
    double[] ends =
        rows.stream()
            .flatMapToDouble(
                row ->
                    DoubleStream.of(
                        0,
                        row.effect().estimate(),
                        row.effect().confLow(),
                        row.effect().confHigh()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    low = ends[0];
    high = ends[ends.length - 1];
  }

  private double share(double value) {
    return (value - low) / (high - low);
  }

  public String svg() {
    double bottom = ROW * (rows.size() + 1);
    DoubleUnaryOperator x = value -> LEFT + WIDTH * share(value);
    Svg svg = new Svg(LEFT + WIDTH + 30, bottom + 50);
    BigDecimal step = Svg.step(high - low, 6);
    for (long k = (long) Math.ceil(low / step.doubleValue()); k * step.doubleValue() <= high; k++) {
      double at = x.applyAsDouble(k * step.doubleValue());
      svg.line(k == 0 ? "#777" : "#e4e4e4", 1, at, ROW / 2, at, bottom);
      svg.text("middle", at, bottom + 16, Svg.label(step, k));
    }
    for (int k = 0; k < rows.size(); k++) {
      Sensitivity.Row row = rows.get(k);
      Estimate effect = row.effect();
      double y = ROW * (k + 1);
      String colour = row.model().trend().equals(Trend.PERIOD) ? "black" : "#0072b2";
      svg.text("start", 12, y + 4, row.model().correlation().name());
      svg.text("start", 64, y + 4, row.model().trend().toString());
      if (Double.isFinite(effect.confLow())) {
        svg.line(
            colour,
            1.5,
            x.applyAsDouble(effect.confLow()),
            y,
            x.applyAsDouble(effect.confHigh()),
            y);
      }
      svg.dot(colour, x.applyAsDouble(effect.estimate()), y);
    }
    Estimate first = rows.get(0).effect();
    svg.text(
        "middle",
        LEFT + WIDTH / 2,
        bottom + 38,
        (first.term().equals("average") ? "Average effect" : "Effect")
            + ", with "
            + Numbers.text(100 * first.level())
            + "% "
            + first.vcov()
            + " interval");
    return svg.finish();
  }

  public String text() {
    StringBuilder text = new StringBuilder();
    for (Sensitivity.Row row : rows) {
      char[] line = " ".repeat(CHARACTERS + 1).toCharArray();
      if (Double.isFinite(row.effect().confLow())) {
        Arrays.fill(line, place(row.effect().confLow()), place(row.effect().confHigh()) + 1, '-');
      }
      line[place(0)] = '|';
      line[place(row.effect().estimate())] = 'o';
      text.append(
              String.format(
                  Locale.ROOT,
                  "%-5s%-15s%s",
                  row.model().correlation(),
                  row.model().trend(),
                  new String(line).stripTrailing()))
          .append('\n');
    }
    return text.append(" ".repeat(20 + place(0))).append("0\n").toString();
  }

  private int place(double value) {
    return (int) Math.round(CHARACTERS * share(value));
  }
}
