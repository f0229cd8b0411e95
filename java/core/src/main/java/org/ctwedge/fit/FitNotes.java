package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.Overdispersion;
import org.ctwedge.internal.rows.OutcomeCoding;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.InformationScale;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.table.Prose;
import org.ctwedge.trial.Trial;

/** What a user should be told about how a fit ended. */
final class FitNotes {
  private FitNotes() {}

  /** The boundaries on which the optimum lies. */
  static List<Note> edges(FittedModel fit) {
    Covariance at = fit.covariance();
    List<Note> notes = new ArrayList<>();
    for (String edge : edgesOfCovariance(fit)) {
      notes.add(
          Note.info(
                  "boundary",
                  Subject.CORRELATION,
                  "Boundary fit: " + edge + ". The estimate of the effect is valid.")
              .forReader());
    }
    notes.addAll(decayLimit(fit));
    if (fit.family().theta() == Double.POSITIVE_INFINITY) {
      notes.add(
          Note.info(
                  "theta_infinite",
                  Subject.MODEL,
                  "Boundary fit: the counts vary no more than Poisson counts, so theta is infinite and this is the Poisson model. The estimate of the effect is valid.")
              .forReader());
    }
    double largest =
        Math.max(Math.max(at.theta(), at.person()), Math.max(at.intercept(), at.intervention()));
    // The deviance is so flat near the largest variance that the search may stop a little short.
    if (fit.strained()) {
      notes.add(
          Note.warn(
              "laplace_unreliable",
              Subject.MODEL,
              "The random effects are very large on the link scale, and poorly determined. Laplace's approximation breaks down there, as it does when events are few and each effect rests on a handful of outcomes, and the estimate is likely to be far too large. Use approach 'gee'."));
    } else if (largest >= InformationScale.LARGEST_RATIO / 10 && fit.model().family().quasi()) {
      notes.add(
          Note.info(
                  "dispersion_not_identified",
                  Subject.CORRELATION,
                  "Boundary fit: the correlation takes up all the variation between rows, so the dispersion is practically 0 and the ICC has no meaning. The estimate of the effect is valid.")
              .forReader());
    } else if (largest >= InformationScale.LARGEST_RATIO / 10) {
      notes.add(
          Note.warn(
              "no_residual_variance",
              Subject.CORRELATION,
              "Boundary fit: the residual variance is practically 0. Check that the outcome was"
                  + " measured on participants and not on clusters."));
    }
    // Nothing is called valid beside a failure, or beside an approximation that has broken down.
    if (!fit.optimum().converged()
        || (fit.model().conditional() && notes.stream().anyMatch(Note::warning))) {
      notes.removeIf(note -> !note.warning());
    }
    return notes;
  }

  private static List<Note> decayLimit(FittedModel fit) {
    Covariance at = fit.covariance();
    boolean limited =
        fit.optimum().space() instanceof CovarianceSearchSpace space
            && fit.model().correlation().continuous()
            && at.theta() > 0
            && at.lambda() >= space.extent().fastest()
            && at.lambda() < CovarianceSearchSpace.FASTEST_DECAY;
    return !limited
        ? List.of()
        : List.of(
            Note.info(
                    "frailty_decay_limit",
                    Subject.CORRELATION,
                    "Boundary fit: the CAC is "
                        + Prose.significant(at.r(), 2)
                        + ", the least that these events allow. At a faster decay each participant would have a random effect of their own, which cannot be estimated. The estimate of the effect is valid.")
                .forReader());
  }

  /**
   * Whether the trial has one period, in which every structure of periods is the exchangeable one.
   */
  static boolean exchangeable(FittedModel fit) {
    Correlation correlation = fit.model().correlation();
    return fit.rows().firstPeriod() == fit.rows().lastPeriod()
        && correlation.clustered()
        && !correlation.continuous();
  }

  private static List<String> edgesOfCovariance(FittedModel fit) {
    Covariance at = fit.covariance();
    CorrelationStructure own = fit.structure();
    if (!exchangeable(fit)) {
      return own.edges(at, fit.model().fixed());
    }
    Covariance lasting =
        new Covariance(0, 0, Math.sqrt(at.shared(false)), at.l21(), at.l22(), at.person());
    return new CorrelationStructure(Correlation.EXCH, own.random(), own.cohort())
        .edges(lasting, fit.model().fixed());
  }

