package org.ctwedge.internal.structure;

/** The covariances that are searched, as a box of coordinates. */
public sealed interface ParameterBounds permits CovarianceSearchSpace, FixedCorrelationSpace {
  double[] lower();

  double[] upper();

  Covariance covariance(double[] x);

  /** The number of parameters that are estimated. */
  default int dimension() {
    return lower().length;
  }
}
