package org.ctwedge.io.plot;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.model.Trend;
import org.ctwedge.recruitment.Sensitivity;
import org.ctwedge.table.Numbers;

/**
 * Effects with their intervals, for a file or a terminal. The axis always includes no effect, and
 * is logarithmic for ratios.
 */
public final class ForestPlot {
  private static final double WIDTH = 440;
  private static final double ROW = 24;
  private static final double LETTER = 7;
  private static final int CHARACTERS = 50;

  private final List<Line> lines;
  private final String title;
  private final boolean ratio;
  private final int labelLength;
  private final double low;
  private final double high;

  /** The estimate is on the link scale. */
  private record Line(String correlation, String label, boolean accent, Estimate effect) {}

  public ForestPlot(Sensitivity sensitivity) {
    this(sensitivity, false);
  }

  /** The effects of a sensitivity table, or their exponentials. */
  public ForestPlot(Sensitivity sensitivity, boolean ratio) {
    this(lines(sensitivity, ratio), sensitivity.measure(ratio), ratio);
  }

  private ForestPlot(List<Line> lines, String measure, boolean ratio) {
    this.lines = lines;
    this.ratio = ratio;
    title = title(lines, measure);
    labelLength =
        Math.max(14, lines.stream().mapToInt(line -> line.label.length()).max().orElse(0));
    double[] ends =
        DoubleStream.concat(
                DoubleStream.of(0),
                lines.stream()
                    .map(Line::effect)
                    .flatMapToDouble(
                        one -> DoubleStream.of(one.estimate(), one.confLow(), one.confHigh())))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    low = ends[0];
    high = ends[ends.length - 1] > low ? ends[ends.length - 1] : low + 1;
  }

  /**
   * Effect tables by the name of their correlation structure.
   *
   * @param measure what the effects are, in words
   * @param ratio whether to draw their exponentials
   */
  public static ForestPlot ofEffects(Map<String, Estimates> tables, String measure, boolean ratio) {
    List<Line> lines = new ArrayList<>();
    tables.forEach(
        (correlation, table) -> {
          boolean several = table.rows().stream().map(Estimate::vcov).distinct().count() > 1;
          for (Estimate row : table.rows()) {
            boolean derived =
                row.term().startsWith("average") || row.term().startsWith("difference:");
            lines.add(
                new Line(
                    correlation, row.term() + (several ? ", " + row.vcov() : ""), derived, row));
          }
        });
    return new ForestPlot(lines, measure, ratio);
  }

  private static List<Line> lines(Sensitivity sensitivity, boolean ratio) {
    EffectScale geometric = ratio ? sensitivity.geometric() : null;
    boolean several =
        sensitivity.rows().stream().map(row -> row.effect().term()).distinct().count() > 1;
    List<Line> lines = new ArrayList<>();
    for (Sensitivity.Row row : sensitivity.rows()) {
      Trend trend = row.model().trend();
      lines.add(
          new Line(
              row.model().correlation().toString(),
              trend + (several ? ", " + row.effect().term() : ""),
              !trend.equals(Trend.PERIOD),
              geometric == null
                  ? row.effect()
                  : geometric
                      .inNaturalLogs(new Estimates(List.of(row.effect()), List.of()))
                      .rows()
                      .get(0)));
    }
    return lines;
  }

  private static String title(List<Line> lines, String measure) {
    Estimate first = lines.get(0).effect;
    boolean averages = lines.stream().allMatch(line -> line.effect.term().equals("average"));
    boolean oneVcov = lines.stream().allMatch(line -> line.effect.vcov() == first.vcov());
    String words =
        (averages ? "average " : "") + (measure.equals("mean difference") ? "effect" : measure);
    return words.substring(0, 1).toUpperCase(Locale.ROOT)
        + words.substring(1)
        + ", with "
        + Numbers.text(100 * first.level())
        + "% "
        + (oneVcov ? first.vcov() + " " : "")
        + "interval";
  }

  private double share(double value) {
    return (value - low) / (high - low);
  }

