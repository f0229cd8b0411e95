package org.ctwedge.internal.structure;

/**
 * The covariance within a cluster, over σ², in the one form that serves all four structures: a
 * Markov process plus a random intercept and a random intervention effect.
 *
 * @param theta θ, the variance of the process
 * @param lambda λ = −log r, its rate of decay; infinite under NE
 * @param l11 with l21 and l22, the lower Cholesky factor Λ of the covariance of the two effects
 * @param person ψ², the variance of a person's own intercept in a cohort
 */
public record Covariance(
    double theta, double lambda, double l11, double l21, double l22, double person) {
  /** No correlation: least squares. */
  public static final Covariance INDEPENDENT = new Covariance(0, 0, 0, 0, 0);

  /** For people who are seen once. */
  public Covariance(double theta, double lambda, double l11, double l21, double l22) {
    this(theta, lambda, l11, l21, l22, 0);
  }

  public Covariance withPerson(double variance) {
    return new Covariance(theta, lambda, l11, l21, l22, variance);
  }

  public double intercept() {
    return l11 * l11;
  }

  public double intervention() {
    return l21 * l21 + l22 * l22;
  }

  /** The covariance of the intercept and the intervention effect. */
  public double cross() {
    return l11 * l21;
  }

  public double r() {
    return Math.exp(-lambda);
  }

  /** φ = r^gap. */
  public double phi(double gap) {
    return gap == 0 ? 1 : Math.exp(-lambda * gap);
  }

  /** 1 − φ. */
  public double loss(double gap) {
    return gap == 0 ? 0 : -Math.expm1(-lambda * gap);
  }

  /** The variance of the cluster-level effects for a person under either condition. */
  public double lasting(boolean treated) {
    return treated ? (l11 + l21) * (l11 + l21) + l22 * l22 : intercept();
  }

  /** The covariance of the cluster-level effects of two people, each under either condition. */
  public double lasting(boolean first, boolean second) {
    return first == second ? lasting(first) : intercept() + cross();
  }

  /** The variance that two people at one moment share. */
  public double shared(boolean treated) {
    return lasting(treated) + theta;
  }

  /** The part of it that is left a period later. */
  public double lagged(boolean treated) {
    return lasting(treated) + theta * r();
  }

  /** The variance of all the random effects on one person. */
  public double total(boolean treated) {
    return shared(treated) + person;
  }

  /** That under the condition in which it is larger. */
  public double widest() {
    return Math.max(total(false), total(true));
  }

  /** In a linear model. {@link CorrelationScale} has the others. */
  public double icc(boolean treated) {
    return CorrelationScale.LINEAR.icc(this, treated);
  }

  public double cac(boolean treated) {
    return CorrelationScale.LINEAR.cac(this, treated);
  }

  public double iac() {
    return CorrelationScale.LINEAR.iac(this);
  }
}
