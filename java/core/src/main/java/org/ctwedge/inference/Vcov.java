package org.ctwedge.inference;

import java.util.Locale;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.support.OptionValueParser;
import org.ctwedge.internal.variance.VarianceEstimator;
import org.ctwedge.model.Model;

/** An estimator of the variance of the fixed effects. All but MODEL and KR are cluster-robust. */
public enum Vcov {
  /** σ²B⁻¹, which trusts the correlation structure. */
  MODEL,
  /** Liang and Zeger's sandwich. */
  CR0,
  /** CR0 times I/(I − 1). */
  CR1,
  /** Bell and McCaffrey's, as in clubSandwich. */
  CR2,
  /** Mancl and DeRouen's. */
  CR3,
  /** Kauermann and Carroll's. */
  KC,
  /** Fay and Graubard's. */
  FG,
  /** Morel, Bokossa and Neerchal's, which adds a part of the model-based variance to CR0. */
  MBN,
  /** From a full refit without each cluster, so it allows for the estimated variances too. */
  JACKKNIFE,
  /** Kenward and Roger's: the model-based variance, allowing for the estimated covariance. */
  KR;

  /** The estimators that are formulas in the working model's cluster sums, and need no refit. */
  public static Vcov[] closedForms() {
    return new Vcov[] {MODEL, CR0, CR1, CR2, CR3, KC, FG, MBN};
  }

  /**
   * The estimator that is used unless another is named: CR3, or the jackknife in the mixed model of
   * a binary cohort. There CR3 is too small, since it takes the variance between participants as
   * known.
   */
  public static Vcov defaultFor(Model model, boolean cohort) {
    return cohort && model.conditional() && !model.family().counts() ? JACKKNIFE : CR3;
  }

  public static Vcov defaultFor(Fit fit) {
    return defaultFor(fit.model(), fit.trial().cohort());
  }

  /** The estimators that a fit has at almost no cost, for a front end to compute in advance. */
  public static Vcov[] usualFor(Fit fit) {
    return !FittedModel.of(fit).weighted()
        ? new Vcov[] {MODEL, CR0, CR1, CR3}
        : new Vcov[] {CR0, CR1, CR3};
  }

  /** Whether it stays valid under a misspecified correlation structure. */
  public boolean robust() {
    return this != MODEL && this != KR;
  }

  /** Whether it has no value for a term that rests on one cluster. */
  boolean leavesOut() {
    return this == JACKKNIFE || (robust() && VarianceEstimator.of(this).leavesOut());
  }

  /** Reads the name that R and the command line use. */
  public static Vcov parse(String text) {
    return OptionValueParser.parse("vcov", text, values());
  }

  @Override
  public String toString() {
    return this == MODEL || this == JACKKNIFE ? name().toLowerCase(Locale.ROOT) : name();
  }
}
