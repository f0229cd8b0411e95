package org.ctwedge.internal.variance;

import org.ctwedge.internal.likelihood.Filter;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.numeric.Vectors;

/** Reads Bᵢ = Xᵢ'Vᵢ⁻¹Xᵢ and uᵢ = Xᵢ'Vᵢ⁻¹(yᵢ − Xᵢβ) off the filter, one cluster at a time. */
final class Scores {
  /** The lower triangle of Bᵢ. */
  final double[] information;

  final double[] score;

  private final Solution solution;
  private final Filter filter;

  Scores(Solution solution) {
    this.solution = solution;
    filter = solution.filter();
    int p = solution.beta().length;
    information = new double[p * p];
    score = new double[p];
  }

  void load(int cluster) {
    double[] s = filter.crossProducts(cluster);
    int[] fixed = solution.problem().fixed();
    int width = solution.problem().layout().width();
    double[] beta = solution.beta();
    int p = fixed.length;
    Vectors.select(s, width, fixed, information);
    for (int i = 0; i < p; i++) {
      score[i] = Vectors.at(s, width, fixed[i], solution.problem().layout().outcome());
    }
    for (int i = 0; i < p; i++) {
      score[i] -= information[i * p + i] * beta[i];
      for (int j = 0; j < i; j++) {
        score[i] -= information[i * p + j] * beta[j];
        score[j] -= information[i * p + j] * beta[i];
      }
    }
  }
}
