package org.ctwedge.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.checks.ColumnNameHint;
import org.ctwedge.internal.checks.DataChecks;
import org.ctwedge.internal.checks.MissingCodeChecks;
import org.ctwedge.internal.rows.DateOrigin;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.assembly.TrialAssembler;
import org.ctwedge.internal.rows.codes.CovariateReader;
import org.ctwedge.internal.rows.codes.TextFilter;
import org.ctwedge.internal.rows.codes.UsedLevels;
import org.ctwedge.internal.rows.followup.CrossoverRule;
import org.ctwedge.internal.rows.input.PeriodLength;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.support.Handles;
import org.ctwedge.table.Column;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/**
 * Gives columns their roles. A trial needs a cluster, a treatment and, unless it has one period, a
 * period or a time. Rows with a missing value in any given column are left out, and counted in the
 * trial's notes.
 */
public final class TrialBuilder extends Handle<TrialColumns> {
  private final TrialColumns given;

  TrialBuilder() {
    super(new TrialColumns());
    given = Handles.open(this);
  }

  /** Gives columns a role, for a caller that lists the roles. Only nested labels have several. */
  public TrialBuilder role(ColumnRole role, List<? extends Column> columns) {
    given.assign(role, List.copyOf(columns));
    return this;
  }

  private TrialBuilder role(ColumnRole role, Column column) {
    return role(role, List.of(column));
  }

  public TrialBuilder cluster(Column column) {
    return cluster(List.of(column));
  }

  /** Clusters that several columns name together, the outermost first, as hospital and ward. */
  public TrialBuilder cluster(List<? extends Column> columns) {
    return role(ColumnRole.CLUSTER, columns);
  }

  /** 0/1, true/false, no/yes or control/intervention; other labels need {@link #treated}. */
  public TrialBuilder treatment(Column column) {
    return role(ColumnRole.TREATMENT, column);
  }

  /** The label in the treatment column that marks the intervention. */
  public TrialBuilder treated(String label) {
    return treated(List.of(label));
  }

  /** The labels that mark the intervention, such as those of its phases. */
  public TrialBuilder treated(List<String> labels) {
    given.treated = List.copyOf(labels);
    return this;
  }

  /** Whole numbers, numbered labels such as P7, months such as 2024-01, or ordered labels. */
  public TrialBuilder period(Column column) {
    return role(ColumnRole.PERIOD, column);
  }

  /** Dates, or numbers in periods, so that period j runs from j − 1 to j. */
  public TrialBuilder time(Column column) {
    return role(ColumnRole.TIME, column);
  }

  /** Numbers, or two values of any kind, of which one is the {@link #event}. */
  public TrialBuilder outcome(Column column) {
    return role(ColumnRole.OUTCOME, column);
  }

  /** The value of a two-valued outcome that counts as 1. */
  public TrialBuilder event(String label) {
    given.event = label;
    return this;
  }

  /**
   * Makes the outcome ordinal, with these categories from the lowest to the highest. With none, the
   * column must show their order. Numbers and ordered labels need no such call.
   */
  public TrialBuilder categories(List<String> order) {
    given.categories = List.copyOf(order);
    return this;
  }

  /** Makes the outcome each row's events, out of this many trials. */
  public TrialBuilder trials(Column column) {
    return role(ColumnRole.TRIALS, column);
  }

  /**
   * Makes the outcome a time to an event: the time from recruitment to the end of follow-up or, if
   * the {@link #time} holds dates, the date of exit. The outcome is then the status at that time.
   */
  public TrialBuilder followUp(Column column) {
    return role(ColumnRole.FOLLOW_UP, column);
  }

  /** Follow-up that starts some time after recruitment, or comes in several rows. */
  public TrialBuilder followUp(Column start, Column end) {
    return role(ColumnRole.FOLLOW_UP_START, start).followUp(end);
  }

  /**
   * The values of the status that mark censoring, or "none". All others are events, which compete
   * with the {@link #event}. The default is 0, a word such as "censored", or a factor's first
   * level.
   */
  public TrialBuilder censored(List<String> labels) {
    given.censored = List.copyOf(labels);
    return this;
  }

  /** Any choice but the default, entry, needs dates as the time and follow-up in days. */
  public TrialBuilder crossover(Crossover value) {
    given.crossover = value;
    return this;
  }

  /** Makes each row stand for this many identical participants. */
  public TrialBuilder frequency(Column column) {
    return role(ColumnRole.FREQUENCY, column);
  }

  /** Sampling or inverse-probability weights. Rows with a weight of 0 are left out. */
  public TrialBuilder weights(Column column) {
    return role(ColumnRole.WEIGHTS, column);
  }

  /** What each row adds to the linear predictor. */
  public TrialBuilder offset(Column column) {
    return role(ColumnRole.OFFSET, column);
  }

  /** The time or population at risk of each row's count. Its log is the offset. */
  public TrialBuilder exposure(Column column) {
    return role(ColumnRole.EXPOSURE, column);
  }

  /** Makes the trial a cohort. The same label in two clusters is two people. */
  public TrialBuilder person(Column column) {
    return role(ColumnRole.PERSON, column);
  }

