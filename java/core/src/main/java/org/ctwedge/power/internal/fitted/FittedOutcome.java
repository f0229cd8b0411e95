package org.ctwedge.power.internal.fitted;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.Overdispersion;
import org.ctwedge.internal.family.OrdinalFamily;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.glm.MarginalMoments;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.power.internal.calculation.TrialCounts;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.FollowUpPlan;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Prose;
import org.ctwedge.table.RowKind;

/** Gives a scenario the kind of outcome, the baseline and the correlations that a fit has. */
public final class FittedOutcome {
  /** A ratio of variances that moves a standard error by 7%. What matters less is left as it is. */
  private static final double NOTABLE = 1.15;

  /** In standard errors: once in 2000 trials. */
  private static final double BEYOND_CHANCE = 3.5;

  /** Log cumulative hazards, for risks from 1e-13 to 1 − 2e-9. */
  private static final double LOWEST_LOG_HAZARD = -30;

  private static final double HIGHEST_LOG_HAZARD = 3;

  private static final int DIGITS = 3;

  private final Fit fit;
  private final Model model;
  private final ObservedDesign observed;
  private final Scenario effects;
  private final FittedVariances variances;
  private final List<Note> notes;

  private FittedOutcome(Fit fit, ObservedDesign observed, Scenario effects, List<Note> notes) {
    this.fit = fit;
    this.observed = observed;
    this.effects = effects;
    this.notes = notes;
    model = fit.model();
    variances = FittedVariances.of(fit, observed, notes);
  }

  /** The scenario that is given has the fit's design and effects. */
  public static Scenario of(Fit fit, ObservedDesign observed, Scenario effects, List<Note> notes) {
    return new FittedOutcome(fit, observed, effects, notes).scenario();
  }

  private static boolean notable(double ratio) {
    return ratio > NOTABLE || ratio < 1 / NOTABLE;
  }

  private void tell(String code, String text) {
    notes.add(Note.info(code, Subject.PLANNING, text));
  }

  private Scenario scenario() {
    double each = observed.observationsEach();
    if (model.family().continuous()) {
      if (each > 1) {
        tell(
            "scenario_visit_means",
            "A participant has "
                + Prose.significant(each, DIGITS)
                + " observations in a period on average. The scenario's outcome is their mean.");
      }
      return linear(1);
    }
    if (model.family().ordered()) {
      return ordinal();
    }
    if (model.family().timeToEvent()) {
      return survival();
    }
    FittedBaseline baseline = new FittedBaseline(fit, effects);
    if (model.family().binary() && notable(each)) {
      return onLinkScale(
          baseline,
          "A participant has "
              + Prose.significant(each, DIGITS)
              + " binary outcomes in a period on average, and in a scenario only one.");
    }
    int told = notes.size();
    try {
      return model.family().binary() ? binary(baseline) : counts(baseline);
    } catch (InputException impossible) {
      notes.subList(told, notes.size()).clear();
      return onLinkScale(
          baseline,
          "No "
              + model.family().outcomeWord()
              + " scenario can have the fit's effect together with its correlations.");
    }
  }

  /** A continuous outcome, for a fit in which one observation has the information given. */
  private Scenario linear(double information) {
    FittedVariances scaled =
        variances.scaled(
            model.conditional() ? 1 : 1 / information,
            variances.residual() / (information * observed.observationsEach()));
    return effects.with(scaled.asIccs(Math.sqrt(scaled.within())));
  }

  /** The linear model in which the fit ends, which any fit has. */
  private Scenario onLinkScale(FittedBaseline baseline, String reason) {
    tell(
        "scenario_link_scale",
        reason
            + " So the scenario has a continuous outcome with the fit's precision. Its 'effect' is a "
            + fit.measure(false)
            + ", and its 'sd' holds for the "
            + model.family().meanWord()
            + "s of this trial.");
    return linear(baseline.informationEach());
  }

  private Scenario with(Variation variation, Endpoint endpoint) {
    return effects.toBuilder().variation(variation).endpoint(endpoint).build();
  }

