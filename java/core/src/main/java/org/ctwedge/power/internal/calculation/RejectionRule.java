package org.ctwedge.power.internal.calculation;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.study.Analysis;

/**
 * A test rejects when the two-sided confidence interval lies wholly among the values of the
 * alternative. So a one-sided test has half of that interval's error rate.
 */
public record RejectionRule(Hypothesis hypothesis, double level) {
  /** Beyond this noncentrality, the chance of rejecting on the far side is below 1e-15. */
  private static final double ONE_TAIL = 8;

  /** Enough terms of the series up to that noncentrality, whose Poisson mean is 32. */
  private static final int TERMS = 120;

  /** A difference between subgroups keeps the two-sided test of no difference. */
  public static RejectionRule of(Analysis analysis, String term) {
    return new RejectionRule(
        term.startsWith("difference:") ? Hypothesis.NO_EFFECT : analysis.hypothesis(),
        analysis.level());
  }

  public boolean oneSided() {
    return hypothesis.alternative() != Alternative.TWO_SIDED;
  }

  /** Whether it is anything but the two-sided test of no effect. */
  public boolean hasMargin() {
    return !hypothesis.equals(Hypothesis.NO_EFFECT);
  }

  public double alpha() {
    return (1 - level) / (oneSided() ? 2 : 1);
  }

  /** −1 if the alternative lies below the null value, and otherwise 1. */
  public double direction() {
    return hypothesis.alternative() == Alternative.LESS ? -1 : 1;
  }

  /**
   * How far a value lies beyond the null value. Under a one-sided test it is negative on the wrong
   * side.
   */
  public double distance(double value) {
    return direction() * (value - hypothesis.nullValue());
  }

  /**
   * By the noncentral t distribution, at a distance in standard errors. The difference of its two
   * tails is a series like that of their sum, in the half-integer terms.
   */
  public double power(double shift, double df) {
    double both = Distributions.power(shift, df, 1 - level);
    if (!oneSided()) {
      return both;
    }
    if (Math.abs(shift) > ONE_TAIL) {
      return shift > 0 ? both : 0;
    }
    double critical = Distributions.critical(level, df);
    if (Double.isInfinite(df)) {
      return Erf.erfc((critical - shift) / Math.sqrt(2)) / 2;
    }
    double mean = shift * shift / 2;
    double weight = shift / Math.sqrt(2) * Math.exp(-mean - Gamma.logGamma(1.5));
    double excess = 0;
    for (int j = 0; j < TERMS && (j < mean || Math.abs(weight) > Math.ulp(1.0)); j++) {
      excess += weight * Beta.regularizedBeta(df / (df + critical * critical), df / 2, j + 1);
      weight *= mean / (j + 1.5);
    }
    return Math.max(0, (both + excess) / 2);
  }
}
