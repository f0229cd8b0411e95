package org.ctwedge.model;

import java.util.List;
import java.util.Locale;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.Support;
import org.ctwedge.internal.support.Choices;

/** The distribution of the outcome. Ask a family for the fact that you need, not for its name. */
public enum Family implements OutcomeFamily.Name {
  /** Continuous. */
  GAUSSIAN,
  /** Zeros and ones, or events out of trials. */
  BINOMIAL,
  /** Counts. */
  POISSON;

  @SuppressWarnings("ImmutableEnumChecker") // Every family is immutable.
  private final OutcomeFamily distribution = OutcomeFamily.of(this);

  @SuppressWarnings("ImmutableEnumChecker") // The list cannot be changed.
  private final List<Link> links =
      distribution.links().stream().map(link -> Link.parse(link.label())).toList();

  /** Reads the name that R and the command line use. */
  public static Family parse(String text) {
    return Choices.parse("family", text, values());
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
    return distribution.support() == Support.CONTINUOUS;
  }

  /** Whether the outcome is 0 or 1, or events out of trials, so that its mean is a risk. */
  public boolean binary() {
    return distribution.support() == Support.BINARY;
  }

  /** Whether the outcome is a count, so that its mean is a rate for a unit of exposure. */
  public boolean counts() {
    return distribution.support() == Support.COUNT;
  }

  /** Whether the outcome is one of three or more ordered categories. */
  public boolean ordered() {
    return distribution.support() == Support.ORDINAL;
  }

  /** Whether the outcome is one of a few categories, so that it says little about a participant. */
  public boolean categorical() {
    return binary() || ordered();
  }

  /** Whether an approach can fit it under any correlation but independence. */
  public boolean takesCorrelation(Approach approach) {
    return approach == Approach.MIXED || !ordered();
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

  /** The variance function v(μ). */
  public double variance(double mean) {
    return distribution.variance(mean);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