  /** With the categories' probabilities at the mean predictor under control. */
  private Scenario ordinal() {
    FittedModel found = FittedModel.of(fit);
    double[] probabilities =
        ((OrdinalFamily) found.family())
            .probabilities(new FittedBaseline(fit, effects).meanPredictorUnderControl(), 0);
    return with(variances.asStandardDeviations(), Endpoint.ordinal(probabilities));
  }

  /**
   * Power rests on the number of events, so one risk without censoring can stand for any follow-up.
   */
  private Scenario survival() {
    Rows rows = Rows.of(fit.trial());
    double longest =
        Arrays.stream(Objects.requireNonNull(rows.followUp()).exit()).max().orElseThrow();
    Variation variation = variances.asStandardDeviations();
    DoubleFunction<Scenario> at =
        hazard ->
            with(variation, Endpoint.survival(Link.CLOGLOG.mean(hazard), FollowUpPlan.of(longest)));
    double events = Arrays.stream(rows.outcomes()).sum();
    tell(
        "scenario_no_censoring",
        "The scenario has a constant hazard, and no censoring or competing event. Its risk is the one that gives as many events as the trial had.");
    if (fit.trial().crossover() != Crossover.ENTRY) {
      tell(
          "scenario_no_crossover",
          "The fit has the crossover '"
              + fit.trial().crossover()
              + "', and the scenario keeps each participant under the condition at entry. Its power may be too high for that analysis. To plan for it, give the scenario 'days' and the crossover 'switch'.");
    }
    DoubleUnaryOperator excess = hazard -> TrialCounts.events(at.apply(hazard)) - events;
    return at.apply(
        excess.applyAsDouble(HIGHEST_LOG_HAZARD) <= 0
            ? HIGHEST_LOG_HAZARD
            : new BrentSolver(1e-10)
                .solve(200, excess::applyAsDouble, LOWEST_LOG_HAZARD, HIGHEST_LOG_HAZARD));
  }

  private Scenario binary(FittedBaseline baseline) {
    if (model.family().quasi() && notable(variances.shared() + variances.within())) {
      return onLinkScale(
          baseline, "The events vary more or less than a scenario's binary outcomes can.");
    }
    if (model.conditional() && !model.link().keepsRisksInRange()) {
      // Normal random effects would take some risks outside 0 to 1, so the scenario states their
      // correlations.
      double risk =
          MarginalMoments.mean(
              model.link(), baseline.ofEvents(), FittedModel.of(fit).covariance().total(false));
      return with(
          variances.scaled(baseline.informationEach(), 1).asIccs(1),
          new Endpoint(model.family(), model.link(), risk, 1));
    }
    return with(
        model.conditional() ? variances.asStandardDeviations() : variances.asIccs(1),
        endpoint(baseline, 1, risk -> new Endpoint(Family.BINOMIAL, model.link(), risk, 1)));
  }

  private Scenario counts(FittedBaseline baseline) {
    RowKind kind = fit.trial().rowMeaning().kind();
    boolean zeroOrOne =
        fit.trial().binary() && !fit.trial().hasOffset() && !notable(observed.observationsEach());
    if (zeroOrOne && !model.conditional()) {
      tell(
          "scenario_binary",
          "The outcome is 0 or 1, so the scenario has a binary outcome with the log link, whose effect is the same log risk ratio.");
      return with(
          variances.asIccs(1),
          new Endpoint(Family.BINOMIAL, model.link(), model.link().mean(baseline.ofEvents()), 1));
    }
    boolean totals = kind == RowKind.TOTAL && !model.family().hasTheta();
    double exposure = observed.exposureEach();
    if (kind == RowKind.TOTAL && !totals) {
      notes.add(
          Note.warn(
              "scenario_negbin_totals",
              Subject.PLANNING,
              "The rows are totals, and theta belongs to a whole total. So in the scenario 'size' counts totals, and not participants or exposure: a larger size gives far too high a power."
                  + " For larger clusters, keep 'size' and change 'exposure', which is now "
                  + Prose.significant(exposure, DIGITS + 1)
                  + "."));
    } else if (exposure != 1 && !totals) {
      tell(
          "scenario_mean_exposure",
          "In the scenario every participant has the mean exposure, "
              + Prose.significant(exposure, DIGITS + 1)
              + ".");
    }
    OutcomeFamily family = FittedModel.of(fit).family();
    if (model.conditional()) {
      warnOfPoissonVariance(zeroOrOne);
      return with(variances.asStandardDeviations(), count(baseline, exposure, family.theta()));
    }
    // Pearson residuals have components that grow with the mean of a row, and a scenario states
    // them under control.
    double mean = baseline.meanObserved();
    double unit = family.variance(mean) / (mean * mean);
    boolean dispersed =
        !totals
            && kind != RowKind.TIME_AT_RISK
            && (model.family().hasTheta() || (notable(variances.residual()) && dispersed()));
    double excess = dispersed ? unit * variances.residual() - 1 / mean : 0;
    if (excess < 0 && notable(1 + excess * mean)) {
      return onLinkScale(baseline, "The counts vary less than Poisson counts.");
    }
    double shared = unit * (variances.shared() + variances.within() - variances.residual());
    Endpoint endpoint = count(baseline, exposure, (1 + shared) / excess);
    if (endpoint.family().hasTheta() && !model.family().hasTheta()) {
      tell(
          "scenario_negbin",
          "The counts are overdispersed, so the scenario has negative binomial counts with the same variance.");
    }
    double control = endpoint.baseline() * exposure;
    FittedVariances own =
        totals ? variances.withUnitResidual(observed.observationsPerCell()) : variances;
    return with(own.scaled(unit * control, 1 + Math.max(0, excess) * control).asIccs(1), endpoint);
  }

