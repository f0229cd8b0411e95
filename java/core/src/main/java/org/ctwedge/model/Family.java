package org.ctwedge.model;

import java.util.List;
import java.util.Locale;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.OutcomeSupport;
import org.ctwedge.internal.support.OptionValueParser;

/** The distribution of the outcome. Ask a family for the fact that you need, not for its name. */
public enum Family implements OutcomeFamily.Name {
  /** Continuous. */
  GAUSSIAN,
  /** Zeros and ones, or events out of trials. */
  BINOMIAL,
  /** Counts. */
  POISSON,
  /** Counts with the variance μ + μ²/θ, where θ is estimated. */
  NEGBIN,
  /** As binomial, with a dispersion between rows. By GEE only. */
  QUASIBINOMIAL,
  /** As Poisson, for any outcome from 0. By GEE only. */
  QUASIPOISSON,
  /** Three or more ordered categories, by the cumulative logit. */
  ORDINAL,
  /**
   * A time to an event: a frailty model with a piecewise constant hazard, or by GEE a Cox model.
   */
  SURVIVAL;

  @SuppressWarnings("ImmutableEnumChecker") // Every family is immutable.
  private final OutcomeFamily distribution = OutcomeFamily.of(this);

  @SuppressWarnings("ImmutableEnumChecker") // The list cannot be changed.
  private final List<Link> links =
      distribution.links().stream().map(link -> Link.parse(link.label())).toList();

  /** Reads the name that R and the command line use. */
  public static Family parse(String text) {
    return OptionValueParser.parse("family", text, values());
  }

  /** The first family whose default is this link, or else the first that takes it. */
  public static Family usualFor(Link link) {
    List<Family> takers =
        List.of(values()).stream().filter(one -> one.links().contains(link)).toList();
    return takers.stream()
        .filter(one -> one.defaultLink() == link)
        .findFirst()
        .orElse(takers.get(0));
  }

  /** The links that it takes, the default first. */
  public List<Link> links() {
    return links;
  }

  public Link defaultLink() {
    return links().get(0);
  }

  /** Whether a link is the canonical one, under which the observed information is the expected. */
  public boolean canonical(Link link) {
    return distribution.canonical(LinkFunction.of(link));
  }

  /** Whether the outcome is a measurement, with a linear model and a residual variance. */
  public boolean continuous() {
    return distribution.support() == OutcomeSupport.CONTINUOUS;
  }

  /** Whether the outcome is 0 or 1, or events out of trials, so that its mean is a risk. */
  public boolean binary() {
    return distribution.support() == OutcomeSupport.BINARY;
  }

  /** Whether the outcome is a count, so that its mean is a rate for a unit of exposure. */
  public boolean counts() {
    return distribution.support() == OutcomeSupport.COUNT;
  }

  /** Whether the outcome is one of three or more ordered categories. */
  public boolean ordered() {
    return distribution.support() == OutcomeSupport.ORDINAL;
  }

  /** Whether the outcome is a time to an event, so that an effect is a log hazard ratio. */
  public boolean timeToEvent() {
    return distribution.support() == OutcomeSupport.TIME_TO_EVENT;
  }

  /** Whether its only ICC is that of a latent variable, on the link scale. */
  public boolean correlatesOnLinkScale() {
    return distribution.correlatesOnLinkScale();
  }

  /** Whether the outcome is one of a few categories, so that it says little about a participant. */
  public boolean categorical() {
    return binary() || ordered();
  }

  /** Whether an approach can fit it under any correlation but independence. */
  public boolean takesCorrelation(Approach approach) {
    return approach == Approach.MIXED || !(ordered() || timeToEvent());
  }

  /** The kind of outcome: "continuous", "binary" or "count". */
  public String outcomeWord() {
    return distribution.support().outcomeWord;
  }

  /** What its mean is called: "mean", "risk" or "rate". */
  public String meanWord() {
    return distribution.support().meanWord;
  }

  /** Whether a mean lies strictly inside its range. */
  public boolean admitsMean(double mean) {
    return distribution.support().admitsMean(mean);
  }

  /** That range in words, such as "a rate above 0". */
  public String meanRange() {
    return distribution.support().meanRange;
  }

  /** The first format of stored files that has this family. */
  public int firstFormat() {
    return distribution.firstFormat();
  }

  /** Whether it states only a mean and a variance, and so is fitted by GEE only. */
  public boolean quasi() {
    return distribution.quasi();
  }

  /** Whether a fit estimates θ in the variance μ + μ²/θ. */
  public boolean hasTheta() {
    return counts() && hasParameters();
  }

  /** Whether a fit estimates θ or cut points, beside the coefficients and the variances. */
  public boolean hasParameters() {
    return ordered() || distribution.parameters().length > 0;
  }

  /** As a menu offers it, such as "count (negative binomial)". */
  public String description() {
    return distribution.description();
  }

  /**
   * The variance function v(μ).
   *
   * @throws IllegalStateException if it depends on parameters that only a fit has
   */
  public double variance(double mean) {
    if (hasParameters()) {
      throw new IllegalStateException("The variance of the family " + this + " depends on a fit");
    }
    return distribution.variance(mean);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
