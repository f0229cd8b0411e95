package org.ctwedge.internal.structure;

/** A deviance as a function of the covariance alone. An instance is one thread's workspace. */
public interface Objective {
  /** Infinity where it cannot be computed. */
  double deviance(Covariance covariance);

  /** How often it has been asked. */
  int evaluations();
}