  /** Participants that several columns name together, as household and child. */
  public TrialBuilder person(List<? extends Column> columns) {
    return role(ColumnRole.PERSON, columns);
  }

  /** The batches or strata that each have a trend of their own. */
  public TrialBuilder trendBy(Column column) {
    return role(ColumnRole.TREND_BY, column);
  }

  /** The subgroups in which the effect may differ. */
  public TrialBuilder by(Column column) {
    return role(ColumnRole.BY, column);
  }

  /**
   * Keeps only the rows where this is true. Periods and exposure times are counted before any such
   * filter, and several filters must all hold.
   */
  public TrialBuilder subset(Flags keep) {
    given.subsets.add(keep);
    return this;
  }

  /**
   * A {@link #subset} written as text, such as {@code age>=65}, {@code ward!=7} or {@code
   * site=A,B}.
   *
   * @param columns finds the column that the condition names
   */
  public TrialBuilder where(String condition, Function<String, Column> columns) {
    return subset(TextFilter.parse(condition, columns));
  }

  /** Numbers enter as they are, and text as categories. */
  public TrialBuilder covariate(Column column) {
    given.covariates.add(column);
    return this;
  }

  /** A covariate whose values are categories, even if they look like numbers. */
  public TrialBuilder factor(Column column) {
    return covariate(UsedLevels.listed(column));
  }

  /**
   * Checks a column as {@link #covariate} does, for a caller that will make its own columns from
   * it.
   *
   * @throws InputException if it is numbers with a few words among them
   */
  public static List<Note> screen(Column column) {
    return column instanceof Numbers numbers
        ? MissingCodeChecks.screen(numbers)
        : CovariateReader.screen(Labels.from(column), new RowErrors(null, null));
  }

  /** Makes each row a count of people recruited, with no outcome. */
  public TrialBuilder people(Column column) {
    return role(ColumnRole.COUNT, column);
  }

  /** Makes each row a summary of several people, whose mean is the outcome. */
  public TrialBuilder summaries(Column people, Column standardDeviation) {
    return people(people).role(ColumnRole.SD, standardDeviation);
  }

  /**
   * The number of the period in which each row's cluster started the intervention. Exposure time
   * needs it only where the periods around the switch were not observed.
   */
  public TrialBuilder start(Column column) {
    return role(ColumnRole.START, column);
  }

  /** The first day of each period. One more date fixes the end of the last. */
  public TrialBuilder periodStarts(Dates starts) {
    if (starts.size() == 0) {
      throw new InputException("The period starts are empty. Give the first day of each period.");
    }
    double[] days = new double[starts.size()];
    for (int j = 0; j < days.length; j++) {
      days[j] = starts.day(j);
      if (!Double.isFinite(days[j]) || (j > 0 && days[j] <= days[j - 1])) {
        throw new InputException(
            "Period start " + (j + 1) + " is " + starts.text(j) + ". Give dates in rising order.");
      }
    }
    given.periodStarts = days;
    return this;
  }

  /**
   * Each cluster's own period starts: a table of the cluster, the period and its first day, or of
   * the cluster and a column of dates for each period. One more date fixes the end of the last.
   */
  public TrialBuilder periodStarts(Table starts) {
    given.startTable = starts;
    return this;
  }

  /**
   * The first day of each row's cluster, from which it counts periods of one {@link #periodLength}.
   */
  public TrialBuilder clusterStart(Column column) {
    return role(ColumnRole.CLUSTER_START, column);
  }

  /**
   * Such as "28 days", "4 weeks" or "1 month", from a {@link #clusterStart} or one period start.
   */
  public TrialBuilder periodLength(String length) {
    given.periodLength = PeriodLength.parse(length);
    return this;
  }

  /**
   * Reads a time column of numbers as dates, counted in days from an origin: excel, excel1904,
   * stata, sas, r, or the date of day 0.
   */
  public TrialBuilder dateOrigin(String origin) {
    given.dateOrigin = DateOrigin.parse(origin);
    return this;
  }

  public TrialBuilder calendar(Calendar value) {
    given.ownCalendars = value == Calendar.CLUSTER;
    return this;
  }

  /**
   * A column without a role, which may show that one was overlooked: an id that repeats, or a count
   * beside means. It can only add warnings.
   */
  public TrialBuilder unused(Column column) {
    given.unused.add(column);
    return this;
  }

  /** Whether a column of this name and length is worth reading for {@link #unused}. */
  public static boolean worthChecking(String name, int rows) {
    return ColumnNameHint.of(name, rows) != ColumnNameHint.NONE;
  }

  /** The number by which an error should name each row, such as its line in a file. */
  public TrialBuilder rowNumbers(int... numbers) {
    given.rowNumbers = numbers.clone();
    return this;
  }

  /**
   * Checks and sorts the data.
   *
   * @throws InputException if they cannot be a trial
   */
  public Trial build() {
    SortedTrial made = given.made();
    if (made != null) {
      return new Trial(made, List.of());
    }
    SortedTrial sorted = TrialAssembler.of(given);
    List<Note> notes = new ArrayList<>(sorted.origin().notes());
    notes.addAll(DataChecks.check(sorted, given));
    return new Trial(
        given.followUp == null ? sorted : CrossoverRule.apply(sorted, given.crossover, notes),
        notes);
  }
}
