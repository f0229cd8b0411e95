package org.ctwedge.internal.family;

import java.util.Arrays;

/**
 * The derivatives of each row's log-likelihood ℓ by a family's own parameters α, such as cut points
 * or a dispersion. A row depends on at most two of them, and has an entry for each.
 */
public final class ParameterDerivatives {
  private static final int NONE = -1;

  private final int parameters;

  /** By entry, 2·row and 2·row + 1: which parameter, ∂ℓ/∂α, C = −∂g/∂α, ∂w/∂α and −∂²ℓ/∂α². */
  private final int[] index;

  private final double[] score;
  private final double[] cross;
  private final double[] weightSlope;
  private final double[] information;

  /** By row, minus the mixed derivative by its two parameters. */
  private final double[] coupling;

  ParameterDerivatives(int rows, int parameters) {
    this.parameters = parameters;
    int entries = parameters == 0 ? 0 : 2 * rows;
    index = new int[entries];
    Arrays.fill(index, NONE);
    score = new double[entries];
    cross = new double[entries];
    weightSlope = new double[entries];
    information = new double[entries];
    coupling = new double[entries / 2];
  }

  public int parameters() {
    return parameters;
  }

  void set(
      int entry,
      int parameter,
      double ownScore,
      double ownCross,
      double ownWeightSlope,
      double ownInformation) {
    index[entry] = parameter;
    score[entry] = ownScore;
    cross[entry] = ownCross;
    weightSlope[entry] = ownWeightSlope;
    information[entry] = ownInformation;
  }

  void couple(int row, double value) {
    coupling[row] = value;
  }

  /** Σ ∂ℓ/∂α − h·(∂w/∂α)/2 + C·v over some rows, where h and v have a value a row. */
  public double[] score(double[] h, double[] v, int from, int to) {
    double[] sum = new double[parameters];
    for (int k = 2 * from; parameters > 0 && k < 2 * to; k++) {
      if (index[k] != NONE) {
        sum[index[k]] += score[k] - h[k / 2] * weightSlope[k] / 2 + cross[k] * v[k / 2];
      }
    }
    return sum;
  }

  /** C'v over some rows. */
  public double[] crossTransposeTimes(double[] v, int from, int to) {
    double[] sum = new double[parameters];
    for (int k = 2 * from; parameters > 0 && k < 2 * to; k++) {
      if (index[k] != NONE) {
        sum[index[k]] += cross[k] * v[k / 2];
      }
    }
    return sum;
  }

  /** Adds C times a change in α to a value a row. */
  public void addCrossTimes(double[] change, double[] out) {
    for (int k = 0; k < index.length; k++) {
      if (index[k] != NONE) {
        out[k / 2] += cross[k] * change[index[k]];
      }
    }
  }

  /** −Σ ∂²ℓ/∂α∂α' over some rows, row by row. */
  public double[] information(int from, int to) {
    double[] sum = new double[parameters * parameters];
    for (int k = 2 * from; parameters > 0 && k < 2 * to; k++) {
      // An entry's partner is the other one of its row.
      int partner = index[k ^ 1];
      if (index[k] != NONE) {
        sum[index[k] * parameters + index[k]] += information[k];
        if (partner != NONE) {
          sum[index[k] * parameters + partner] += coupling[k / 2];
        }
      }
    }
    return sum;
  }

  /** Σ (∂ℓ/∂α)², which stands in for the information where the likelihood is not concave. */
  public double[] squaredScores() {
    double[] sum = new double[parameters];
    for (int k = 0; k < index.length; k++) {
      if (index[k] != NONE) {
        sum[index[k]] += score[k] * score[k];
      }
    }
    return sum;
  }
}
