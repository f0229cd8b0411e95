package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.reduction.ModelMatrix;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;
import org.ctwedge.internal.likelihood.smoother.RandomEffectTimes;
import org.ctwedge.internal.likelihood.smoother.RowsByParticipant;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.CovarianceParameter;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.ParameterBounds;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.working.CovarianceDerivatives;
import org.ejml.simple.SimpleMatrix;

/**
 * Computes {@link CovarianceDerivatives} without forming V. The smoother applies V⁻¹ to a value a
 * row, and each Vᵢ is a recursion over the sites or a sum over a person's visits.
 */
public final class CovarianceDifferentiator {
  /** The traces cost the rows times a cluster's sites: a few minutes at this size. */
  private static final double MOST_WORK = 1e9;

  private final LeastSquaresProblem problem;
  private final Covariance covariance;
  private final List<CovarianceParameter> parameters;
  private final RandomEffectSmoother smoother;
  private final RandomEffectTimes sites;
  private final double[] weight;

  /** By site: 1 − φ from its predecessor, and the derivative of φ by the decay. */
  private final double[] loss;

  private final double[] slope;

  private CovarianceDifferentiator(
      LeastSquaresSolution solution, CorrelationStructure structure, ParameterBounds box) {
    problem = solution.problem();
    Covariance at = solution.covariance();
    // Without a process any decay fits, so the one that leaves the fewest degrees of freedom is
    // taken.
    covariance =
        box instanceof CovarianceSearchSpace && structure.correlation().decays() && at.theta() == 0
            ? new Covariance(0, 0, at.l11(), at.l21(), at.l22(), at.person())
            : at;
    parameters = CovarianceParameter.of(structure, covariance);
    weight = new double[problem.rows().size()];
    Arrays.setAll(weight, problem.reduction()::weight);
    smoother = smoother(covariance);
    sites = smoother.sites();
    loss = new double[sites.count()];
    sites.losses(covariance, loss);
    slope = new double[loss.length];
    for (int k = 0; k < slope.length; k++) {
      double gap = sites.gap()[k];
      slope[k] = gap == 0 ? 0 : gap * covariance.phi(sites.continuous() ? gap : gap - 1);
    }
  }

  /** At a solution whose coordinates in a box are x. A variance of 0 still counts as estimated. */
  public static CovarianceDerivatives of(
      LeastSquaresSolution solution,
      CorrelationStructure structure,
      ParameterBounds box,
      double[] x) {
    CovarianceDifferentiator work = new CovarianceDifferentiator(solution, structure, box);
    if ((double) work.sites.largest() * work.weight.length > MOST_WORK) {
      throw new InputException(
          "A cluster has "
              + work.sites.largest()
              + " distinct times, which is too many for the Kenward-Roger correction in a trial of this size. Round the times to days, or use the vcov 'CR3'.");
    }
    int d = work.parameters.size();
    int all = d + (solution.problem().knownVariance() ? 0 : 1);
    int columns = solution.columns();
    SimpleMatrix[] p = new SimpleMatrix[all];
    SimpleMatrix[][] q = new SimpleMatrix[all][all];
    for (int i = 0; i < d; i++) {
      p[i] = new SimpleMatrix(columns, columns);
      Arrays.setAll(q[i], j -> new SimpleMatrix(columns, columns));
    }
    work.fillProducts(p, q);
    SimpleMatrix root = new SimpleMatrix(columns, columns, true, solution.factor());
    if (all > d) {
      p[d] = root.mult(root.transpose());
      for (int i = 0; i < all; i++) {
        q[i][d] = p[i];
        q[d][i] = p[i];
      }
    }
    return new CovarianceDerivatives(root, p, q, work.traces(), work.directions(box, x, all));
  }

  /** Every parameter is free, unless correlations are held. So is σ², which comes last. */
  private double[][] directions(ParameterBounds box, double[] x, int all) {
    int searched = box instanceof CovarianceSearchSpace ? parameters.size() : x.length;
    double[][] free = new double[searched + all - parameters.size()][all];
    for (int k = 0; k < searched; k++) {
      for (int i = 0; i < parameters.size(); i++) {
        free[k][i] =
            box instanceof CovarianceSearchSpace
                ? (i == k ? 1 : 0)
                : parameters.get(i).slope(box, x, k, sites.continuous());
      }
    }
    if (free.length > searched) {
      free[searched][all - 1] = 1;
    }
    return free;
  }

  private void fillProducts(SimpleMatrix[] p, SimpleMatrix[][] q) {
    ModelMatrix x = problem.matrix();
    int columns = problem.fixed().length;
    for (int c = 0; c < columns; c++) {
      Parallel.stopIfInterrupted();
      double[] unit = new double[columns];
      unit[c] = 1;
      double[] solved = solve(smoother, x.times(unit, new double[weight.length]));
      for (int j = 0; j < parameters.size(); j++) {
        double[] once = solve(smoother, derivative(j, solved));
        p[j].setColumn(c, 0, x.transposeTimes(once));
        for (int i = 0; i <= j; i++) {
          double[] twice = x.transposeTimes(solve(smoother, derivative(i, once)));
          q[i][j].setColumn(c, 0, twice);
          q[j][i].setRow(c, 0, twice);
        }
      }
    }
  }

