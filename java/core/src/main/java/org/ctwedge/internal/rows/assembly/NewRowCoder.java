package org.ctwedge.internal.rows.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.DateOrigin;
import org.ctwedge.internal.rows.InputRowDesign;
import org.ctwedge.internal.rows.NewRows;
import org.ctwedge.internal.rows.PeriodDates;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.TrialProvenance;
import org.ctwedge.internal.rows.calendar.PeriodNumbers;
import org.ctwedge.internal.rows.calendar.PeriodsAndTimes;
import org.ctwedge.internal.rows.codes.DistinctValues;
import org.ctwedge.internal.rows.codes.GroupingColumns;
import org.ctwedge.internal.rows.codes.LabelVocabulary;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Codes new rows as a trial coded its own. A label or a date that it never saw is an error. */
public final class NewRowCoder {
  private final SortedTrial trial;
  private final TrialProvenance origin;
  private final TrialColumns given;
  private final RowErrors problems;
  private final boolean[] complete;
  private final int[] cluster;

  private NewRowCoder(SortedTrial trial, TrialColumns given) {
    this.trial = trial;
    this.given = given;
    origin = trial.origin();
    problems = new RowErrors(given.rowNumbers, null);
    complete = new boolean[given.size()];
    Arrays.fill(complete, true);
    cluster = new int[complete.length];
    Arrays.fill(cluster, -1);
  }

  public static NewRows of(SortedTrial trial, TrialColumns given) {
    if (!given.subsets.isEmpty()
        || !given.treated.isEmpty()
        || given.periodStarts != null
        || given.startTable != null
        || given.clusterStart != null
        || given.periodLength != null
        || given.dateOrigin != null
        || given.ownCalendars) {
      throw new InputException(
          "New rows take the trial's own treated labels and calendar, and no filter. Give only"
              + " their columns.");
    }
    return new NewRowCoder(trial, given).rows();
  }

  private NewRows rows() {
    Rows rows = trial.rows();
    if (!given.cluster.isEmpty()) {
      Labels names = GroupingColumns.nested(given.cluster);
      int[] place = names.levels().stream().mapToInt(origin.clusters()::indexOf).toArray();
      Arrays.setAll(cluster, row -> names.missing(row) ? -1 : place[names.code(row)]);
    }
    boolean[] treated = treated(need(given.treatment, origin.treatment().column()));
    int[] period = new int[complete.length];
    double[] time = timeline(period);
    List<double[]> covariates = new ArrayList<>();
    List<Column> offered = new ArrayList<>(given.covariates);
    for (Rows.Covariate own : rows.covariates()) {
      Column column =
          offered.stream().filter(c -> c.name().equals(own.name())).findFirst().orElse(null);
      offered.remove(column);
      covariates.add(covariate(own, need(column, own.name())));
    }
    Rows.Covariate by = rows.subgroup();
    Rows.Covariate stratum = rows.trendStratum();
    return new NewRows(
        complete,
        cluster,
        period,
        time,
        treated,
        starts(),
        covariates,
        rows.offset() == null ? null : offsets(),
        rows.person() == null || given.person.isEmpty()
            ? null
            : people(GroupingColumns.nested(given.person), rows.person()),
        by == null ? null : covariate(by, GroupingColumns.levels(need(given.by, by.name()))),
        stratum == null
            ? null
            : covariate(stratum, GroupingColumns.levels(need(given.trendBy, stratum.name()))));
  }

  /** A column that the mean needs; its missing values make their rows incomplete. */
  private Column need(@Nullable Column column, String name) {
    if (column == null) {
      throw new InputException("The new rows have no column '" + name + "'. Add it.");
    }
    for (int row = 0; row < complete.length; row++) {
      complete[row] &= !column.missing(row);
    }
    return column;
  }

  private boolean[] treated(Column column) {
    Map<String, Integer> meanings = new HashMap<>(origin.treatment().meanings());
    if (meanings.keySet().stream().noneMatch(RowErrors::looksNumeric)
        || (meanings.getOrDefault("0", 1) == 0 && meanings.getOrDefault("1", 0) == 1)) {
      meanings.putAll(Map.of("0", 0, "1", 1));
      meanings.putIfAbsent("false", 0);
      meanings.putIfAbsent("true", 1);
    }
    byte[] codes = new DistinctValues(column, problems).code(meanings);
    boolean[] treated = new boolean[codes.length];
    for (int row = 0; row < codes.length; row++) {
      if (codes[row] < 0 && !column.missing(row)) {
        throw problems.at(
            column,
            row,
            "which the trial's rows do not have. Treated is "
                + origin.treatment().describe()
                + ".");
      }
      treated[row] = codes[row] == 1;
    }
    return treated;
  }

