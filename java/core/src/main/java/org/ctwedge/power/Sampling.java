package org.ctwedge.power;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.Likelihood;
import org.ctwedge.internal.likelihood.PersonCovariance;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Scenario;

/**
 * The sampling distribution of generalised least squares for one layout of people.
 *
 * <p>An estimate is w'y with w = V⁻¹XB⁻¹c, under the working V. Its variance is w'Σw under the true
 * Σ, which is σ²c'B⁻¹c when the two agree.
 */
final class Sampling {
  private final Scenario scenario;
  private final Model model;
  private final Rows rows;
  private final Solution solution;
  private final boolean correct;

  Sampling(Scenario scenario, Model model, Covariance working, boolean correct, Rows rows) {
    this.scenario = scenario;
    this.model = model;
    this.rows = rows;
    this.correct = correct;
    Problem problem = Problem.ofDesign(rows, Problem.reduce(rows, model), model);
    solution = new Likelihood(problem, model.method()).solve(working);
    if (problem.people() <= problem.fixed().length || !Double.isFinite(solution.deviance())) {
      throw new InputException(
          "The model's "
              + problem.fixed().length
              + " coefficients cannot be estimated from "
              + (long) problem.people()
              + " people. Use a larger 'size' or a simpler trend.");
    }
  }

  static PersonCovariance truth(Scenario scenario, Rows rows) {
    return new PersonCovariance(
        rows,
        scenario.variation().covariance(),
        scenario.variation().correlation() == Correlation.CTD);
  }

  List<Term> terms() {
    return Term.effects(solution.problem(), model.effect());
  }

  double variance(Term term) {
    double sd = scenario.variation().sd();
    if (correct) {
      return sd * sd * solution.unscaledVariance(term.contrast());
    }
    double[] w = weights(term);
    double variance = Vectors.dot(w, truth(scenario, rows).times(w));
    for (int row = 0; row < w.length; row++) {
      variance += w[row] * w[row] / rows.weight(row);
    }
    return sd * sd * variance;
  }

  /** The expected estimate, given each spell's true effect and, if asked, the true trend. */
  double expected(Term term, double[] effect, boolean withTrend) {
    double[] mean = new double[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(mean, rows.spellRow()[s], rows.spellRow()[s + 1], effect[s]);
      if (withTrend) {
        scenario.addTrend(
            rows.times(), rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s], mean);
      }
    }
    return Vectors.dot(weights(term), mean);
  }

  private double[] weights(Term term) {
    double[] direction = solution.solve(term.contrast());
    double[] projected = new double[rows.size()];
    solution.problem().forEachRow((row, x) -> projected[row] = Vectors.dot(x, direction));
    double[] w =
        new PersonCovariance(rows, solution.covariance(), model.correlation() == Correlation.CTD)
            .solve(projected);
    for (int row = 0; row < w.length; row++) {
      w[row] *= rows.weight(row);
    }
    return w;
  }
}
