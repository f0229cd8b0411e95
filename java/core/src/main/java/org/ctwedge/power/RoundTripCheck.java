package org.ctwedge.power;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.ClusterEffects;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Analysis;
import org.ctwedge.table.Prose;

/** Compares the standard error that a scenario plans for with that of the fit that it came from. */
final class RoundTripCheck {
  /** Neither standard error may be more than a fifth above the other. */
  private static final double MOST_RATIO = 1.2;

  /** The level at which a cluster-robust variance shows that clusters are not independent. */
  private static final double CHANCE = 0.001;

  /** The standard error hardly differs between draws of recruitment. */
  private static final int DRAWS = 2;

  private static final int DIGITS = 3;

  private final Fit fit;
  private final Scenario scenario;
  private final Estimate own;

  private RoundTripCheck(Fit fit, Scenario scenario, Estimate own) {
    this.fit = fit;
    this.scenario = scenario;
    this.own = own;
  }

  static List<Note> of(Fit fit, Scenario scenario) {
    Rows rows = Rows.of(fit.trial());
    double[] weights = rows.samplingWeights();
    if (weights != null) {
      return List.of(weighted(rows, weights));
    }
    Estimate own = Inference.of(fit).withDf(Df.CLUSTERS).effects(Vcov.MODEL).get(fit.mainTerm());
    RoundTripCheck check = new RoundTripCheck(fit, scenario, own);
    List<Note> notes = new ArrayList<>();
    check.compare(notes);
    if (!fit.model().correlation().clustered() && !scenario.variation().correlation().clustered()) {
      notes.add(check.independence());
    }
    return notes;
  }

  /** Such a fit has no model-based standard error. The loss by unequal weights is Kish's. */
  private static Note weighted(Rows rows, double[] weights) {
    double sum = 0;
    double squares = 0;
    for (int row = 0; row < weights.length; row++) {
      sum += rows.weight(row) * weights[row];
      squares += rows.weight(row) * weights[row] * weights[row];
    }
    double loss = rows.people(0, rows.size()) * squares / (sum * sum);
    return warning(
        "The scenario has no weights, and like the fit it has no correlation within clusters, so the power is too high. Make the scenario from a fit"
            + " without weights and with a correlation structure, and then divide its 'size' by "
            + number(loss)
            + ", the design effect of the weights.");
  }

  private static Note warning(String text) {
    return Note.warn("round_trip", Subject.PLANNING, text);
  }

  private static String number(double value) {
    return Prose.significant(value, DIGITS);
  }

  private Power.Row planned(Model model) {
    return Power.main(new Plan(scenario, Analysis.of(model), null, DRAWS, 1));
  }

  private boolean agrees(Power.Row planned) {
    return planned.term().equals(own.term()) && near(planned.stdError() / own.stdError());
  }

  private static boolean near(double ratio) {
    return ratio <= MOST_RATIO && ratio >= 1 / MOST_RATIO;
  }

  private void compare(List<Note> notes) {
    Model usual = Plan.trueModel(scenario);
    String remedy = ownAnalysis(usual);
    Power.Row planned;
    try {
      planned = planned(usual);
    } catch (InputException refused) {
      notes.add(
          warning(
              "The usual analysis has no power in this scenario. "
                  + refused.getMessage()
                  + remedy));
      return;
    }
    if (agrees(planned)) {
      return;
    }
    if (!planned.term().equals(own.term()) || !Double.isFinite(own.stdError())) {
      notes.add(
          warning(
              "The fit's standard error of '"
                  + own.term()
                  + "' has no counterpart in the scenario, so the power cannot be checked against it. Make the scenario from a fit with a constant effect and no subgroups."));
      return;
    }
    double ratio = planned.stdError() / own.stdError();
    notes.add(
        warning(
            "The scenario plans for a standard error of "
                + number(planned.stdError())
                + " for '"
                + own.term()
                + "', and the fit's model-based one is "
                + number(own.stdError())
                + ". So the power is too "
                + (ratio < 1 ? "high" : "low")
                + " for a trial and an analysis like this one."
                + (remedy.isEmpty()
                    ? causes() + robustVerdict(planned) + rescaling(ratio)
                    : remedy)));
  }

