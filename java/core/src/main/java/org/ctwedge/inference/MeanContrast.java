package org.ctwedge.inference;

import java.util.Locale;
import org.ctwedge.fit.Fit;
import org.ctwedge.model.Family;

/** The four rows that a pair of standardised means gives. */
enum MeanContrast {
  CONTROL,
  TREATED,
  DIFFERENCE,
  RATIO;

  /** Its value, and its derivatives by the mean under control and under intervention. */
  record Value(double estimate, double byControl, double byTreated) {}

  static MeanContrast named(String term) {
    String bare = term.replaceFirst("^" + MeanPair.RESTRICTED_MEAN, "").replaceFirst("(?s):.*", "");
    return valueOf(bare.toUpperCase(Locale.ROOT));
  }

  Value of(Fit fit, double control, double treated) {
    return switch (this) {
      case CONTROL -> new Value(control, 1, 0);
      case TREATED -> new Value(treated, 0, 1);
      case DIFFERENCE -> new Value(treated - control, -1, 1);
      case RATIO -> ratio(fit, control, treated);
    };
  }

  private static Value ratio(Fit fit, double control, double treated) {
    double logOfBase = LogOutcome.logOfBase(fit);
    if (!Double.isNaN(logOfBase)) {
      double ratio = Math.exp(logOfBase * (treated - control));
      return new Value(ratio, -logOfBase * ratio, logOfBase * ratio);
    }
    return control > 0 && treated > 0 && !LogOutcome.lacksTrueZero(fit)
        ? new Value(treated / control, -treated / control / control, 1 / control)
        : new Value(Double.NaN, Double.NaN, Double.NaN);
  }

  Estimate.Kind kind(Estimate.Kind ofMean) {
    return switch (this) {
      case CONTROL, TREATED -> ofMean;
      case DIFFERENCE -> Estimate.Kind.DIFFERENCE;
      case RATIO -> Estimate.Kind.RATIO;
    };
  }

  Hypothesis hypothesis(MarginOptions options) {
    return switch (this) {
      case CONTROL, TREATED -> Hypothesis.NO_EFFECT;
      case DIFFERENCE -> options.difference();
      case RATIO -> options.ratio();
    };
  }

  /** What the row holds, such as "marginal risk difference". */
  String measure(Fit fit) {
    boolean contrast = this == DIFFERENCE || this == RATIO;
    if (!Double.isNaN(LogOutcome.logOfBase(fit))) {
      return this == RATIO
          ? EffectScale.GEOMETRIC
          : (contrast ? "difference in mean " : "mean ") + fit.trial().outcomeName();
    }
    if (fit.trial().hasFollowUp()) {
      return measure(fit.trial().causes().size() > 1 ? "cumulative incidence" : "marginal risk");
    }
    return measure(fit.model().family());
  }

  String measure(Family family) {
    if (family.continuous()) {
      return this == DIFFERENCE || this == RATIO ? this + " of means" : "mean";
    }
    return measure("marginal " + (family.ordered() ? "probability" : family.meanWord()));
  }

  String measure(String mean) {
    return this == DIFFERENCE || this == RATIO ? mean + " " + this : mean;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
