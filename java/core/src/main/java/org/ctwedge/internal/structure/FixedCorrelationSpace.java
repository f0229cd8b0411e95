package org.ctwedge.internal.structure;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.table.Numbers;

/**
 * The box that is left when some correlations are given. Its coordinates are those of the variance
 * that a cluster's people share, of the decay, of the random intervention effect and of ψ², each
 * where it is not held.
 */
public final class FixedCorrelationSpace implements ParameterBounds {
  private static final int ABSENT = -1;

  private final CorrelationStructure structure;
  private final CovarianceSearchSpace space;
  private final Fixed fixed;
  private final CorrelationScale scale;
  private final double icc;
  private final int total;
  private final int decay;
  private final int intervention;
  private final int person;
  private final double[] upper;

  FixedCorrelationSpace(
      CorrelationStructure structure,
      CovarianceSearchSpace space,
      Fixed fixed,
      CorrelationScale scale) {
    if (fixed.has("iac") && !structure.cohort()) {
      throw new InputException(
          "'fixed' holds iac, which only a cohort has. Name the 'person' column, or leave iac out.");
    }
    this.structure = structure;
    this.space = space;
    this.fixed = fixed;
    this.scale = scale;
    icc = fixed.get(fixed.has("icc_link") ? "icc_link" : "icc");
    int d = 0;
    total = Double.isNaN(icc) ? d++ : ABSENT;
    decay = structure.correlation().hasProcess() && !fixed.has("cac") && icc != 0 ? d++ : ABSENT;
    intervention =
        structure.random() != RandomIntervention.NONE && !fixed.has("icc_treated") ? d++ : ABSENT;
    person = structure.cohort() && !fixed.has("iac") ? d++ : ABSENT;
    upper = new double[d];
    InformationScale extent = space.extent();
    for (int k = 0; k < d; k++) {
      upper[k] =
          k == decay
              ? CovarianceSearchSpace.DECAY_RANGE
              : Math.log1p(
                  extent.largest() * (k == person ? extent.perPerson() : extent.perCluster()));
    }
  }

  @Override
  public double[] lower() {
    return new double[upper.length];
  }

  @Override
  public double[] upper() {
    return upper.clone();
  }

  @Override
  public Covariance covariance(double[] x) {
    return fixed.has("iac")
        ? given(x, solve("iac", fixed.get("iac"), own -> scale.iac(given(x, own))))
        : given(x, person == ABSENT ? 0 : Math.expm1(x[person]) / space.extent().perPerson());
  }

  private Covariance given(double[] x, double own) {
    double shared =
        total != ABSENT
            ? Math.expm1(x[total]) / space.perCluster()
            : solve("icc", icc, t -> scale.correlation(t, t + own, false));
    double effect =
        intervention != ABSENT
            ? Math.expm1(x[intervention]) / space.perCluster()
            : fixed.has("icc_treated")
                ? solve(
                    "icc_treated",
                    fixed.get("icc_treated"),
                    v -> scale.correlation(shared + v, shared + v + own, true))
                : 0;
    double lambda =
        decay != ABSENT
            ? space.lambda(
                x[decay] / CovarianceSearchSpace.DECAY_RANGE, 1 + shared * space.perCell())
            : Math.abs(Math.log(lasting(shared, own)));
    return structure.covariance(shared, lambda, effect, own);
  }

  /** The share of the variance that must last a period to give the CAC. */
  private double lasting(double shared, double own) {
    double cac = fixed.has("cac") ? fixed.get("cac") : 1;
    double within = scale.correlation(shared, shared + own, false);
    return cac == 0 || cac == 1 || shared == 0
        ? cac
        : root(
            share -> scale.correlation(share * shared, shared + own, false) / within - cac, 0, 1);
  }

  /** The least variance at which a correlation reaches its value. */
  private double solve(String name, double value, DoubleUnaryOperator correlation) {
    if (correlation.applyAsDouble(0) >= value) {
      return 0;
    }
    double low = 0;
    for (double high = 0.25; high < 4 * space.extent().largest(); high *= 2) {
      if (correlation.applyAsDouble(high) >= value) {
        return root(variance -> correlation.applyAsDouble(variance) - value, low, high);
      }
      low = high;
    }
    // A person's variance that the search only tries may rule the value out; the deviance then
    // tells.
    if (person != ABSENT) {
      return low;
    }
    throw new InputException(
        "'fixed' has "
            + name
            + " = "
            + Numbers.text(value)
            + ", which this outcome cannot have. Give a smaller value.");
  }

  private static double root(DoubleUnaryOperator function, double low, double high) {
    return new BrentSolver(1e-15, 1e-16, 0).solve(500, function::applyAsDouble, low, high);
  }
}