  /** Fills in the periods, and returns the times if there are any. */
  private double @Nullable [] timeline(int[] period) {
    InputRowDesign source = origin.source();
    if (source != null && !source.periodGiven()) {
      Arrays.fill(period, 1);
      return null;
    }
    DateOrigin from = source == null ? null : source.dateOrigin();
    Column labels = PeriodsAndTimes.periodColumn(given.period, from);
    Column times = trial.rows().time() == null ? null : given.time;
    if (times == null || labels != null) {
      readPeriods(need(labels, "period"), period);
    }
    if (times == null) {
      return null;
    }
    times = DateOrigin.dates(need(times, "time"), from);
    if (times instanceof Dates dates && !origin.spans().isEmpty()) {
      return dated(dates, period, labels != null);
    }
    if (times instanceof Dates || !origin.spans().isEmpty()) {
      throw new InputException(
          "The trial's times are %s, and column '%s' of the new rows is not. Give the same kind."
              .formatted(origin.spans().isEmpty() ? "numbers" : "dates", times.name()));
    }
    PeriodsAndTimes line =
        PeriodsAndTimes.numeric(
            PeriodsAndTimes.times(times, problems),
            labels == null ? null : new PeriodNumbers(period, Map.of()),
            problems);
    System.arraycopy(line.periods().number(), 0, period, 0, period.length);
    return line.time();
  }

  private void readPeriods(Column column, int[] period) {
    Map<String, Integer> known = new HashMap<>();
    origin.periods().forEach((number, name) -> known.put(LabelVocabulary.key(name), number));
    for (int row = 0; row < period.length; row++) {
      String key = LabelVocabulary.key(column.text(row));
      Integer number =
          known.isEmpty() && key.matches("-?\\d{1,9}") ? Integer.valueOf(key) : known.get(key);
      if (number == null && !column.missing(row)) {
        throw problems.at(
            column,
            row,
            "which is not a period of the trial. Write it as the trial's rows do, as in '"
                + origin.periodName(trial.rows().firstPeriod())
                + "'.");
      }
      period[row] = number == null ? PeriodNumbers.MISSING : number;
    }
  }

  private double[] dated(Dates dates, int[] period, boolean labelled) {
    double[] time = PeriodsAndTimes.moments(dates, problems);
    Map<String, List<PeriodDates>> calendars = new HashMap<>();
    for (PeriodDates span : origin.spans()) {
      calendars
          .computeIfAbsent(span.cluster() == null ? "" : span.cluster(), key -> new ArrayList<>())
          .add(span);
    }
    for (int row = 0; row < time.length; row++) {
      if (!complete[row]) {
        time[row] = Double.NaN;
        continue;
      }
      List<PeriodDates> own =
          calendars.get(cluster[row] < 0 ? "" : origin.clusters().get(cluster[row]));
      PeriodDates found = null;
      for (PeriodDates span : own != null ? own : calendars.getOrDefault("", List.of())) {
        // Two periods may share a moment, and then the row's own period decides.
        if (time[row] >= span.from()
            && (labelled
                ? time[row] <= span.to() && span.period() == period[row]
                : time[row] < span.to())) {
          found = span;
        }
      }
      if (found == null) {
        throw problems.at(
            dates,
            row,
            labelled
                ? "which is outside its period in the trial's calendar. Correct the date or"
                    + " the period."
                : "which is outside the trial's calendar for its cluster. Give a date within it.");
      }
      period[row] = found.period();
      time[row] = found.time(time[row]);
    }
    return time;
  }

  private int[] starts() {
    Numbers stated =
        given.start == null
            ? null
            : new PeriodNumbers(new int[0], origin.periods()).numbers(given.start, problems);
    int[] start = new int[complete.length];
    for (int row = 0; row < start.length; row++) {
      start[row] = cluster[row] < 0 ? Rows.NEVER : trial.rows().start()[cluster[row]];
      if (stated != null && !stated.missing(row)) {
        start[row] = (int) stated.get(row);
        if (start[row] != stated.get(row)) {
          throw problems.at(stated, row, "but a start is a period's number. Correct it.");
        }
      }
    }
    return start;
  }

  private double[] covariate(Rows.Covariate own, Column column) {
    if (own.levels().isEmpty()) {
      return problems.numbers(column).toArray();
    }
    Labels labels = Labels.from(column);
    int[] place = labels.levels().stream().mapToInt(own.levels()::indexOf).toArray();
    double[] codes = new double[labels.size()];
    for (int row = 0; row < codes.length; row++) {
      codes[row] = labels.missing(row) ? Double.NaN : place[labels.code(row)];
      if (codes[row] < 0) {
        throw problems.at(
            column,
            row,
            "which no row of the fit has. Use one of: " + String.join(", ", own.levels()) + ".");
      }
    }
    return codes;
  }

  private double[] offsets() {
    Column column = given.offset != null ? given.offset : given.exposure;
    Numbers numbers = problems.numbers(need(column, origin.outcome().offset()));
    double[] values = numbers.toArray();
    for (int row = 0; given.offset == null && row < values.length; row++) {
      OutcomeColumns.checkExposure(numbers, row, problems);
      values[row] = Math.log(values[row]);
    }
    return values;
  }

  private int[] people(Column column, int[] codes) {
    Map<String, Integer> known = new HashMap<>();
    for (int i = 0; i < trial.rows().clusters(); i++) {
      for (int k = trial.rows().firstRow(i); k < trial.rows().firstRow(i + 1); k++) {
        known.put(i + " " + trial.personName(k), codes[k]);
      }
    }
    int[] person = new int[complete.length];
    Arrays.setAll(
        person,
        row ->
            column.missing(row)
                ? -1
                : known.getOrDefault(cluster[row] + " " + column.text(row), -1));
    return person;
  }
}