  static List<Note> convergence(FittedModel fit) {
    if (fit.optimum().converged()) {
      return List.of();
    }
    Model model = fit.model();
    String further;
    if (model.family().continuous()) {
      further = "";
    } else if (model.link() != model.family().defaultLink()) {
      further =
          ", or the link '"
              + model.family().defaultLink()
              + "', whose margins (sw_margins) give the risk ratio and difference";
    } else {
      further =
          model.conditional()
              ? ", or approach 'gee'"
              : model.family().quasi()
                  ? ", or a correlation that is given by 'fixed'"
                  : ", a correlation that is given by 'fixed', or approach 'mixed'";
    }
    return List.of(
        Note.warn(
            "not_converged",
            Subject.MODEL,
            "The fit failed to reach an optimum. Try a simpler correlation structure"
                + further
                + "."));
  }

  static List<Note> identification(
      CorrelationStructure.Identified known, boolean absorbed, Trial trial) {
    if (absorbed) {
      return List.of(
          Note.warn(
              "clusters_absorbed",
              Subject.CORRELATION,
              "The covariates give each cluster a fixed effect, which leaves no ICC or CAC to estimate. Leave the cluster out of the formula to estimate them."));
    }
    if (!known.icc()) {
      return List.of(
          Note.warn(
                  "icc_not_identified",
                  Subject.CORRELATION,
                  "The ICC is not identified, since no two "
                      + trial.rowMeaning().unit()
                      + "s share a cluster-period.")
              .forReader());
    }
    // With one period and no times, every structure is the exchangeable one.
    return known.cac() || (trial.periods() == 1 && Rows.of(trial).time() == null)
        ? List.of()
        : List.of(
            Note.info(
                    "cac_not_identified",
                    Subject.CORRELATION,
                    "The CAC is not identified, since no cluster is seen at two times.")
                .forReader());
  }

  /** Where a frailty model's baseline hazard may change. */
  static List<Note> breaks(FittedModel fit) {
    if (!fit.model().family().timeToEvent() || !fit.model().conditional()) {
      return List.of();
    }
    List<String> times =
        Arrays.stream(fit.breaks()).mapToObj(time -> Prose.significant(time, 4)).toList();
    String text =
        times.isEmpty()
            ? "The baseline hazard is taken as constant over follow-up."
            : "The baseline hazard is constant between breaks at follow-up "
                + (times.size() == 1 ? "time " : "times ")
                + Prose.list(times)
                + (fit.model().breaks().isEmpty()
                    ? ", which divide the events about equally."
                    : ".");
    return List.of(Note.info("hazard_breaks", Subject.MODEL, text).forReader());
  }

  /** Which way an ordinal outcome's odds ratio points. */
  static List<Note> direction(FittedModel fit, OutcomeCoding.Meaning outcome) {
    double[] categories = fit.family().categories();
    if (categories.length == 0) {
      return List.of();
    }
    String lowest = outcome.categoryName(categories[0]);
    String highest = outcome.categoryName(categories[categories.length - 1]);
    return List.of(
        Note.info(
                "ordinal_direction",
                Subject.MODEL,
                "The categories of %s run from '%s' to '%s'. An odds ratio above 1 means a shift towards '%s' under the intervention, which is a benefit only if '%s' is the better outcome."
                    .formatted(outcome.name(), lowest, highest, highest, highest))
            .forReader());
  }

  static List<Note> dispersion(FittedModel fit) {
    Overdispersion found = Overdispersion.of(fit);
    if (!found.marked()) {
      return List.of();
    }
    boolean binary = fit.model().family().binary();
    String text =
        "The %s are overdispersed: their variance is %s times a %s model's. "
            .formatted(
                binary ? "events" : "counts",
                Prose.decimals(found.ratio(), 1),
                binary ? "binomial" : "Poisson");
    if (!binary && !fit.model().conditional()) {
      return List.of(
          Note.info(
                  "overdispersion_allowed",
                  Subject.MODEL,
                  text + "The scale parameter of GEE allows for that.")
              .forReader());
    }
    return List.of(
        Note.warn(
            "overdispersion",
            Subject.MODEL,
            text
                + "Cluster-robust standard errors allow for that. Model-based standard errors"
                + (fit.model().conditional()
                    ? ", the likelihood, the ICC and the standardised means (sw_margins) do not. "
                    : " and the ICC do not. ")
                + (binary
                    ? "Use the family 'quasibinomial' with approach 'gee'."
                    : "Use the family 'negbin', or approach 'gee'.")));
  }
}
