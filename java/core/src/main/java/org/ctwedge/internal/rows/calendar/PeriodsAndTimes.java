package org.ctwedge.internal.rows.calendar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.DateOrigin;
import org.ctwedge.internal.rows.PeriodDates;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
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
public record PeriodsAndTimes(
    PeriodNumbers periods, double @Nullable [] time, List<PeriodDates> spans) {
  private static final double ROUNDING = 1e-9;

  public static PeriodsAndTimes read(
      TrialColumns given, Labels cluster, RowErrors problems, List<Note> notes) {
    Column period = periodColumn(given.period, given.dateOrigin);
    Column time = given.time == null ? null : DateOrigin.dates(given.time, given.dateOrigin);
    if (given.dateOrigin != null
        && !(given.time instanceof Numbers || given.clusterStart instanceof Numbers)
        && given.startTable == null
        && !(given.period instanceof Numbers && period instanceof Dates)) {
      throw new InputException(
          "The option 'date origin' turns a time column of numbers into dates, and none is given."
              + " Leave it out.");
    }
    PeriodNumbers periods = period == null ? null : PeriodNumbers.read(period, problems, notes);
    StatedCalendar starts = new StatedCalendar(given, cluster, problems);
    if (time instanceof Dates dates) {
      return dated(starts, dates, periods, cluster, problems, notes);
    }
    // Serial numbers are times only if the periods are the same numbers, which would be days.
    if (time != null
        && DateOrigin.serials(time)
        && (given.period == null || !DateOrigin.serials(given.period))) {
      throw new InputException(DateOrigin.advice(time));
    }
    if (starts.stated() || !starts.common()) {
      throw new InputException(
          "The options 'period starts', 'cluster start' and 'calendar' apply to dates, and no time"
              + " column of dates is given. Give one, or leave these options out.");
    }
    if (time != null) {
      return numeric(times(time, problems), periods, problems);
    }
    if (periods == null) {
      int[] only = new int[cluster.size()];
      Arrays.fill(only, 1);
      periods = new PeriodNumbers(only, Map.of());
    }
    return new PeriodsAndTimes(periods, null, List.of());
  }

  /** A period may be named by the serial number of its first day. */
  public static @Nullable Column periodColumn(
      @Nullable Column period, @Nullable DateOrigin origin) {
    return period != null && origin != null && DateOrigin.serials(period)
        ? DateOrigin.dates(period, origin)
        : period;
  }

  public static Numbers times(Column column, RowErrors problems) {
    if (column instanceof Labels && column.size() > 0 && column.text(0).matches(".*\\w[-/]\\w.*")) {
      throw problems.at(
          column, 0, "stored as text. Convert the column to dates, or to a time in periods.");
    }
    return problems.numbers(column);
  }

  public static PeriodsAndTimes numeric(
      Numbers times, @Nullable PeriodNumbers given, RowErrors problems) {
    PeriodNumbers periods = given == null ? PeriodNumbers.ofTimes(times, problems) : given;
    double[] time = times.toArray();
    for (int row = 0; row < time.length; row++) {
      int j = periods.number()[row];
      if (j != PeriodNumbers.MISSING && (time[row] < j - 1 || time[row] > j)) {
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
                  + ". Count time in periods, or correct the row. If the column counts days,"
                  + " give the date of day 0 as 'date origin'. A length of follow-up is not a time of"
                  + " recruitment.");
        }
        time[row] = Math.rint(time[row]);
      }
    }
    return new PeriodsAndTimes(periods, time, List.of());
  }

  private static PeriodsAndTimes dated(
      StatedCalendar starts,
      Dates dates,
      @Nullable PeriodNumbers labelled,
      Labels cluster,
      RowErrors problems,
      List<Note> notes) {
    double[] moment = moments(dates, problems);
    int[] period = labelled == null ? new int[moment.length] : labelled.number();
    PeriodBoundaries.Evidence data = new PeriodBoundaries.Evidence(dates, moment, period, problems);
    boolean common = starts.common();
    if (labelled == null && !starts.stated()) {
      throw new InputException(
          "Column '"
              + dates.name()
              + "' holds dates, which need periods. Give either a period"
              + " column, 'period starts', or 'cluster start' with 'period length'.");
    }
    if (labelled == null) {
      Arrays.setAll(period, row -> dates.missing(row) ? PeriodNumbers.MISSING : 1);
    }
    double[] time = new double[moment.length];
    Arrays.fill(time, Double.NaN);
    List<PeriodDates> spans = new ArrayList<>();
    for (int[] rows : calendars(moment, period, cluster, common)) {
      String owner = common ? null : cluster.text(rows[0]);
      PeriodBoundaries edges =
          starts.stated()
              ? assign(starts.of(data, rows, labelled != null), data, rows, labelled != null)
              : PeriodBoundaries.infer(data, rows, common);
      int last = edges.first() + edges.count() - 1;
      PeriodDates[] own = new PeriodDates[edges.count()];
      Arrays.setAll(own, j -> edges.span(owner, edges.first() + j));
      boolean reached = false;
      for (int row : rows) {
        time[row] = own[period[row] - edges.first()].time(moment[row]);
        reached |= period[row] == last;
      }
      // A last start that nobody reaches only ends the period before it.
      spans.addAll(Arrays.asList(own).subList(0, reached ? own.length : own.length - 1));
    }
    notes.add(describe(spans, starts.stated()));
    if (!common && !starts.stated()) {
      notes.add(
          Note.warn(
              "cluster_calendars_inferred",
              Subject.CALENDAR,
              "Each cluster's periods are taken to start with their first participant, so late"
                  + " recruitment moves the calendar: a shift in timing is then hidden, and a trend"
                  + " within periods does not remove its bias. Give 'cluster start' with 'period"
                  + " length', or a table of 'period starts'."));
    }
    PeriodNumbers periods =
        labelled == null ? new PeriodNumbers(period, Map.of()).withinLimit(dates) : labelled;
    return new PeriodsAndTimes(periods, time, spans);
  }

  /** The dated rows that share each calendar: the common one, or each cluster's. */
  private static List<int[]> calendars(
      double[] moment, int[] period, Labels cluster, boolean common) {
    int[] calendar = new int[moment.length];
    int[] size = new int[common ? 1 : cluster.levels().size()];
    for (int row = 0; row < calendar.length; row++) {
      boolean placed =
          !Double.isNaN(moment[row])
              && period[row] != PeriodNumbers.MISSING
              && !cluster.missing(row);
      calendar[row] = !placed ? -1 : common ? 0 : cluster.code(row);
      if (placed) {
        size[calendar[row]]++;
      }
    }
    int[][] rows = Arrays.stream(size).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = calendar.length - 1; row >= 0; row--) {
      if (calendar[row] >= 0) {
        rows[calendar[row]][--size[calendar[row]]] = row;
      }
    }
    return Arrays.stream(rows).filter(own -> own.length > 0).toList();
  }

  /** A date without a time of day stands for its noon. */
  public static double[] moments(Dates dates, RowErrors problems) {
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

  /** Puts each row in the period that holds its date. */
  private static PeriodBoundaries assign(
      PeriodBoundaries edges, PeriodBoundaries.Evidence data, int[] rows, boolean labelled) {
    int[] period = data.period();
    for (int row : rows) {
      int found = edges.periodOf(data.moment()[row]);
      if (found < edges.first()) {
        throw data.problems()
            .at(
                data.dates(),
                row,
                "before the first period starts on "
                    + Dates.text(edges.edges()[0])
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

  private static Note describe(List<PeriodDates> spans, boolean given) {
    StringJoiner text =
        new StringJoiner(
            "; ",
            given ? "Dates are mapped to periods: " : "Periods are inferred from the dates: ",
            ".");
    String owner = spans.isEmpty() ? null : spans.get(0).cluster();
    for (PeriodDates span : spans) {
      if (owner == null || owner.equals(span.cluster())) {
        text.add(span.period() + " is " + span.firstDay() + " to " + span.lastDay());
      }
    }
    return Note.info(
            given ? "calendar_mapped" : "calendar_inferred",
            Subject.CALENDAR,
            text
                + (owner == null
                    ? ""
                    : " These are for cluster '" + owner + "'; each has its own."))
        .forReader();
  }
}
