package org.ctwedge.model;

import java.util.List;
import java.util.Locale;
import org.ctwedge.internal.support.Choices;

/** The kind of outcome. */
public enum Family {
  /** Continuous. */
  GAUSSIAN,
  /** Zeros and ones, or events out of trials. */
  BINOMIAL,
  /** Counts. */
  POISSON;

  /** Reads the name that R and the command line use. */
  public static Family parse(String text) {
    return Choices.parse("family", text, values());
  }

  /** The links that it takes, the default first. */
  public List<Link> links() {
    return switch (this) {
      case GAUSSIAN -> List.of(Link.IDENTITY);
      case BINOMIAL -> List.of(Link.LOGIT, Link.LOG, Link.IDENTITY);
      case POISSON -> List.of(Link.LOG);
    };
  }

  /** The variance function v(μ). */
  public double variance(double mean) {
    return switch (this) {
      case GAUSSIAN -> 1;
      case BINOMIAL -> mean * (1 - mean);
      case POISSON -> mean;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
