package org.ctwedge.randomisation;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.ctwedge.InputException;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.jspecify.annotations.Nullable;

/**
 * The score statistic. The model without an effect does not depend on the allocation, so it is
 * fitted once for each effect that is tested, and an allocation is a sum over clusters.
 *
 * <p>Let Z = [P T] hold the indicators of the periods, in each subgroup, and the effect's columns.
 * Cluster i has the score uᵢ = Zᵢ′Vᵢ⁻¹rᵢ and the information Aᵢ = Zᵢ′Vᵢ⁻¹Zᵢ. One scoring step gives
 * θ = A⁻¹u. The statistic is the term's contrast c′θ over its CR3 standard error, the root of the
 * summed squares of its changes when each cluster is left out. With P and that correction, its
 * distribution hardly changes when transitions give each allocation other gaps.
 */
final class ScoreStatistic implements AllocationStatistic {
  /** Numbers in the clusters' information matrices: 160 MB. */
  private static final double MOST_STORED = 2e7;

  /** A column whose pivot falls to this share of its diagonal repeats the earlier ones. */
  private static final double ALIASED = 1e-10;

  private final ObservedEffect observed;
  private final Rows rows;
  private final Model withoutEffect;
  private final EffectColumns effects;
  private final int[] cellOfRow;
  private final int[] levelOfCell;

  /** The columns of P, and of Z. */
  private final int levels;

  private final int size;

  /**
   * The fit at an effect of 0, from which the others start. It is the same under any allocation.
   */
  private @Nullable FittedModel atZero;

  ScoreStatistic(ObservedEffect observed, AllocatedSequences sequences) {
    this.observed = observed;
    rows = sequences.rows();
    Model model = observed.fit().model();
    withoutEffect = model.with(RandomIntervention.NONE).withEffect("constant");
    effects = new EffectColumns(sequences, observed.fit().terms(), model.effect());
    cellOfRow = effects.cellOf(observed.fit().rows());
    levelOfCell = effects.levelOfCells();
    levels = Arrays.stream(levelOfCell).max().orElseThrow() + 1;
    size = levels + effects.columns();
    if (((double) effects.choices() * effects.columns() + levels) * rows.clusters() * size
        > MOST_STORED) {
      throw new InputException(
          "The trial has too many periods and sequences for the statistic 'score' with this effect. Use the statistic 't', longer periods, or a spline of exposure time.");
    }
  }

  @Override
  public ToDoubleFunction<int[]> under(double effect) {
    if (atZero == null) {
      atZero = FittedModel.of(untreated(0), withoutEffect);
    }
    NullModelScores fit;
    try {
      fit = new NullModelScores(effect == 0 ? atZero : atZero.refit(untreated(effect)));
    } catch (InputException | ArithmeticException outOfRange) {
      return donor -> Double.NaN;
    }
    double[][] scores = {byCell(fit.byRow())};
    double[][] periods = new double[levels][];
    for (int level = 0; level < levels; level++) {
      int own = level;
      periods[level] = weighed(fit, cell -> levelOfCell[cell] == own ? 1 : 0);
    }
    double[][] noEffect = new double[levelOfCell.length][effects.columns()];
    double[][] factors = periodFactors(products(noEffect, periods));
    double[][][] score = new double[effects.choices()][][];
    double[][][] ofEffects = new double[effects.choices()][][];
    for (int choice = 0; choice < score.length; choice++) {
      double[][] columns = effects.byCell(choice);
      double[][] weighed = new double[effects.columns()][];
      Arrays.setAll(weighed, k -> weighed(fit, cell -> columns[cell][k]));
      score[choice] = products(columns, scores);
      ofEffects[choice] = products(columns, weighed);
    }
    return donor -> statistic(donor, score, factors, ofEffects);
  }

  private Rows untreated(double effect) {
    int[] never = new int[rows.clusters()];
    Arrays.fill(never, Rows.NEVER);
    return observed.hypothesised().at(effect).withTreatment(new boolean[rows.spells()], never);
  }

  /** V⁻¹ times a column that is constant in each cell, summed by cell. */
  private double[] weighed(NullModelScores fit, IntToDoubleFunction column) {
    double[] byRow = new double[cellOfRow.length];
    Arrays.setAll(byRow, row -> column.applyAsDouble(cellOfRow[row]));
    return byCell(fit.weigh(byRow));
  }