  /** Round values by their labels, on the link scale. */
  private Map<String, Double> ticks() {
    Map<String, Double> ticks = new LinkedHashMap<>();
    if (ratio && high - low > Math.log(5)) {
      double decades = (high - low) / Math.log(10);
      int stride = (int) Math.ceil(decades / 7);
      int first = stride * (int) Math.floor(low / Math.log(10) / stride);
      for (int power = first; power * Math.log(10) <= high; power += stride) {
        for (int digit : decades > 2.5 ? List.of(1) : List.of(1, 2, 5)) {
          BigDecimal value = BigDecimal.valueOf(digit, -power);
          ticks.put(
              Math.abs(power) > 5 ? value.toString() : value.toPlainString(),
              Math.log(digit) + power * Math.log(10));
        }
      }
    } else {
      double from = ratio ? Math.exp(low) : low;
      double to = ratio ? Math.exp(high) : high;
      BigDecimal step = Svg.step(to - from, 6);
      for (long k = (long) Math.ceil(from / step.doubleValue());
          k * step.doubleValue() <= to;
          k++) {
        double at = step.multiply(BigDecimal.valueOf(k)).doubleValue();
        ticks.put(Svg.label(step, k), ratio ? Math.log(at) : at);
      }
    }
    ticks.values().removeIf(at -> at < low || at > high);
    return ticks;
  }

  private int correlationLength() {
    return Math.max(4, lines.stream().mapToInt(line -> line.correlation.length()).max().orElse(0));
  }

  public String svg() {
    double second = 28 + (LETTER + 2) * correlationLength();
    double left = second + 28 + LETTER * labelLength;
    double bottom = ROW * (lines.size() + 1);
    Svg svg = new Svg(left + WIDTH + 30, bottom + 50);
    ticks()
        .forEach(
            (label, value) -> {
              double at = left + WIDTH * share(value);
              svg.line(value == 0 ? "#777" : "#e4e4e4", 1, at, ROW / 2, at, bottom);
              svg.text("middle", at, bottom + 16, label);
            });
    for (int k = 0; k < lines.size(); k++) {
      Line line = lines.get(k);
      Estimate effect = line.effect;
      double y = ROW * (k + 1);
      String colour = line.accent ? "#0072b2" : "black";
      svg.text("start", 12, y + 4, line.correlation.toUpperCase(Locale.ROOT));
      svg.text("start", second, y + 4, line.label);
      if (Double.isFinite(effect.confLow())) {
        svg.line(
            colour,
            1.5,
            left + WIDTH * share(effect.confLow()),
            y,
            left + WIDTH * share(effect.confHigh()),
            y);
      }
      if (Double.isFinite(effect.estimate())) {
        svg.dot(colour, left + WIDTH * share(effect.estimate()), y);
      } else {
        svg.text("start", left + 6, y + 4, "no estimate");
      }
    }
    svg.text("middle", left + WIDTH / 2, bottom + 38, title);
    return svg.finish();
  }

  public String text() {
    StringBuilder text = new StringBuilder();
    for (Line line : lines) {
      Estimate effect = line.effect;
      char[] marks = " ".repeat(CHARACTERS + 1).toCharArray();
      if (Double.isFinite(effect.confLow())) {
        Arrays.fill(marks, place(effect.confLow()), place(effect.confHigh()) + 1, '-');
      }
      marks[place(0)] = '|';
      if (Double.isFinite(effect.estimate())) {
        marks[place(effect.estimate())] = 'o';
      }
      text.append(padded(line.correlation, correlationLength()))
          .append(padded(line.label, labelLength))
          .append(new String(marks).stripTrailing())
          .append('\n');
    }
    int zero = correlationLength() + labelLength + 2 + place(0);
    return text.append(" ".repeat(zero)).append(ratio ? "1\n" : "0\n").toString();
  }

  /** A subgroup's label is the user's text, which must not steer a terminal. */
  private static String padded(String label, int length) {
    return label.replaceAll("\\p{Cc}", " ") + " ".repeat(length + 1 - label.length());
  }

  private int place(double value) {
    return (int) Math.round(CHARACTERS * share(value));
  }
}
