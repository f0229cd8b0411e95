package org.ctwedge.simulation;

import org.ctwedge.InputException;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.table.Numbers;

/**
 * The kind of outcome that a scenario has.
 *
 * @param link the scale on which the scenario's trend and effect add up
 * @param baseline the mean, risk or rate under control where the trend is 0. It is the average over
 *     clusters if the variation is given by an ICC, and that of the median cluster if by a standard
 *     deviation.
 * @param exposure the time for which each person's events are counted, in the rate's units
 */
public record Endpoint(Family family, Link link, double baseline, double exposure) {
  /** A continuous outcome whose mean is 0. */
  public static final Endpoint CONTINUOUS = new Endpoint(Family.GAUSSIAN, Link.IDENTITY, 0, 1);

  public Endpoint {
    if (!family.links().contains(link)) {
      throw new InputException(
          "'link' is '" + link + "'. The family '" + family + "' takes: " + family.links() + ".");
    }
    requireMean(family, "baseline", baseline);
    Variation.require(
        "exposure", exposure, exposure > 0 && Double.isFinite(exposure), "a number above 0");
    Variation.require(
        "exposure",
        exposure,
        exposure == 1 || family == Family.POISSON,
        "it only with the family 'poisson', where it is each person's time at risk");
  }

  /** A binary outcome, with effects as log odds ratios. */
  public static Endpoint binary(double risk) {
    return new Endpoint(Family.BINOMIAL, Link.LOGIT, risk, 1);
  }

  /** A count, with effects as log rate ratios. */
  public static Endpoint count(double rate, double exposure) {
    return new Endpoint(Family.POISSON, Link.LOG, rate, exposure);
  }

  /** The effect that takes the baseline to this mean, risk or rate. */
  public double effectOf(double treated) {
    requireMean(family, family == Family.POISSON ? "rates" : "risks", treated);
    return link.of(treated) - link.of(baseline);
  }

  private static void requireMean(Family family, String name, double mean) {
    String range =
        switch (family) {
          case GAUSSIAN -> Double.isFinite(mean) ? "" : "a finite mean";
          case BINOMIAL -> mean > 0 && mean < 1 ? "" : "a risk above 0 and below 1, such as 0.08";
          case POISSON -> mean > 0 && Double.isFinite(mean) ? "" : "a rate above 0";
        };
    if (!range.isEmpty()) {
      throw new InputException(
          "'" + name + "' has " + Numbers.text(mean) + ". Give " + range + ".");
    }
  }
}
