package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.glm.Moments;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.mean.Layout;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;

/**
 * Standardised means under each condition, with their gradients in the working coefficients.
 *
 * @param means under control, then under intervention
 */
record Margins(Family family, double[] means, double[][] slopes, List<Note> notes) {
  static Margins of(Estimated fit) {
    Problem problem = fit.problem();
    Rows rows = problem.rows();
    Model model = fit.model();
    List<Term> overall = problem.allTerms().overall();
    overall.forEach(term -> fit.term(term.name()));
    double[] beta = fit.optimum().solution().whole();
    double[] effects =
        overall.stream().mapToDouble(term -> Vectors.dot(term.contrast(), beta)).toArray();
    int[] treatment =
        IntStream.range(0, beta.length)
            .filter(
                k ->
                    problem.layout().role(problem.fixed()[k]) == Layout.Role.EFFECT
                        || problem.layout().role(problem.fixed()[k]) == Layout.Role.DIFFERENCE)
            .toArray();
    double[] means = new double[2];
    double[][] slopes = new double[2][beta.length];
    double[] offset = rows.offset();
    Rows.Covariate subgroup = rows.subgroup();
    // Neighbouring rows mostly share their predictor, and an integral is dear.
    double[][] last = {{Double.NaN, 0, 0}, {Double.NaN, 0, 0}};
    problem.forEachRow(
        (row, x) -> {
          Arrays.stream(treatment).forEach(k -> x[k] = 0);
          int level = subgroup == null ? 0 : (int) subgroup.values()[row];
          double control = Vectors.dot(x, beta) + (offset == null ? 0 : offset[row]);
          for (int side = 0; side < 2; side++) {
            double predictor = control + side * effects[level];
            if (predictor != last[side][0]) {
              double variance = model.conditional() ? fit.covariance().total(side == 1) : 0;
              last[side] =
                  new double[] {
                    predictor,
                    Moments.mean(model.link(), predictor, variance),
                    Moments.slope(model.link(), predictor, variance)
                  };
            }
            means[side] += rows.weight(row) * last[side][1];
            for (int k = 0; k < x.length; k++) {
              slopes[side][k] +=
                  rows.weight(row)
                      * last[side][2]
                      * (x[k] + side * overall.get(level).contrast()[k]);
            }
          }
        });
    standardise(fit, means, slopes);
    List<Note> notes =
        model.effect() == Effect.CONSTANT
            ? List.of()
            : List.of(
                Note.info(
                    "The effect varies with time, and everybody under intervention is given its average."));
    return new Margins(model.family(), means, slopes, notes);
  }

  /**
   * Adds the rows whose mean is 0 or 1 under either condition, and divides by all the people or
   * their exposure.
   */
  private static void standardise(Estimated fit, double[] means, double[][] slopes) {
    Rows all = fit.rows();
    double[] offset = fit.model().family() == Family.POISSON ? all.offset() : null;
    double certain = 0;
    double total = 0;
    for (int row = 0; row < all.size(); row++) {
      certain += fit.rowOf(row) < 0 ? all.weight(row) * all.outcomes()[row] : 0;
      total += all.weight(row) * (offset == null ? 1 : Math.exp(offset[row]));
    }
    for (int side = 0; side < 2; side++) {
      means[side] = (means[side] + certain) / total;
      for (int k = 0; k < slopes[side].length; k++) {
        slopes[side][k] /= total;
      }
    }
  }

  List<Term> gradients() {
    // A ratio of means that are not both positive has no meaning.
    double unit = means[0] > 0 && means[1] > 0 ? 1 / means[0] : Double.NaN;
    return List.of(
        combined("control", 1, 0),
        combined("treated", 0, 1),
        combined("difference", -1, 1),
        combined("ratio", -means[1] * unit * unit, unit));
  }

  private Term combined(String name, double control, double treated) {
    double[] contrast = new double[slopes[0].length];
    Arrays.setAll(contrast, k -> control * slopes[0][k] + treated * slopes[1][k]);
    return new Term(name, contrast);
  }

  /** Puts the value beside the standard error of its gradient. */
  Estimate complete(Estimate row) {
    Estimate.Kind level =
        switch (family) {
          case GAUSSIAN -> Estimate.Kind.MEAN;
          case BINOMIAL -> Estimate.Kind.RISK;
          case POISSON -> Estimate.Kind.RATE;
        };
    double value =
        switch (row.term()) {
          case "control" -> means[0];
          case "treated" -> means[1];
          case "difference" -> means[1] - means[0];
          default -> Double.isNaN(row.estimate()) ? Double.NaN : means[1] / means[0];
        };
    Estimate.Kind kind =
        row.term().equals("difference")
            ? Estimate.Kind.DIFFERENCE
            : row.term().equals("ratio") ? Estimate.Kind.RATIO : level;
    return new Estimate(row.term(), row.vcov(), value, row.stdError(), row.df(), row.level(), kind);
  }
}
