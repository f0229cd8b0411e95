package org.ctwedge.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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
 * @param squares each summary's sum of squares about its mean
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
    List<Covariate> covariates) {

  public static final int NEVER = Integer.MAX_VALUE;

  /** A numeric covariate or, if it has levels, the codes of a categorical one. */
  public record Covariate(String name, double[] values, List<String> levels) {}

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

  public Rows withOutcome(double[] values) {
    return new Rows(
        clusterSpell, spellRow, period, treated, start, time, values, count, squares, covariates);
  }

  public Rows withTimes(double[] values) {
    return new Rows(
        clusterSpell,
        spellRow,
        period,
        treated,
        start,
        values,
        outcome,
        count,
        squares,
        covariates);
  }

  /** The same people under another allocation. */
  public Rows withTreatment(boolean[] bySpell, int[] starts) {
    return new Rows(
        clusterSpell, spellRow, period, bySpell, starts, time, outcome, count, squares, covariates);
  }

  /** All but one cluster. */
  public Rows without(int cluster) {
    return withoutSpells(clusterSpell[cluster], clusterSpell[cluster + 1]);
  }

  /** All but some neighbouring spells, and without a cluster that this leaves empty. */
  public Rows withoutSpells(int from, int to) {
    int[] spells = IntStream.range(0, spells()).filter(s -> s < from || s >= to).toArray();
    int[] kept =
        IntStream.range(0, clusters())
            .filter(i -> clusterSpell[i] < from || clusterSpell[i + 1] > to)
            .toArray();
    int cut = spellRow[to] - spellRow[from];
    int[] firstSpell = new int[kept.length + 1];
    int[] firstRow = new int[spells.length + 1];
    boolean[] condition = new boolean[spells.length];
    for (int k = 0; k < kept.length; k++) {
      int end = clusterSpell[kept[k] + 1];
      firstSpell[k + 1] = end <= from ? end : end - (to - from);
    }
    for (int k = 0; k < spells.length; k++) {
      firstRow[k + 1] = spellRow[spells[k] + 1] - (spells[k] < from ? 0 : cut);
      condition[k] = treated[spells[k]];
    }
    UnaryOperator<double[]> splice =
        column -> {
          double[] rest = Arrays.copyOf(column, column.length - cut);
          System.arraycopy(
              column, spellRow[to], rest, spellRow[from], column.length - spellRow[to]);
          return rest;
        };
    return new Rows(
        firstSpell,
        firstRow,
        Arrays.stream(spells).map(s -> period[s]).toArray(),
        condition,
        Arrays.stream(kept).map(i -> start[i]).toArray(),
        time == null ? null : splice.apply(time),
        outcome == null ? null : splice.apply(outcome),
        count == null ? null : splice.apply(count),
        squares == null ? null : splice.apply(squares),
        covariates.stream()
            .map(c -> new Covariate(c.name, splice.apply(c.values), c.levels))
            .toList());
  }
}
