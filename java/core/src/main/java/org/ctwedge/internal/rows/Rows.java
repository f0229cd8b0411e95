package org.ctwedge.internal.rows;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ctwedge.internal.support.Handle;
import org.jspecify.annotations.Nullable;

/**
 * A trial's rows, sorted by cluster and time. Nothing writes to these arrays once they are here.
 *
 * <p>A <em>spell</em> is a stretch of rows that share a cluster, a period and a condition.
 *
 * @param clusterSpell each cluster's first spell, and the number of spells at the end
 * @param spellRow each spell's first row, and the number of rows at the end
 * @param start the period in which each cluster starts the intervention, or {@link #NEVER}
 * @param count the people in each row, when rows are summaries
 * @param squares each summary's sum of squares about its mean. Events out of trials are a summary
 *     of zeros and ones.
 * @param offset what each row adds to the linear predictor, such as the log of its exposure
 * @param person in a cohort, a code from 0 that tells apart the people of one cluster
 * @param subgroup the categories in which the effect may differ
 * @param samplingWeights positive sampling or inverse-probability weights, as given
 * @param trendStratum the batches or strata that each have a trend of their own
 * @param followUp for a time to an event: the outcome is then 1 if the row ends in the analysed
 *     event
 */
public record Rows(
    int[] clusterSpell,
    int[] spellRow,
    int[] period,
    boolean[] treated,
    int[] start,
    double @Nullable [] time,
    double @Nullable [] outcome,
    double @Nullable [] count,
    double @Nullable [] squares,
    List<Covariate> covariates,
    double @Nullable [] offset,
    int @Nullable [] person,
    @Nullable Covariate subgroup,
    double @Nullable [] samplingWeights,
    @Nullable Covariate trendStratum,
    @Nullable FollowUp followUp) {

  public static final int NEVER = Integer.MAX_VALUE;
  public static final int MOST_PERIODS = 250;

  /** A numeric covariate or, if it has levels, the codes of a categorical one. */
  public record Covariate(String name, double[] values, List<String> levels) {}

  /** People who are seen once, without offsets or subgroups. */
  public Rows(
      int[] clusterSpell,
      int[] spellRow,
      int[] period,
      boolean[] treated,
      int[] start,
      double @Nullable [] time,
      double @Nullable [] outcome,
      double @Nullable [] count,
      double @Nullable [] squares,
      List<Covariate> covariates) {
    this(
        clusterSpell,
        spellRow,
        period,
        treated,
        start,
        time,
        outcome,
        count,
        squares,
        covariates,
        null,
        null,
        null);
  }

  /** Without sampling weights or follow-up, and with one trend. */
  public Rows(
      int[] clusterSpell,
      int[] spellRow,
      int[] period,
      boolean[] treated,
      int[] start,
      double @Nullable [] time,
      double @Nullable [] outcome,
      double @Nullable [] count,
      double @Nullable [] squares,
      List<Covariate> covariates,
      double @Nullable [] offset,
      int @Nullable [] person,
      @Nullable Covariate subgroup) {
    this(
        clusterSpell,
        spellRow,
        period,
        treated,
        start,
        time,
        outcome,
        count,
        squares,
        covariates,
        offset,
        person,
        subgroup,
        null,
        null,
        null);
  }

  /** The rows of a trial. */
  public static Rows of(Handle<SortedTrial> trial) {
    return SortedTrial.of(trial).rows();
  }

  public int clusters() {
    return clusterSpell.length - 1;
  }

  public int spells() {
    return period.length;
  }

  public int size() {
    return spellRow[spells()];
  }

  public int firstRow(int cluster) {
    return spellRow[clusterSpell[cluster]];
  }

  public double weight(int row) {
    return count == null ? 1 : count[row];
  }

  /** The people in rows {@code from} up to {@code to}. */
  public double people(int from, int to) {
    if (count == null) {
      return to - from;
    }
    double people = 0;
    for (int row = from; row < to; row++) {
      people += count[row];
    }
    return people;
  }

  /** The different participants of a cohort; 0 if it is none. */
  public int cohortSize() {
    int size = 0;
    for (int i = 0; person != null && i < clusters(); i++) {
      int last = 0;
      for (int k = firstRow(i); k < firstRow(i + 1); k++) {
        last = Math.max(last, person[k]);
      }
      size += last + 1;
    }
    return size;
  }

  public int firstPeriod() {
    int first = Integer.MAX_VALUE;
    for (int i = 0; i < clusters(); i++) {
      first = Math.min(first, period[clusterSpell[i]]);
    }
    return first;
  }

  public int lastPeriod() {
    int last = Integer.MIN_VALUE;
    for (int i = 0; i < clusters(); i++) {
      last = Math.max(last, period[clusterSpell[i + 1] - 1]);
    }
    return last;
  }

  /** The times, for callers that have checked that there are some. */
  public double[] times() {
    return present(time);
  }

  /** The outcomes, for callers that have checked that there are some. */
  public double[] outcomes() {
    return present(outcome);
  }

  private static double[] present(double @Nullable [] column) {
    if (column == null) {
      throw new IllegalStateException("The trial lacks a column that was taken for granted");
    }
    return column;
  }

  /** The columns that a copy may replace. */
  private static final class Copy {
    private boolean[] treated;
    private int[] start;
    private double @Nullable [] time;
    private double @Nullable [] outcome;
    private double @Nullable [] count;
    private double @Nullable [] squares;
    private List<Covariate> covariates;
    private double @Nullable [] offset;
    private int @Nullable [] person;
    private @Nullable Covariate subgroup;
    private double @Nullable [] samplingWeights;
    private @Nullable Covariate trendStratum;
    private @Nullable FollowUp followUp;

    Copy(Rows rows) {
      treated = rows.treated;
      start = rows.start;
      time = rows.time;
      outcome = rows.outcome;
      count = rows.count;
      squares = rows.squares;
      covariates = rows.covariates;
      offset = rows.offset;
      person = rows.person;
      subgroup = rows.subgroup;
      samplingWeights = rows.samplingWeights;
      trendStratum = rows.trendStratum;
      followUp = rows.followUp;
    }
  }

  private Rows with(Consumer<Copy> change) {
    Copy copy = new Copy(this);
    change.accept(copy);
    return new Rows(
        clusterSpell,
        spellRow,
        period,
        copy.treated,
        copy.start,
        copy.time,
        copy.outcome,
        copy.count,
        copy.squares,
        copy.covariates,
        copy.offset,
        copy.person,
        copy.subgroup,
        copy.samplingWeights,
        copy.trendStratum,
        copy.followUp);
  }

  public Rows withOutcome(double[] values) {
    return with(copy -> copy.outcome = values);
  }

  public Rows withTimes(double @Nullable [] values) {
    return with(copy -> copy.time = values);
  }

  /** The same participants under another allocation. */
  public Rows withTreatment(boolean[] bySpell, int[] starts) {
    return with(
        copy -> {
          copy.treated = bySpell;
          copy.start = starts;
        });
  }

  public Rows withCovariates(List<Covariate> columns) {
    return with(copy -> copy.covariates = columns);
  }

  public Rows withOffset(double @Nullable [] values) {
    return with(copy -> copy.offset = values);
  }

  public Rows withPerson(int @Nullable [] codes) {
    return with(copy -> copy.person = codes);
  }

  public Rows withSubgroup(@Nullable Covariate levels) {
    return with(copy -> copy.subgroup = levels);
  }

  public Rows withSamplingWeights(double @Nullable [] values) {
    return with(copy -> copy.samplingWeights = values);
  }

  public Rows withTrendStratum(@Nullable Covariate levels) {
    return with(copy -> copy.trendStratum = levels);
  }

  public Rows withFollowUp(@Nullable FollowUp times) {
    return with(copy -> copy.followUp = times);
  }

  /**
   * This design and its times, in which row k has all the other columns of row {@code picked[k]}.
   */
  public Rows withColumnsOf(Rows other, int[] picked) {
    int[] people = other.person;
    return with(
        copy -> {
          copy.outcome = pick(other.outcome, picked);
          copy.count = pick(other.count, picked);
          copy.squares = pick(other.squares, picked);
          copy.covariates = other.covariates.stream().map(column -> pick(column, picked)).toList();
          copy.offset = pick(other.offset, picked);
          copy.person =
              people == null ? null : Arrays.stream(picked).map(row -> people[row]).toArray();
          copy.subgroup = other.subgroup == null ? null : pick(other.subgroup, picked);
          copy.samplingWeights = pick(other.samplingWeights, picked);
          copy.trendStratum = other.trendStratum == null ? null : pick(other.trendStratum, picked);
          copy.followUp = other.followUp == null ? null : other.followUp.pick(picked);
        });
  }

  /** The same rows as summaries. */
  public Rows withSummaries(
      double @Nullable [] means, double @Nullable [] people, double @Nullable [] spread) {
    return with(
        copy -> {
          copy.outcome = means;
          copy.count = people;
          copy.squares = spread;
        });
  }

  /** All but one cluster. */
  public Rows without(int cluster) {
    return withoutSpells(clusterSpell[cluster], clusterSpell[cluster + 1]);
  }

  /** All but some neighbouring spells, and without a cluster that this leaves empty. */
  public Rows withoutSpells(int from, int to) {
    int[] kept = new int[size() - (spellRow[to] - spellRow[from])];
    Arrays.setAll(kept, k -> k < spellRow[from] ? k : k + spellRow[to] - spellRow[from]);
    return select(kept);
  }

  /** Some rows, given in rising order. Spells and clusters that this leaves empty go. */
  public Rows select(int[] kept) {
    int[] firstSpell = new int[clusters() + 1];
    int[] firstRow = new int[spells() + 1];
    int[] periods = new int[spells()];
    boolean[] condition = new boolean[spells()];
    int[] starts = new int[clusters()];
    int clusters = 0;
    int spells = 0;
    int next = 0;
    for (int i = 0; i < clusters(); i++) {
      for (int s = clusterSpell[i]; s < clusterSpell[i + 1]; s++) {
        while (next < kept.length && kept[next] < spellRow[s + 1]) {
          next++;
        }
        if (next > firstRow[spells]) {
          periods[spells] = period[s];
          condition[spells] = treated[s];
          firstRow[++spells] = next;
        }
      }
      if (spells > firstSpell[clusters]) {
        starts[clusters] = start[i];
        firstSpell[++clusters] = spells;
      }
    }
    return new Rows(
            Arrays.copyOf(firstSpell, clusters + 1),
            Arrays.copyOf(firstRow, spells + 1),
            Arrays.copyOf(periods, spells),
            Arrays.copyOf(condition, spells),
            Arrays.copyOf(starts, clusters),
            pick(time, kept),
            null,
            null,
            null,
            List.of())
        .withColumnsOf(this, kept);
  }

  private static Covariate pick(Covariate column, int[] kept) {
    return new Covariate(column.name, present(pick(column.values, kept)), column.levels);
  }

  private static double @Nullable [] pick(double @Nullable [] column, int[] kept) {
    if (column == null) {
      return null;
    }
    double[] picked = new double[kept.length];
    for (int k = 0; k < kept.length; k++) {
      picked[k] = column[kept[k]];
    }
    return picked;
  }
}
