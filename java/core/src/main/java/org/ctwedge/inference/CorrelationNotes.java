package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.PoissonEquivalent;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.table.Prose;
import org.ctwedge.table.RowKind;
import org.ctwedge.table.RowMeaning;

/** What must be known to read a fit's correlations and their confidence intervals. */
final class CorrelationNotes {
  /** The share of a binary outcome's variance from which its covariates notably lower its ICC. */
  private static final double EXPLAINED = 0.2;

  /** Below this many clusters, an ICC's interval by maximum likelihood covers under 93%. */
  private static final int FEW_FOR_ML = 24;

  private CorrelationNotes() {}

  static List<Note> of(Fit fit, List<Correlations.Interval> rows, boolean absorbed) {
    List<Note> notes = new ArrayList<>();
    for (Correlations.Interval row : rows) {
      if (row.confLow() == 0 && row.confHigh() == 1) {
        notes.add(
            info(
                "correlation_not_identified",
                "'"
                    + row.parameter()
                    + "' is not identified: the data allow every value from 0 to 1."
                    + " Plan with a range of values."));
      }
    }
    if (absorbed) {
      notes.add(
          Note.warn(
              "clusters_absorbed",
              Subject.CORRELATION,
              "Fixed cluster effects leave no ICC or CAC to estimate. Leave the cluster out of the formula."));
    }
    notes.addAll(method(FittedModel.of(fit)));
    if (fit.model().method() == Method.PQL && !fit.model().fixed().any()) {
      notes.add(
          info(
                  "icc_interval_approximate",
                  "Pseudo-likelihood gives these intervals from its working linear model, so they are approximate.")
              .forReader());
    }
    Correlations.Interval icc = rows.get(0);
    if (fit.model().family().counts() && icc.estimate() > 0) {
      notes.addAll(exposure(fit, icc.estimate()));
    }
    if (FittedModel.of(fit).strained()) {
      notes.add(
          Note.warn(
              "laplace_unreliable",
              Subject.CORRELATION,
              "There are no confidence intervals, since Laplace's approximation has broken down. Use approach 'gee'."));
    }
    int clusters = fit.trial().clusters().size();
    if (fit.model().method() == Method.ML
        && clusters < FEW_FOR_ML
        && !Double.isNaN(icc.confHigh())) {
      notes.add(
          info(
                  "icc_interval_low",
                  "With "
                      + clusters
                      + " clusters, maximum likelihood tends to underestimate the ICC, and its 95%"
                      + " confidence interval can cover the true value in as few as 91% of trials,"
                      + " mostly by lying too low."
                      + ((fit.trial().cohort() && fit.model().conditional())
                              || fit.model().family().hasParameters()
                          ? ""
                          : " A fit by REML comes closer to 95%."))
              .forReader());
    }
    return notes;
  }

  private static List<Note> method(FittedModel fit) {
    Model model = fit.model();
    if (model.fixed().any()) {
      return List.of(
          info(
              "correlation_fixed",
              "There are no intervals, since 'fixed' holds "
                  + model.fixed()
                  + ". Leave it out to estimate them."));
    }
    if (!model.correlation().clustered()) {
      return List.of(
          info(
              "icc_assumed_zero",
              "The correlation '"
                  + model.correlation()
                  + "' assumes an ICC of 0. Fit another structure to estimate it."));
    }
    if (model.conditional() && fit.family().correlatesOnLinkScale()) {
      return List.of(
          info(
                  "icc_latent",
                  "The correlations are those of "
                      + (model.family().ordered()
                          ? "the latent logistic variable behind the categories."
                          : "the logarithm of the cumulative hazard at the event."))
              .forReader());
    }
    if (model.conditional()) {
      String scales =
          "Rows that end in _link are on the "
              + model.link()
              + " scale. The others are the outcome's own, at its observed mean";
      return List.of(
          risksSpread(fit)
              ? info(
                      "icc_at_mean_risk",
                      scales
                          + ". The covariates spread the risks widely, so that ICC is higher than the one among all participants. To plan, make a scenario from this fit (sw_as_scenario), or take the ICC of a fit with approach 'gee'.")
                  .forReader()
              : info("icc_link_scale", scales + ", and are the ones to plan with."));
    }
    return model.family().continuous()
        ? List.of()
        : List.of(
            info(
                    "icc_interval_approximate",
                    "GEE has no likelihood, so these intervals come from its working linear model and are approximate.")
                .forReader());
  }

  private static boolean risksSpread(FittedModel fit) {
    Rows rows = fit.rows();
    if (!fit.model().family().binary() || rows.covariates().isEmpty()) {
      return false;
    }
    double[] risks = new Residuals(fit, false).means();
    double sum = 0;
    double squares = 0;
    for (int row = 0; row < risks.length; row++) {
      sum += rows.weight(row) * risks[row];
      squares += rows.weight(row) * risks[row] * risks[row];
    }
    double people = rows.people(0, risks.length);
    double mean = sum / people;
    return squares / people - mean * mean > EXPLAINED * mean * (1 - mean);
  }

  private static List<Note> exposure(Fit fit, double icc) {
    RowMeaning rows = fit.trial().rowMeaning();
    boolean totals = rows.kind() == RowKind.TOTAL;
    if (rows.exposure().isEmpty() && !totals) {
      return List.of();
    }
    String text =
        totals
            ? "The rows are totals, so this ICC is that of two totals, and far above that of two"
                + " participants."
            : "The ICC of a count grows with its exposure.";
    if (!rows.exposure().isEmpty()) {
      text +=
          " It refers to the mean exposure of a row, "
              + Prose.significant(rows.meanExposure(), 3)
              + " ('"
              + rows.exposure()
              + "').";
      text += fit.model().family().hasTheta() ? "" : perUnit(FittedModel.of(fit), rows, icc);
    }
    return List.of(
        new Note(totals, text, "icc_exposure", Subject.CORRELATION, Note.Audience.READER));
  }

  /** The odds of a Poisson count's ICC are proportional to its exposure. */
  private static String perUnit(FittedModel fit, RowMeaning meaning, double icc) {
    boolean totals = meaning.kind() == RowKind.TOTAL;
    double odds = icc / (1 - icc);
    String cac = "";
    if (totals && !fit.model().conditional()) {
      // Between totals, GEE's free scale takes up variation that their participants share.
      double scale = fit.residualVariance();
      PoissonEquivalent own =
          PoissonEquivalent.of(
              scale * odds, fit.covariance().cac(false), scale, fit.problem().extent().perCell());
      odds = own.shared();
      cac = ", with a CAC of " + Prose.significant(own.cac(), 2);
    }
    odds /= meaning.meanExposure();
    return " For one unit of exposure it is about "
        + Prose.significant(odds / (1 + odds), 2)
        + cac
        + (totals ? ". That is the participants' ICC if each has an exposure of 1." : ".");
  }

  private static Note info(String code, String text) {
    return Note.info(code, Subject.CORRELATION, text);
  }
}
