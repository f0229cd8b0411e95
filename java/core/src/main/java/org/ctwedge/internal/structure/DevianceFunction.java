package org.ctwedge.internal.structure;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A deviance as a function of the covariance alone. An instance is one thread's workspace. */
public interface DevianceFunction {
  /** Infinity where it cannot be computed. */
  double deviance(Covariance covariance);

  /**
   * A cheaper deviance whose value and gradient equal this one's at a covariance, or this one if it
   * is cheap already.
   */
  default DevianceFunction approximation(Covariance at) {
    return this;
  }

  /**
   * A quick estimate of the best θ at each rate of decay λ, for a model with no other variance.
   * Null if there is none, or if the deviance is too cheap to need one.
   *
   * @param pilot any plausible covariance
   */
  default @Nullable DoubleUnaryOperator processVariances(Covariance pilot) {
    return null;
  }

  /** How often it has been asked. */
  int evaluations();
}
