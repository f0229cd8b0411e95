package org.ctwedge.internal.rows.calendar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.DateOrigin;
import org.ctwedge.internal.rows.codes.GroupingColumns;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** The calendar as the user states it, which recruitment cannot move. */
final class StatedCalendar {
  private final TrialColumns given;
  private final Labels cluster;
  private final RowErrors problems;
  private final @Nullable Dates clusterStart;
  private final Map<String, TreeMap<Double, Integer>> table = new HashMap<>();

  StatedCalendar(TrialColumns given, Labels cluster, RowErrors problems) {
    this.given = given;
    this.cluster = cluster;
    this.problems = problems;
    checkOptions(given);
    clusterStart = given.clusterStart == null ? null : dates(given.clusterStart);
    if (given.startTable != null) {
      readTable(given.startTable);
    }
  }

  private static void checkOptions(TrialColumns given) {
    double[] common = given.periodStarts;
    if ((common != null || given.startTable != null) && given.clusterStart != null) {
      throw new InputException("Both 'period starts' and 'cluster start' are given. Give one.");
    }
    if (common != null && given.startTable != null) {
      throw new InputException("Both a list and a table of period starts are given. Give one.");
    }
    if (common != null && given.ownCalendars) {
      throw new InputException(
          "One list of 'period starts' is a common calendar. For each cluster's own, give a table"
              + " of starts, or 'cluster start' with 'period length'.");
    }
    boolean one = given.clusterStart != null || (common != null && common.length == 1);
    if (given.periodLength != null && !one) {
      throw new InputException(
          "The option 'period length' needs a day to count from. Give one date as 'period starts',"
              + " or a 'cluster start' column.");
    }
    if (given.periodLength == null && given.clusterStart != null) {
      throw new InputException(
          "The column 'cluster start' needs a 'period length', such as '4 weeks' or '1 month'.");
    }
  }

  boolean stated() {
    return given.periodStarts != null || given.startTable != null || clusterStart != null;
  }

  boolean common() {
    return !given.ownCalendars && given.startTable == null && clusterStart == null;
  }

  /** The boundaries of the periods of some rows, which share a calendar. */
  PeriodBoundaries of(PeriodBoundaries.Evidence data, int[] rows, boolean labelled) {
    double[] common = given.periodStarts;
    if (given.periodLength != null) {
      double last = Arrays.stream(rows).mapToDouble(row -> data.moment()[row]).max().orElseThrow();
      double[] starts = given.periodLength.starts(common == null ? own(rows) : common[0], last);
      return PeriodBoundaries.given(
          starts, labelled ? agreed(starts, data, rows) : 1, 0, data, rows);
    }
    if (common != null) {
      int lowest = Arrays.stream(rows).map(row -> data.period()[row]).min().orElseThrow();
      // Starts belong to periods 1, 2, ..., unless the user's own numbers cannot be those.
      int first = lowest < 1 || lowest > common.length ? lowest : 1;
      return PeriodBoundaries.given(common, first, 0, data, rows);
    }
    String name = cluster.text(rows[0]);
    TreeMap<Double, Integer> own = table.get(name);
    if (own == null) {
      throw new InputException("The table of period starts lacks cluster '" + name + "'. Add it.");
    }
    double[] starts = own.keySet().stream().mapToDouble(day -> day).toArray();
    int first = own.firstEntry().getValue();
    int expected = first;
    for (int period : own.values()) {
      if (first != PeriodNumbers.MISSING && period != expected++) {
        throw new InputException(
            "In the table of period starts, the periods of cluster '"
                + name
                + "' skip a number or do not follow the dates. Give every period's first day.");
      }
    }
    first = first != PeriodNumbers.MISSING ? first : labelled ? agreed(starts, data, rows) : 1;
    // Were it to end with the cluster's last person, recruitment could move the last period.
    double usual = Math.floor((own.lastKey() - own.firstKey()) / Math.max(1, own.size() - 1));
    return PeriodBoundaries.given(starts, first, usual, data, rows);
  }

  /** The number of the first period that most rows' own period numbers imply. */
  private static int agreed(double[] starts, PeriodBoundaries.Evidence data, int[] rows) {
    PeriodBoundaries fromZero = new PeriodBoundaries(0, starts);
    int[] implied = new int[rows.length];
    Arrays.setAll(implied, k -> data.period()[rows[k]] - fromZero.periodOf(data.moment()[rows[k]]));
    Arrays.sort(implied);
    return implied[implied.length / 2];
  }

  /** The start date that a cluster's rows share. */
  private double own(int[] rows) {
    double day = Double.NaN;
    for (int row : rows) {
      if (clusterStart == null || clusterStart.missing(row)) {
        continue;
      }
      if (!(Math.abs(clusterStart.day(row)) < 1e7)
          || (!Double.isNaN(day) && clusterStart.day(row) != day)) {
        throw problems.at(
            clusterStart,
            row,
            "but cluster '%s' has one start date, and its other rows give %s. Correct it."
                .formatted(cluster.text(row), Dates.text(day)));
      }
      day = clusterStart.day(row);
    }
    if (Double.isNaN(day)) {
      throw new InputException(
          "Cluster '" + cluster.text(rows[0]) + "' has no 'cluster start'. Give its first day.");
    }
    return day;
  }

  private Dates dates(Column column) {
    if (DateOrigin.dates(column, given.dateOrigin) instanceof Dates dates) {
      return dates;
    }
    throw new InputException(
        DateOrigin.serials(column)
            ? DateOrigin.advice(column)
            : "Column '" + column.name() + "' should hold start dates. Convert it to dates.");
  }

  /** A row for each cluster and period, or a row for each cluster with a column for each period. */
  private void readTable(Table starts) {
    List<Column> rest = new ArrayList<>(starts.columns());
    List<Column> parts = new ArrayList<>();
    for (Column part : given.cluster) {
      Column found = take(rest, part.name(), given.cluster.size() == 1 ? "cluster" : "");
      if (found == null) {
        throw new InputException(
            "The table of period starts has no column '" + part.name() + "'. Name its clusters.");
      }
      parts.add(found);
    }
    Labels owner = GroupingColumns.nested(parts);
    Column periods = take(rest, given.period == null ? "" : given.period.name(), "period");
    if (rest.isEmpty() || (periods != null && rest.size() > 1)) {
      throw new InputException(
          "The table of period starts needs the cluster, the period and one column of dates, or the"
              + " cluster and a column of dates for each period. It has: "
              + String.join(", ", starts.names())
              + ".");
    }
    int[] number =
        periods == null
            ? null
            : PeriodNumbers.read(periods, new RowErrors(null, null), new ArrayList<>()).number();
    for (Column column : rest) {
      Dates days = dates(column);
      for (int row = 0; row < days.size(); row++) {
        if (Double.isFinite(days.day(row))) {
          table
              .computeIfAbsent(owner.text(row), key -> new TreeMap<>())
              .put(days.day(row), number == null ? PeriodNumbers.MISSING : number[row]);
        }
      }
    }
  }

  private static @Nullable Column take(List<Column> columns, String... names) {
    for (String name : names) {
      for (int k = 0; k < columns.size(); k++) {
        if (columns.get(k).name().equalsIgnoreCase(name)) {
          return columns.remove(k);
        }
      }
    }
    return null;
  }
}
