package org.ctwedge.power;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.power.internal.fitted.FittedEffects;
import org.ctwedge.power.internal.fitted.FittedOutcome;
import org.ctwedge.power.internal.fitted.ObservedDesign;
import org.ctwedge.simulation.Scenario;

/**
 * A fitted trial as a scenario: its design, sizes, outcome, variance components, effects and
 * subgroups. The notes say what a scenario could not hold, and warn if the standard error that it
 * plans for is more than a fifth from the fit's own.
 */
public record NextTrial(Scenario scenario, List<Note> notes) {
  public NextTrial {
    notes = List.copyOf(notes);
  }

  public static NextTrial from(Fit fit) {
    FittedModel.of(fit).working();
    List<Note> notes = new ArrayList<>();
    notes.add(
        Note.info(
            "scenario_from_estimates",
            Subject.PLANNING,
            "The scenario takes the estimates as true, and has no trend. Try the limits of their confidence intervals too."));
    if (!fit.covariates().isEmpty()) {
      notes.add(
          Note.info(
              "scenario_no_covariates",
              Subject.PLANNING,
              "The scenario has no covariates. Its effect and correlations are the adjusted ones, so they hold only for a trial that adjusts in the same way."));
    }
    if (fit.model().correlation().continuous()) {
      notes.add(
          Note.info(
              "scenario_uniform_recruitment",
              Subject.PLANNING,
              "The scenario recruits uniformly. Give the fit as 'times' to use its own."));
    }
    ObservedDesign observed = new ObservedDesign(fit, notes);
    Scenario scenario =
        FittedOutcome.of(fit, observed, FittedEffects.of(fit, observed, notes), notes);
    notes.addAll(RoundTripCheck.of(fit, scenario));
    return new NextTrial(scenario, notes);
  }
}