  private double[] byCell(double[] byRow) {
    double[] sums = new double[levelOfCell.length];
    for (int row = 0; row < byRow.length; row++) {
      sums[cellOfRow[row]] += byRow[row];
    }
    return sums;
  }

  /** For each cluster, Zᵢ′ times each of some vectors, one after another. */
  private double[][] products(double[][] effectColumns, double[][] vectors) {
    double[][] products = new double[rows.clusters()][vectors.length * size];
    for (int i = 0; i < products.length; i++) {
      for (int v = 0; v < vectors.length; v++) {
        for (int cell = effects.firstCell(i); cell < effects.firstCell(i + 1); cell++) {
          products[i][v * size + levelOfCell[cell]] += vectors[v][cell];
          for (int k = levels; k < size; k++) {
            products[i][v * size + k] += effectColumns[cell][k - levels] * vectors[v][cell];
          }
        }
      }
    }
    return products;
  }

  /** The Cholesky factor of P′V⁻¹P without each cluster, and last that with all of them. */
  private double[][] periodFactors(double[][] byCluster) {
    double[] total = new double[levels * size];
    Arrays.stream(byCluster).forEach(own -> add(own, total));
    double[] floors = new double[levels];
    Arrays.setAll(floors, k -> ALIASED * total[k * size + k]);
    double[][] factors = new double[byCluster.length + 1][levels * levels];
    for (int i = 0; i < factors.length; i++) {
      double[] rest = i < byCluster.length ? less(total, byCluster[i]) : total;
      Arrays.setAll(factors[i], k -> rest[k / levels * size + k % levels]);
      Cholesky.factor(factors[i], levels, floors);
    }
    return factors;
  }

  private double statistic(
      int[] donor, double[][][] score, double[][] factors, double[][][] ofEffects) {
    double[] u = new double[size];
    double[] a = new double[effects.columns() * size];
    for (int i = 0; i < donor.length; i++) {
      add(score[effects.choiceOf(donor[i])][i], u);
      add(ofEffects[effects.choiceOf(donor[i])][i], a);
    }
    double[] floors = new double[effects.columns()];
    Arrays.setAll(floors, k -> ALIASED * a[k * size + levels + k]);
    double estimate = estimate(factors[donor.length], a, u, floors);
    double squares = 0;
    for (int i = 0; i < donor.length; i++) {
      int choice = effects.choiceOf(donor[i]);
      double change =
          estimate(factors[i], less(a, ofEffects[choice][i]), less(u, score[choice][i]), floors)
              - estimate;
      squares += change * change;
    }
    return estimate / Math.sqrt(squares);
  }

  /** c′A⁻¹u, with P swept out. It takes the factor of P's block of A, and T's rows of A. */
  private double estimate(
      double[] periodFactor, double[] effectRows, double[] score, double[] floors) {
    int count = floors.length;
    double[] information = new double[count * count];
    double[] step = new double[count];
    for (int k = 0; k < count; k++) {
      double[] onPeriods = Arrays.copyOfRange(effectRows, k * size, k * size + levels);
      Cholesky.solve(periodFactor, levels, onPeriods);
      step[k] = swept(score, 0, k, onPeriods);
      for (int other = 0; other <= k; other++) {
        information[k * count + other] = swept(effectRows, other * size, k, onPeriods);
      }
    }
    Cholesky.factor(information, count, floors);
    Cholesky.solve(information, count, step);
    return Vectors.dot(effects.contrast(observed.term()), step);
  }

  /** A vector's product with one of T's columns, less the part that goes through P. */
  private double swept(double[] products, int from, int column, double[] onPeriods) {
    double value = products[from + levels + column];
    for (int level = 0; level < levels; level++) {
      value -= onPeriods[level] * products[from + level];
    }
    return value;
  }

  private static double[] less(double[] total, double[] part) {
    double[] rest = new double[total.length];
    Arrays.setAll(rest, k -> total[k] - part[k]);
    return rest;
  }

  private static void add(double[] values, double[] sum) {
    for (int k = 0; k < values.length; k++) {
      sum[k] += values[k];
    }
  }
}