  /**
   * The advice to plan for the fit's own analysis if that closes the gap, and otherwise nothing.
   */
  private String ownAnalysis(Model usual) {
    Model fitted = fit.model();
    List<String> options = new ArrayList<>();
    Model model =
        usual
            .with(fitted.trend())
            .withEffect(fitted.effectName())
            .withSharedTrend(fitted.sharedTrend());
    if (fitted.fixedClusters() && !usual.correlation().clustered()) {
      model = model.with(ClusterEffects.FIXED);
    }
    if (!usual.family().continuous()) {
      model =
          fitted.family().outcomeWord().equals(usual.family().outcomeWord())
              ? model.withFamily(fitted.family(), fitted.link(), fitted.approach(), fitted.method())
              : model;
    }
    try {
      if (model.equals(usual) || !agrees(planned(model))) {
        return "";
      }
    } catch (InputException refused) {
      return "";
    }
    options.add("correlation = \"" + model.correlation() + "\"");
    options.add("effect = \"" + model.effectName() + "\"");
    options.add("trend = \"" + model.trend() + "\"");
    if (model.randomIntervention() != RandomIntervention.NONE) {
      options.add("random_intervention = \"" + model.randomIntervention() + "\"");
    }
    if (!model.family().toString().equals(usual.family().toString())) {
      options.add("family = \"" + model.family() + "\"");
    }
    if (model.method() == Method.PQL) {
      options.add("method = \"pql\"");
    }
    if (model.conditional() && !model.link().keepsRisksInRange() && model.family().binary()) {
      options.add("approach = \"mixed\", link = \"" + model.link() + "\"");
    }
    if (model.approach() == Approach.GEE) {
      options.add("approach = \"gee\"");
    }
    if (model.fixedClusters()) {
      options.add("cluster_effects = \"fixed\"");
    }
    if (model.sharedTrend()) {
      options.add("shared_trend = TRUE");
    }
    return " The fit's model differs from the one that power assumes. To plan for it, give sw_power() or sw_size() the argument analysis = sw_analysis("
        + String.join(", ", options)
        + ").";
  }

  /** What the fit has and the scenario lacks. */
  private String causes() {
    Model model = fit.model();
    List<String> lost = new ArrayList<>();
    if (!fit.covariates().isEmpty()) {
      lost.add("covariates, which cost precision where they go with the condition");
    }
    if (!model.trend().hasPeriodIndicators()) {
      lost.add("trend '" + model.trend() + "'");
    }
    if (!fit.trial().subgroups().isEmpty()) {
      lost.add("spread of the subgroups over clusters and periods");
    }
    if (FittedModel.of(fit).rows().trendStratum() != null) {
      lost.add("separate trends for strata");
    }
    if (fit.trial().cohort()) {
      lost.add("pattern of visits");
    }
    if (fit.trial().hasOffset()) {
      lost.add("unequal exposures");
    }
    if (model.correlation().continuous()) {
      lost.add("recruitment times");
    }
    if (model.randomIntervention() == RandomIntervention.CORRELATED) {
      lost.add("correlation of the effect with the cluster's level");
    }
    if (!model.family().continuous()) {
      lost.add(
          model.approach() == Approach.GEE
              ? "estimated scale parameter"
              : "chance spread of events over clusters and periods");
    }
    return lost.isEmpty() ? "" : " The scenario lacks the fit's " + String.join("; ", lost) + ".";
  }

  /** A misspecified working correlation can make the fit's figure the wrong one of the two. */
  private String robustVerdict(Power.Row planned) {
    double robust = robust().stdError();
    return near(planned.stdError() / robust)
        ? " The fit's cluster-robust standard error, "
            + number(robust)
            + ", agrees with the plan, so the power may be right for a cluster-robust test."
        : "";
  }

  private Estimate robust() {
    // The Cox model has no CR2.
    boolean cox = fit.model().family().timeToEvent() && fit.model().approach() == Approach.GEE;
    return Inference.of(fit).effects(cox ? Vcov.CR3 : Vcov.CR2).get(own.term());
  }

  /** Power depends on the effect over its standard error, so either can be scaled. */
  private String rescaling(double ratio) {
    Variation variation = scenario.variation();
    return " To plan with the fit's precision, "
        + (scenario.endpoint().family().continuous()
            ? "give sd = " + number(variation.sd() / ratio)
            : "multiply the 'effect' that you plan for by " + number(ratio))
        + ".";
  }

  private Note independence() {
    String text =
        "The fit takes participants to be independent, so the scenario has no correlation within clusters.";
    String remedy =
        " Refit with "
            + (fit.model().family().takesCorrelation(fit.model().approach())
                ? ""
                : "the approach 'mixed' and ")
            + "a correlation structure, such as 'dtd', and make the scenario from that fit.";
    Estimate robust = robust();
    double ratio = robust.stdError() / own.stdError();
    boolean shown =
        ratio > MOST_RATIO
            && robust.df() > 0
            && Gamma.regularizedGammaQ(robust.df() / 2, robust.df() * ratio * ratio / 2) < CHANCE;
    return shown
        ? Note.warn(
            "scenario_independence",
            Subject.PLANNING,
            text
                + " The cluster-robust standard error is "
                + Prose.significant(ratio, 2)
                + " times the model-based one, so the power is too high."
                + remedy)
        : Note.info(
            "scenario_independence",
            Subject.PLANNING,
            text + " If there is any, the power is too high." + remedy);
  }
}
