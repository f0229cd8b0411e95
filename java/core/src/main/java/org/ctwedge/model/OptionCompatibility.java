package org.ctwedge.model;

import java.util.stream.Collectors;
import org.ctwedge.InputException;

/** Refuses, by name, the options of a model that do not go together. */
final class OptionCompatibility {
  private OptionCompatibility() {}

  static void check(Correlation correlation, RandomIntervention random, Fixed fixed) {
    if (random == RandomIntervention.CORRELATED
        && correlation.clustered()
        && !correlation.hasIntercept()) {
      throw new InputException(
          "A correlated random intervention effect needs a cluster intercept, which '"
              + correlation
              + "' does not have. Use random intervention 'independent', or correlation 'exch' or"
              + " 'ne'.");
    }
    if (!correlation.clustered() && (random != RandomIntervention.NONE || fixed.any())) {
      throw new InputException(
          "The correlation '"
              + correlation
              + "' has no random effects and nothing to hold. Leave out '"
              + (fixed.any() ? "fixed" : "random intervention")
              + "', or choose another correlation.");
    }
    if (fixed.has("cac") && !correlation.hasProcess() && fixed.get("cac") != 1) {
      throw new InputException(
          "Under '"
              + correlation
              + "' the CAC is 1. Leave cac out of 'fixed', or use 'ne' or 'dtd'.");
    }
    if (fixed.any() && random == RandomIntervention.CORRELATED) {
      throw new InputException(
          "'fixed' does not go with a correlated random intervention effect. Use random intervention 'independent'.");
    }
    if (fixed.has("icc_treated")
        && (random == RandomIntervention.NONE || !(fixed.get("icc_treated") >= fixed.get("icc")))) {
      throw new InputException(
          "'fixed' can hold icc_treated only with random intervention 'independent', and with an icc that is no larger. Add those, or leave it out.");
    }
  }

  static void check(
      Correlation correlation, ClusterEffects clusters, Family family, Approach approach) {
    if (correlation.clustered() && clusters == ClusterEffects.FIXED) {
      throw new InputException(
          "Fixed cluster effects take the place of the correlation '"
              + correlation
              + "'. Leave out 'correlation' or use 'independence', or leave out 'cluster_effects'.");
    }
    if (correlation.clustered() && !family.takesCorrelation(approach)) {
      throw new InputException(
          "A marginal model of the family '"
              + family
              + "' is fitted under working independence only, and the correlation is '"
              + correlation
              + "'. Leave out 'correlation' or use 'independence', or use approach 'mixed'.");
    }
  }

  static void check(Family family, Link link, Approach approach, Method method, Fixed fixed) {
    if (!family.links().contains(link)) {
      throw new InputException(
          "The family '"
              + family
              + "' does not take the link '"
              + link
              + "'. Use "
              + family.links().stream().map(Link::toString).collect(Collectors.joining(" or "))
              + ".");
    }
    if (approach == Approach.MIXED) {
      checkMixed(family, link, method);
    } else if (method != Method.REML) {
      throw new InputException(
          "GEE has no likelihood to maximise, and finds its working correlation by REML. Leave out 'method', or use approach 'mixed'.");
    }
    if (fixed.has("icc_link") && (family.continuous() || approach == Approach.GEE)) {
      throw new InputException(
          "'fixed' can hold icc_link only in a mixed model of a binary or count outcome. Use icc.");
    }
  }

  private static void checkMixed(Family family, Link link, Method method) {
    if (family.quasi()) {
      throw new InputException(
          "The family '"
              + family
              + "' has no likelihood, so it has no mixed model. Set approach = \"gee\""
              + (family.counts() ? ", or use the family 'negbin'." : "."));
    }
    if (family.hasParameters() && method != Method.ML) {
      throw new InputException(
          "A mixed model of the family '"
              + family
              + "' is fitted by maximum likelihood only, and the method is '"
              + method
              + "'. Leave out 'method'.");
    }
    if (family.continuous() && method == Method.PQL) {
      throw new InputException(
          "For a continuous outcome, pseudo-likelihood is the same as REML. Use method 'reml'.");
    }
    if (family.binary() && link.additive() && method != Method.PQL) {
      throw new InputException(
          "A mixed model takes the link '"
              + link
              + "' only by pseudo-likelihood, since normal random effects would carry risks outside 0 to 1. Use method 'pql' or approach 'gee', or fit the logit link and take the risk difference from its margins (sw_margins).");
    }
  }
}
