package org.ctwedge.internal.family;

import java.util.Arrays;

/**
 * The derivatives of each row's log-likelihood ℓ by a family's own parameters α, such as cut points
 * or a dispersion. A row depends on at most two of them, and has an entry for each.
 */
public final class ParameterDerivatives {
  private static final int NONE = -1;

  private final int parameters;

  /** 1 if a row has two entries, and 0 if a lone parameter needs only one. */
  private final int second;

  /** By entry: which parameter, ∂ℓ/∂α, C = −∂g/∂α, ∂w/∂α and −∂²ℓ/∂α². */
  private final int[] index;

  private final double[] score;
  private final double[] cross;
  private final double[] weightSlope;
  private final double[] information;

  /** By row, minus the mixed derivative by its two parameters. */
  private final double[] coupling;

  ParameterDerivatives(int rows, int parameters) {
    this.parameters = parameters;
    second = parameters > 1 ? 1 : 0;
    int entries = parameters == 0 ? 0 : rows << second;
    index = new int[entries];
    Arrays.fill(index, NONE);
    score = new double[entries];
    cross = new double[entries];
    weightSlope = new double[entries];
    information = new double[entries];
    coupling = new double[second * rows];
  }

  public int parameters() {
    return parameters;
  }

  /** Sets a row's entry 0 or 1. */
  void set(
      int row,
      int which,
      int parameter,
      double ownScore,
      double ownCross,
      double ownWeightSlope,
      double ownInformation) {
    int entry = (row << second) + (which & second);
    index[entry] = parameter;
    score[entry] = ownScore;
    cross[entry] = ownCross;
    weightSlope[entry] = ownWeightSlope;
    information[entry] = ownInformation;
  }

  void couple(int row, double value) {
    if (second == 1) {
      coupling[row] = value;
    }
  }

  /** Adds Σ ∂ℓ/∂α − h·(∂w/∂α)/2 + C·v over some rows to a sum. */
  public void addScore(double h, double v, int from, int to, double[] sum) {
    for (int k = from << second; parameters > 0 && k < to << second; k++) {
      if (index[k] != NONE) {
        sum[index[k]] += score[k] - h * weightSlope[k] / 2 + cross[k] * v;
      }
    }
  }

  /** C'v over some rows. */
  public double[] crossTransposeTimes(double[] v, int from, int to) {
    double[] sum = new double[parameters];
    for (int k = from << second; parameters > 0 && k < to << second; k++) {
      if (index[k] != NONE) {
        sum[index[k]] += cross[k] * v[k >> second];
      }
    }
    return sum;
  }

  /** Adds C times a change in α to a value a row. */
  public void addCrossTimes(double[] change, double[] out) {
    for (int k = 0; k < index.length; k++) {
      if (index[k] != NONE) {
        out[k >> second] += cross[k] * change[index[k]];
      }
    }
  }

  /** −Σ ∂²ℓ/∂α∂α' over some rows, row by row. */
  public double[] information(int from, int to) {
    double[] sum = new double[parameters * parameters];
    for (int k = from << second; parameters > 0 && k < to << second; k++) {
      // An entry's partner is the other one of its row.
      int partner = second == 1 ? index[k ^ 1] : NONE;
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