  /**
   * Where Vⱼ = ZGⱼZ', tr(V⁻¹VᵢV⁻¹Vⱼ) = Σ (V⁻¹Ze)'Vᵢ(V⁻¹ZGⱼe) over the sites' unit vectors e.
   * Clusters are independent, so one pass serves the k-th site of them all. The last row is that of
   * σ².
   */
  private double[][] traces() {
    int d = parameters.size();
    int ofSites = d - (problem.cohort() ? 1 : 0);
    double[][] traces = new double[d + 1][d + 1];
    traces[d][d] = problem.people();
    RandomEffectSmoother personal = problem.cohort() ? startPersonTraces(traces) : smoother;
    for (int place = 0; place < sites.largest(); place++) {
      Parallel.stopIfInterrupted();
      double[] unit = new double[sites.count()];
      for (int i = 0; i < sites.clusters(); i++) {
        if (place < sites.count(i)) {
          unit[sites.first()[i] + place] = 1;
        }
      }
      double[] solved = solve(smoother, spread(unit));
      double[][] left = new double[d][];
      Arrays.setAll(left, i -> derivative(i, solved));
      for (int j = 0; j < ofSites; j++) {
        double[] column = spread(siteDerivative(parameters.get(j), unit));
        traces[d][j] += Vectors.dot(solved, column);
        double[] right = solve(smoother, column);
        for (int i = j; i < d; i++) {
          traces[i][j] += Vectors.dot(left[i], right);
        }
      }
      if (problem.cohort()) {
        continuePersonTraces(personal, unit, left[d - 1], traces);
      }
    }
    for (int i = 0; i <= d; i++) {
      for (int j = 0; j < i; j++) {
        traces[j][i] = traces[i][j];
      }
    }
    return traces;
  }

  /** The traces of ψ² if the sites had no variance, when V is some D. Returns D's smoother. */
  private RandomEffectSmoother startPersonTraces(double[][] traces) {
    RowsByParticipant people = Objects.requireNonNull(problem.cohortMembers());
    int last = parameters.size() - 1;
    for (int p = 0; p < people.copies().length; p++) {
      double copies = people.copies()[p];
      double precision = 1 / (copies / people.total(p, weight) + covariance.person());
      traces[last + 1][last] += copies * precision;
      traces[last][last] += copies * precision * precision;
    }
    return smoother(Covariance.INDEPENDENT.withPerson(covariance.person()));
  }

  /** One site's part of the rest, from V⁻¹ = D⁻¹ − D⁻¹ZGZ'V⁻¹. */
  private void continuePersonTraces(
      RandomEffectSmoother personal, double[] unit, double[] left, double[][] traces) {
    int last = parameters.size() - 1;
    double[] shared = sites.covarianceTimes(covariance, loss, unit);
    double[] right = solve(personal, spread(shared));
    traces[last + 1][last] -= Vectors.dot(left, right);
    double[] again = derivative(last, right);
    traces[last][last] -=
        Vectors.dot(left, solve(smoother, again)) + Vectors.dot(left, solve(personal, again));
  }

  private RandomEffectSmoother smoother(Covariance at) {
    RandomEffectSmoother own = problem.smoother();
    own.use(at);
    own.factor(weight);
    return own;
  }

  /** V⁻¹x. */
  private double[] solve(RandomEffectSmoother own, double[] x) {
    double[] weighted = new double[x.length];
    double[] out = new double[x.length];
    Vectors.multiply(weight, x, weighted, x.length);
    own.mean(weighted, out);
    for (int row = 0; row < x.length; row++) {
      out[row] = weighted[row] - weight[row] * out[row];
    }
    return out;
  }

  private double[] spread(double[] bySite) {
    double[] out = new double[weight.length];
    sites.spread(bySite, out);
    return out;
  }

  /** Vᵢx. */
  private double[] derivative(int index, double[] x) {
    if (parameters.get(index) == CovarianceParameter.PERSON) {
      double[] out = new double[x.length];
      Objects.requireNonNull(problem.cohortMembers()).addTotals(1, x, out);
      return out;
    }
    double[] total = new double[sites.count()];
    sites.sum(x, total);
    return spread(siteDerivative(parameters.get(index), total));
  }

  /** Gᵢx. */
  private double[] siteDerivative(CovarianceParameter parameter, double[] x) {
    return switch (parameter) {
      case PROCESS -> sites.correlationTimes(loss, x);
      case DECAY -> decayTimes(x);
      case INTERCEPT -> lasting(1, 1, 1, x);
      case INTERVENTION -> lasting(0, 0, 1, x);
      case CROSS -> lasting(0, 1, 2, x);
      case PERSON -> new double[x.length];
    };
  }

  private double[] lasting(double controls, double mixed, double treated, double[] x) {
    double[] product = new double[x.length];
    sites.addLasting(controls, mixed, treated, x, product);
    return product;
  }

  /** The derivative of the recursions in {@link RandomEffectTimes#correlationTimes}. */
  private double[] decayTimes(double[] x) {
    double[] product = new double[x.length];
    double carried = 0;
    double change = 0;
    for (int k = 0; k < x.length; k++) {
      change = (1 - loss[k]) * change + slope[k] * carried;
      carried = (1 - loss[k]) * carried + x[k];
      product[k] = change;
    }
    carried = 0;
    change = 0;
    for (int k = x.length - 1; k >= 0; k--) {
      product[k] += change;
      change = (1 - loss[k]) * change + slope[k] * (carried + x[k]);
      carried = (1 - loss[k]) * (carried + x[k]);
    }
    return product;
  }
}
