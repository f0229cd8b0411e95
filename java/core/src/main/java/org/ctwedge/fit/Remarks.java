package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ctwedge.Note;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.glm.Mixed;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.Extent;
import org.ctwedge.internal.structure.Structure;

/** What a user should be told about how a fit ended. */
final class Remarks {
  /** Counts are markedly overdispersed beyond this ratio, if it is also beyond chance. */
  private static final double OVERDISPERSED = 1.5;

  private static final double BEYOND_CHANCE = 4;

  private Remarks() {}

  /** The boundaries on which the optimum lies. */
  static List<Note> edges(Estimated fit) {
    Covariance at = fit.covariance();
    List<Note> notes = new ArrayList<>();
    for (String edge : fit.structure().edges(at, fit.model().fixed())) {
      notes.add(Note.info("Boundary fit: " + edge + ". The estimate of the effect is valid."));
    }
    double largest =
        Math.max(Math.max(at.theta(), at.person()), Math.max(at.intercept(), at.intervention()));
    // The deviance is so flat near the largest variance that the search may stop a little short.
    if (fit.strained()) {
      notes.add(
          Note.warn(
              "The random effects are very large on the link scale, and poorly determined. Laplace's approximation breaks down there, as it does when events are few and each effect rests on a handful of outcomes, and the estimate is likely to be far too large. Use approach 'gee'."));
    } else if (largest >= Extent.LARGEST_RATIO / 10) {
      notes.add(
          Note.warn(
              "Boundary fit: the residual variance is practically 0. Check that the outcome was"
                  + " measured on people and not on clusters."));
    }
    // Nothing is called valid beside a failure, or beside an approximation that has broken down.
    if (!fit.optimum().converged()
        || (fit.model().conditional() && notes.stream().anyMatch(Note::warning))) {
      notes.removeIf(note -> !note.warning());
    }
    return notes;
  }

  static List<Note> convergence(Estimated fit) {
    if (fit.optimum().converged()) {
      return List.of();
    }
    return List.of(
        Note.warn(
            "The fit failed to reach an optimum. Try a simpler correlation structure"
                + (fit.model().family().continuous()
                    ? "."
                    : fit.model().conditional()
                        ? ", or approach 'gee'."
                        : ", a correlation that is given by 'fixed', or approach 'mixed'.")));
  }

  static List<Note> identification(Structure.Identified known, boolean absorbed) {
    if (absorbed) {
      return List.of(
          Note.warn(
              "The covariates give each cluster a fixed effect, which leaves no ICC or CAC to estimate. Leave the cluster out of the formula to estimate them."));
    }
    if (!known.icc()) {
      return List.of(
          Note.warn("The ICC is not identified, since no two people share a cluster-period."));
    }
    return known.cac()
        ? List.of()
        : List.of(Note.info("The CAC is not identified, since no cluster is seen at two times."));
  }

  static List<Note> optimism(Estimated fit) {
    return Mixed.optimistic(fit.model(), fit.covariance()) && !fit.strained()
        ? List.of(
            Note.info(
                "People differ much in their risk. A mixed model's standard errors, robust ones too, can then be a tenth too small. Confirm the result with approach 'gee'."))
        : List.of();
  }

  static List<Note> dispersion(Estimated fit) {
    if (!fit.model().family().counts() || !fit.optimum().converged()) {
      return List.of();
    }
    Residuals residuals = new Residuals(fit, true);
    // Under GEE the residuals hold the clusters' own variation, which the free scale does not.
    double ratio = fit.model().conditional() ? residuals.dispersion() : fit.residualVariance();
    if (!(ratio > OVERDISPERSED && residuals.excess() > BEYOND_CHANCE)) {
      return List.of();
    }
    String found =
        String.format(
            Locale.ROOT,
            "The counts are overdispersed: their variance is %.1f times a Poisson model's.",
            ratio);
    return List.of(
        fit.model().conditional()
            ? Note.warn(
                found
                    + " The model-based variance, the likelihood and the ICC assume that it is not. Use a cluster-robust variance, or approach 'gee'.")
            : Note.info(found + " GEE's free scale allows for that."));
  }
}