  /** Poisson counts, unless θ is positive and finite. */
  private Endpoint count(FittedBaseline baseline, double exposure, double theta) {
    boolean finite = theta > 0 && Double.isFinite(theta);
    return endpoint(
        baseline,
        exposure,
        rate ->
            finite
                ? Endpoint.negativeBinomial(rate, exposure, theta)
                : Endpoint.count(rate, exposure));
  }

  /** Whether GEE's scale is further from 1 than chance would take it. */
  private boolean dispersed() {
    double counts = (double) fit.trial().people();
    double mean = Arrays.stream(FittedModel.of(fit).rows().outcomes()).average().orElseThrow();
    return Math.abs(variances.residual() - 1) > BEYOND_CHANCE * Math.sqrt((2 + 1 / mean) / counts);
  }

  private void warnOfPoissonVariance(boolean zeroOrOne) {
    if (zeroOrOne) {
      tell(
          "scenario_poisson_variance",
          "The outcome is 0 or 1, and the scenario has Poisson counts, as the fit assumes. They vary more, so the power is too low if the outcome is common. A fit with approach 'gee' gives a binary scenario.");
    } else if (!model.family().hasTheta() && Overdispersion.of(FittedModel.of(fit)).marked()) {
      notes.add(
          Note.warn(
              "scenario_overdispersion",
              Subject.PLANNING,
              "The counts vary more than the Poisson counts of the fit and the scenario, so the power is too high. Refit with the family 'negbin', and make the scenario from that fit."));
    }
  }

  /**
   * With the baseline that gives the events seen or, if that is notably off, the fit's precision.
   */
  private Endpoint endpoint(
      FittedBaseline baseline, double exposure, DoubleFunction<Endpoint> withBaseline) {
    double seen = model.link().mean(baseline.ofEvents());
    double inflation = baseline.inflation();
    double matched =
        notable(inflation) ? model.link().mean(baseline.ofInformation(inflation)) : Double.NaN;
    if (Double.isNaN(matched)) {
      return withBaseline.apply(seen / exposure);
    }
    double average = baseline.averageUnderControl() / exposure;
    String word = model.family().meanWord();
    tell(
        "scenario_equivalent_baseline",
        "The fit's "
            + word
            + "s differ with its covariates, periods or subgroups, and a scenario has one "
            + word
            + " under control. The trial's average, "
            + Prose.significant(average, DIGITS)
            + ", would give too "
            + (inflation > 1 ? "high" : "low")
            + " a power for the fit's adjusted effect. So 'baseline' is "
            + Prose.significant(matched / exposure, DIGITS)
            + ", the "
            + word
            + " that gives the fit's precision, and 'average_baseline' keeps the trial's own.");
    return withBaseline.apply(matched / exposure).withAverageBaseline(average);
  }
}
