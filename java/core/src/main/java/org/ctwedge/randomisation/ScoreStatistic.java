package org.ctwedge.randomisation;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.ctwedge.InputException;
import org.ctwedge.internal.allocation.Sequences;
import org.ctwedge.internal.estimation.Estimated;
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
 * <p>With T the centred columns of the effect, cluster i has the score uᵢ = Tᵢ′Vᵢ⁻¹rᵢ and the
 * information Aᵢ = Tᵢ′Vᵢ⁻¹Tᵢ. One scoring step gives θ = A⁻¹u. For the contrast c, and g = A⁻¹c,
 * the statistic is g′u / √Σ(g′(uᵢ − Aᵢθ))².
 */
final class ScoreStatistic implements AllocationStatistic {
  /** Numbers in the clusters' information matrices: 160 MB. */
  private static final double MOST_STORED = 2e7;

  /** A column whose pivot falls to this share of its diagonal repeats the earlier ones. */
  private static final double ALIASED = 1e-10;

  private final ObservedEffect observed;
  private final Rows rows;
  private final Model withoutEffect;
  private final CentredEffectColumns effects;
  private final int[] cellOfRow;
  private final int size;

  /**
   * The fit at an effect of 0, from which the others start. It is the same under any allocation.
   */
  private @Nullable Estimated atZero;

  ScoreStatistic(ObservedEffect observed, Sequences sequences) {
    this.observed = observed;
    rows = sequences.rows();
    Model model = observed.fit().model();
    withoutEffect = model.with(RandomIntervention.NONE).withEffect("constant");
    effects = new CentredEffectColumns(sequences, observed.fit().terms(), model.effect());
    cellOfRow = effects.cellOfRows();
    size = effects.columns();
    if ((double) effects.choices() * rows.clusters() * size * size > MOST_STORED) {
      throw new InputException(
          "The effect has "
              + size
              + " coefficients, too many for the statistic 'score' in a trial with so many sequences. Use the statistic 't', or a spline of exposure time.");
    }
  }

  @Override
  public ToDoubleFunction<int[]> under(double effect) {
    if (atZero == null) {
      atZero = Estimated.of(untreated(0), withoutEffect);
    }
    NullModelScores fit;
    try {
      fit = new NullModelScores(effect == 0 ? atZero : atZero.refit(untreated(effect)));
    } catch (InputException | ArithmeticException outOfRange) {
      return donor -> Double.NaN;
    }
    double[][][] score = new double[effects.choices()][rows.clusters()][size];
    double[][][] information = new double[effects.choices()][rows.clusters()][size * size];
    for (int choice = 0; choice < score.length; choice++) {
      double[][] columns = effects.byCell(choice);
      addProducts(columns, fit.byRow(), score[choice], 0);
      double[] column = new double[cellOfRow.length];
      for (int k = 0; k < size; k++) {
        for (int row = 0; row < column.length; row++) {
          column[row] = columns[cellOfRow[row]][k];
        }
        addProducts(columns, fit.weigh(column), information[choice], k * size);
      }
    }
    return donor -> statistic(donor, score, information);
  }

  private Rows untreated(double effect) {
    int[] never = new int[rows.clusters()];
    Arrays.fill(never, Rows.NEVER);
    return observed.hypothesised().at(effect).withTreatment(new boolean[rows.spells()], never);
  }

  /** Adds Tᵢ′ times some values to each cluster's array, from a place on. */
  private void addProducts(double[][] columns, double[] byRow, double[][] byCluster, int place) {
    double[] byCell = new double[columns.length];
    for (int row = 0; row < byRow.length; row++) {
      byCell[cellOfRow[row]] += byRow[row];
    }
    for (int i = 0; i < byCluster.length; i++) {
      for (int cell = effects.firstCell(i); cell < effects.firstCell(i + 1); cell++) {
        for (int k = 0; k < size; k++) {
          byCluster[i][place + k] += columns[cell][k] * byCell[cell];
        }
      }
    }
  }

  private double statistic(int[] donor, double[][][] score, double[][][] information) {
    double[] step = new double[size];
    double[] total = new double[size * size];
    for (int i = 0; i < donor.length; i++) {
      add(score[effects.choiceOf(donor[i])][i], step);
      add(information[effects.choiceOf(donor[i])][i], total);
    }
    Cholesky.factor(total, size, Cholesky.floors(total, size, ALIASED));
    Cholesky.solve(total, size, step);
    double[] contrast = effects.contrast(observed.term());
    double[] direction = contrast.clone();
    Cholesky.solve(total, size, direction);
    double squares = 0;
    for (int i = 0; i < donor.length; i++) {
      double[] own = information[effects.choiceOf(donor[i])][i];
      double left = Vectors.dot(direction, score[effects.choiceOf(donor[i])][i]);
      for (int k = 0; k < own.length; k++) {
        left -= direction[k / size] * own[k] * step[k % size];
      }
      squares += left * left;
    }
    return Vectors.dot(contrast, step) / Math.sqrt(squares);
  }

  private static void add(double[] values, double[] sum) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += values[k];
    }
  }
}
