package org.ctwedge.internal.structure;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.model.RandomIntervention;

/** The parameters of a covariance, over σ². It is linear in all of them but the decay. */
public enum CovarianceParameter {
  /** θ. */
  PROCESS,
  /** θ times a change in r or, in continuous time, in −λ. */
  DECAY,
  INTERCEPT,
  INTERVENTION,
  /** The covariance of the intercept and the intervention effect. */
  CROSS,
  /** ψ², which comes last. */
  PERSON;

  private static final double STEP = 1e-6;

  /** Those of a structure. Without a process variance, the decay has no effect. */
  public static List<CovarianceParameter> of(CorrelationStructure structure, Covariance at) {
    List<CovarianceParameter> present = new ArrayList<>();
    for (CovarianceParameter parameter : values()) {
      boolean has =
          switch (parameter) {
            case PROCESS -> structure.correlation().hasProcess();
            case DECAY -> structure.correlation().decays() && at.theta() > 0;
            case INTERCEPT -> structure.correlation().hasIntercept();
            case INTERVENTION -> structure.random() != RandomIntervention.NONE;
            case CROSS -> structure.random() == RandomIntervention.CORRELATED;
            case PERSON -> structure.cohort();
          };
      if (has) {
        present.add(parameter);
      }
    }
    return present;
  }

  /** The derivative of this parameter by one coordinate of a box. */
  public double slope(ParameterBounds box, double[] x, int coordinate, boolean continuous) {
    double[] moved = x.clone();
    double step = x[coordinate] + STEP > box.upper()[coordinate] ? -STEP : STEP;
    moved[coordinate] += step;
    Covariance from = box.covariance(x);
    Covariance to = box.covariance(moved);
    double change =
        switch (this) {
          case PROCESS -> to.theta() - from.theta();
          case DECAY ->
              from.theta() * (continuous ? from.lambda() - to.lambda() : to.r() - from.r());
          case INTERCEPT -> to.intercept() - from.intercept();
          case INTERVENTION -> to.intervention() - from.intervention();
          case CROSS -> to.cross() - from.cross();
          case PERSON -> to.person() - from.person();
        };
    return change / step;
  }
}
