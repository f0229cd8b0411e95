package org.ctwedge.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;

/**
 * A results table as a paper prints it: every column is text, and those that are empty are left
 * out.
 */
public final class PrintedResults {
  /**
   * Of the larger half of a difference's confidence interval. Ratios have two decimals below 100.
   */
  private static final int DIGITS = 2;

  private static final double LARGE_RATIO = 100;
  private static final double SMALL_RATIO = 0.1;
  private static final double SMALLEST_P = 0.001;

  private final Table results;
  private final List<Column> columns = new ArrayList<>();

  private PrintedResults(Table results) {
    this.results = results;
  }

  /** For {@link TrialResults#table} or {@link TrialResults#further}, or some of their rows. */
  public static Table of(Table results) {
    return new PrintedResults(results).build();
  }

  private Table build() {
    boolean oneLevel = distinct("level") == 1;
    String interval = oneLevel ? " (" + Prose.percent(number("level", 0)) + " CI)" : " (CI)";
    add("Outcome", row -> text("label", row));
    add("Role", row -> text("role", row));
    add("Analysis", this::analysis);
    add("Summary", row -> text("summary", row));
    add("Control", row -> text("control", row));
    add("Intervention", row -> text("treated", row));
    add("Measure", row -> text("measure", row));
    add("Effect" + interval, row -> effect(row, "estimate", "conf", "measure"));
    add("Absolute effect" + interval, row -> other(row, "difference"));
    add("Relative effect" + interval, row -> other(row, "ratio"));
    add("Risks by time", row -> text("at", row));
    add("Level", row -> oneLevel ? "" : Prose.percent(number("level", row)));
    add(
        "ICC",
        row -> Double.isNaN(number("icc", row)) ? "" : Prose.decimals(number("icc", row), 3));
    add("p", row -> pValue(number("p.value", row)));
    if (IntStream.range(0, results.rows())
        .anyMatch(row -> !text("p.adjusted", row).equals(text("p.value", row)))) {
      add("Adjusted p", row -> pValue(number("p.adjusted", row)));
    }
    add("Interaction p", row -> pValue(number("p.interaction", row)));
    add("Verdict", row -> text("verdict", row));
    add("Problem", row -> text("problem", row));
    return new Table(columns);
  }

  private long distinct(String name) {
    return IntStream.range(0, results.rows()).mapToObj(row -> text(name, row)).distinct().count();
  }

  private void add(String heading, IntFunction<String> cell) {
    String[] cells = IntStream.range(0, results.rows()).mapToObj(cell).toArray(String[]::new);
    if (columns.isEmpty() || Arrays.stream(cells).anyMatch(text -> !text.isEmpty())) {
      columns.add(Labels.of(heading, cells));
    }
  }

  private String text(String name, int row) {
    Column column = results.column(name);
    return column.missing(row) ? "" : column.text(row);
  }

  private double number(String name, int row) {
    return results.column(name) instanceof Numbers numbers ? numbers.get(row) : Double.NaN;
  }

  private String analysis(int row) {
    String name = text("analysis", row);
    String term = text("term", row);
    return name.equals(OutcomeAnalysis.MAIN)
        ? ""
        : term.contains(":") ? name + ": " + term.substring(term.indexOf(':') + 1) : name;
  }

  /** A standardised effect, unless it is the model's own. */
  private String other(int row, String name) {
    return number(name, row) == number("estimate", row)
        ? ""
        : effect(row, name, name, name + ".measure");
  }

  private String effect(int row, String estimate, String limits, String measure) {
    double[] values = {
      number(estimate, row), number(limits + ".low", row), number(limits + ".high", row)
    };
    if (Double.isNaN(values[0])) {
      return "";
    }
    boolean ratio = estimate.equals("ratio") || values[0] == number("ratio", row);
    boolean risk = !ratio && text(measure, row).endsWith("risk difference");
    double unit = risk ? 100 : 1;
    double spread =
        unit * (Double.isNaN(values[1]) ? Math.abs(values[0]) : (values[2] - values[1]) / 2);
    int decimals =
        Math.max(risk ? 1 : 0, spread > 0 ? DIGITS - 1 - (int) Math.floor(Math.log10(spread)) : 0);
    DoubleFunction<String> shown =
        value -> ratio ? ratio(value) : Prose.decimals(unit * value, decimals) + (risk ? "%" : "");
    return shown.apply(values[0])
        + (Double.isNaN(values[1])
            ? ""
            : " (" + shown.apply(values[1]) + " to " + shown.apply(values[2]) + ")");
  }

  private static String ratio(double value) {
    return value < SMALL_RATIO
        ? Prose.significant(value, DIGITS)
        : Prose.decimals(value, value < LARGE_RATIO ? 2 : 0);
  }

  private static String pValue(double p) {
    return Double.isNaN(p)
        ? ""
        : p < SMALLEST_P ? "<" + Numbers.text(SMALLEST_P) : Prose.decimals(p, 3);
  }
}
