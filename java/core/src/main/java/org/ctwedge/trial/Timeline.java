package org.ctwedge.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Each row's period and trial time, from whichever of the two the user gave.
 *
 * @param spans how dates were mapped, if there were dates
 */
record Timeline(Periods periods, double @Nullable [] time, List<PeriodSpan> spans) {
  private static final double ROUNDING = 1e-9;

  static Timeline read(TrialBuilder given, Labels cluster, Problems problems, List<Note> notes) {
    Periods periods = given.period == null ? null : Periods.read(given.period, problems, notes);
    if (given.time instanceof Dates dates) {
      return dated(given, dates, periods, cluster, problems, notes);
    }
    if (given.periodStarts != null || given.calendar != Calendar.COMMON) {
      throw new InputException(
          "The options 'period starts' and 'calendar' apply to dates, and no time column of dates"
              + " is given. Give one, or leave these options out.");
    }
    if (given.time != null) {
      return numeric(times(given.time, problems), periods, problems);
    }
    if (periods == null) {
      throw new InputException("A trial needs a period column or a time column. Name one.");
    }
    return new Timeline(periods, null, List.of());
  }

  private static Numbers times(Column column, Problems problems) {
    if (column instanceof Labels && column.size() > 0 && column.text(0).matches(".*\\w[-/]\\w.*")) {
      throw problems.at(
          column, 0, "stored as text. Convert the column to dates, or to a time in periods.");
    }
    return problems.numbers(column);
  }

  private static Timeline numeric(Numbers times, @Nullable Periods given, Problems problems) {
    Periods periods = given == null ? Periods.ofTimes(times, problems) : given;
    double[] time = times.toArray();
    for (int row = 0; row < time.length; row++) {
      int j = periods.number()[row];
      if (j != Periods.MISSING && (time[row] < j - 1 || time[row] > j)) {
        if (Math.abs(time[row] - j + 0.5) > 0.5 + ROUNDING) {
          throw problems.at(
              times,
              row,
              "which is outside its period: period "
                  + j
                  + " runs from time "
                  + (j - 1)
                  + " to "
                  + j
                  + ". Count time in periods, or correct the row.");
        }
        time[row] = Math.rint(time[row]);
      }
    }
    return new Timeline(periods, time, List.of());
  }

  private static Timeline dated(
      TrialBuilder given,
      Dates dates,
      @Nullable Periods labelled,
      Labels cluster,
      Problems problems,
      List<Note> notes) {
    double[] moment = moments(dates, problems);
    int[] period = labelled == null ? new int[moment.length] : labelled.number();
    Boundaries.Evidence data = new Boundaries.Evidence(dates, moment, period, problems);
    boolean common = given.calendar == Calendar.COMMON;
    if (given.periodStarts == null ? labelled == null : !common) {
      throw new InputException(
          "Column '"
              + dates.name()
              + "' holds dates, which need periods. Give either a period"
              + " column, or 'period starts' with the common calendar.");
    }
    if (labelled == null) {
      Arrays.setAll(period, row -> dates.missing(row) ? Periods.MISSING : 1);
    }
    Map<Integer, IntStream.Builder> groups = new TreeMap<>();
    for (int row = 0; row < moment.length; row++) {
      if (!dates.missing(row) && period[row] != Periods.MISSING && !cluster.missing(row)) {
        groups.computeIfAbsent(common ? 0 : cluster.code(row), key -> IntStream.builder()).add(row);
      }
    }
    double[] time = new double[moment.length];
    Arrays.fill(time, Double.NaN);
    List<PeriodSpan> spans = new ArrayList<>();
    for (IntStream.Builder group : groups.values()) {
      int[] rows = group.build().toArray();
      Boundaries edges =
          given.periodStarts == null
              ? Boundaries.infer(data, rows, common)
              : fromStarts(given.periodStarts, data, rows, labelled != null);
      for (int row : rows) {
        time[row] = edges.time(moment[row], period[row]);
      }
      for (int j = 0; j < edges.count(); j++) {
        String owner = common ? null : cluster.text(rows[0]);
        spans.add(new PeriodSpan(owner, edges.first() + j, edges.edges()[j], edges.edges()[j + 1]));
      }
    }
    notes.add(describe(spans, given.periodStarts != null));
    Periods periods =
        labelled == null ? new Periods(period, Map.of()).withinLimit(dates) : labelled;
    return new Timeline(periods, time, spans);
  }

  /** A date without a time of day stands for its noon. */
  private static double[] moments(Dates dates, Problems problems) {
    double[] moment = new double[dates.size()];
    boolean whole = true;
    for (int row = 0; row < moment.length; row++) {
      moment[row] = dates.day(row);
      if (Double.isInfinite(moment[row])) {
        throw problems.at(dates, row, "which is not a date. Correct it, or mark it as missing.");
      }
      whole &= dates.missing(row) || moment[row] == Math.rint(moment[row]);
    }
    for (int row = 0; whole && row < moment.length; row++) {
      moment[row] += 0.5;
    }
    return moment;
  }

  private static Boundaries fromStarts(
      double[] starts, Boundaries.Evidence data, int[] rows, boolean labelled) {
    int[] period = data.period();
    int lowest = Arrays.stream(rows).map(row -> period[row]).min().orElseThrow();
    // Starts belong to periods 1, 2, ..., unless the user's own numbers cannot be those.
    int first = lowest < 1 || lowest > starts.length ? lowest : 1;
    Boundaries edges = Boundaries.given(starts, first, data, rows);
    for (int row : rows) {
      int found = edges.periodOf(data.moment()[row]);
      if (found < first) {
        throw data.problems()
            .at(
                data.dates(),
                row,
                "before the first period starts on "
                    + Dates.text(starts[0])
                    + ". Correct the date or the period starts.");
      }
      if (labelled && found != period[row]) {
        throw data.problems()
            .at(
                data.dates(),
                row,
                "which is outside its period, "
                    + period[row]
                    + ": the period starts put it in period "
                    + found
                    + ". Correct the date, the period or the period starts.");
      }
      period[row] = found;
    }
    return edges;
  }

  private static Note describe(List<PeriodSpan> spans, boolean given) {
    StringJoiner text =
        new StringJoiner(
            "; ",
            given ? "Dates are mapped to periods: " : "Periods are inferred from the dates: ",
            ".");
    String owner = spans.isEmpty() ? null : spans.get(0).cluster();
    for (PeriodSpan span : spans) {
      if (owner == null || owner.equals(span.cluster())) {
        text.add(span.period() + " is " + span.firstDay() + " to " + span.lastDay());
      }
    }
    return Note.info(
        text + (owner == null ? "" : " These are for cluster '" + owner + "'; each has its own."));
  }
}
