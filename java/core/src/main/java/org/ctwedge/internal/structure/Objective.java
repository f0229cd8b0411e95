package org.ctwedge.internal.structure;

/** A deviance as a function of the covariance alone. An instance is one thread's workspace. */
public interface Objective {
  /** Infinity where it cannot be computed. */
  double deviance(Covariance covariance);

  /**
   * A cheaper deviance whose value and gradient equal this one's at a covariance, or this one if it
   * is cheap already.
   */
  default Objective approximation(Covariance at) {
    return this;
  }

  /** How often it has been asked. */
  int evaluations();
}
