package org.ctwedge.internal.family;

import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.CombinatoricsUtils;

/** Logarithms that the discrete families share. */
final class LogTerms {
  private LogTerms() {}

  /** log(count!), exactly as far as a long holds the factorial. */
  static double factorial(double count) {
    return count < 20.5
        ? Math.log((double) CombinatoricsUtils.factorial((int) Math.rint(count)))
        : Gamma.logGamma(Math.rint(count) + 1);
  }

  /** observed · log(observed/expected), which is 0 if nothing was observed. */
  static double entropy(double observed, double expected) {
    return observed == 0 ? 0 : observed * Math.log(observed / expected);
  }
}
