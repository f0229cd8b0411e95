package org.ctwedge.power.internal.wording;

import static org.ctwedge.power.internal.wording.ProtocolNumbers.number;
import static org.ctwedge.power.internal.wording.ProtocolNumbers.numbers;

import java.util.List;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueVarianceModel;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.FollowUpPlan;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Crossover;

/** A scenario's outcome, correlations and effect, in sentences. */
final class OutcomeDescription {
  private OutcomeDescription() {}

  static String outcome(Scenario scenario) {
    Endpoint endpoint = scenario.endpoint();
    if (endpoint.family().continuous()) {
      return "";
    }
    Family family = endpoint.family();
    if (family.ordered()) {
      return "The outcome is ordinal. From the lowest, its categories have the probabilities "
          + numbers(endpoint.categories())
          + " under control in the median cluster.";
    }
    FollowUpPlan followUp = endpoint.followUp();
    if (followUp != null) {
      return "The outcome is a time to an event, with a constant hazard and a risk of "
          + number(endpoint.baseline())
          + " by the end of follow-up, at "
          + number(followUp.length())
          + ", under control in the median cluster."
          + (followUp.censoring() == 0
              ? ""
              : " A share of " + number(followUp.censoring()) + " would be lost before then.")
          + (followUp.competingRisk() == 0
              ? ""
              : " A competing event has a risk of " + number(followUp.competingRisk()) + ".")
          + (followUp.crossover() == Crossover.ENTRY
              ? ""
              : " A participant's hazard changes when the cluster switches.");
    }
    String word = family.meanWord();
    boolean adjusted = !Double.isNaN(endpoint.averageBaseline());
    return "The outcome is "
        + (family.counts() ? "a " : "")
        + family.outcomeWord()
        + (adjusted
            ? ", with an average " + word + " of " + number(endpoint.averageBaseline())
            : ", with a " + word + " of " + number(endpoint.baseline()))
        + " under control"
        + (scenario.variation().conditional() && !adjusted ? " in the median cluster" : "")
        + (endpoint.exposure() == 1
            ? "."
            : ", and each participant has an exposure of " + number(endpoint.exposure()) + ".")
        + (family.hasTheta()
            ? " The counts are negative binomial, with the variance mu + mu^2/theta and a theta of "
                + number(endpoint.theta())
                + "."
            : "")
        + (adjusted
            ? " The "
                + word
                + "s differ with covariates, periods or subgroups, for which the analysis adjusts. The calculation gives every participant the "
                + word
                + " of "
                + number(endpoint.baseline())
                + ", at which the precision is the same."
            : "");
  }

  static String variation(Scenario scenario) {
    Variation variation = scenario.variation();
    Family family = scenario.endpoint().family();
    String size;
    if (variation.conditional()) {
      TrueVarianceModel scatter = DataGeneratingModel.of(scenario.truth()).scatter();
      size =
          " with a cluster standard deviation of "
              + number(variation.clusterSd())
              + scale(scenario)
              + (family.timeToEvent() ? "" : " (an ICC of " + number(scatter.icc(false)) + ")")
              + (variation.randomIntervention()
                  ? ", a random intervention effect of standard deviation "
                      + number(variation.effectSd())
                  : "");
    } else {
      size =
          " with an ICC of "
              + number(variation.icc())
              + (variation.randomIntervention()
                  ? " (" + number(variation.iccTreated()) + " under intervention)"
                  : "");
    }
    return "Outcomes follow "
        + variation.correlation().describe()
        + size
        + (variation.correlation().hasProcess()
            ? (family.continuous() ? ", a CAC of " : " and a CAC of ") + number(variation.cac())
            : "")
        + (!family.continuous()
            ? ""
            : (variation.cohort()
                    ? " and a standard deviation within cluster-periods of "
                    : " and a residual standard deviation of ")
                + number(variation.sd()))
        + ".";
  }

  static String effect(Scenario scenario) {
    Endpoint endpoint = scenario.endpoint();
    String by = scenario.effect() == Effect.CONSTANT ? "" : " by " + scenario.effect() + " time";
    if (endpoint.family().continuous()) {
      return "The true effect is " + numbers(scenario.effects()) + by + ".";
    }
    if (endpoint.family().ordered()) {
      return "The intervention multiplies the odds of a higher category by "
          + numbers(scenario.effects().stream().map(Math::exp).toList())
          + by
          + ", within a cluster.";
    }
    Link link = endpoint.link();
    String mean = endpoint.family().timeToEvent() ? "risk" : endpoint.family().meanWord();
    List<Double> treated = scenario.effects().stream().map(endpoint::meanAfter).toList();
    return "The intervention takes that "
        + mean
        + " to "
        + numbers(treated)
        + by
        + (link.additive()
            ? ", a risk difference of " + numbers(scenario.effects())
            : (Double.isNaN(endpoint.averageBaseline()) ? ", a " : ", an adjusted ")
                + (scenario.variation().conditional() ? "conditional " : "marginal ")
                + (link.givesRatio()
                    ? link.ratioOf(endpoint.family())
                        + " ratio of "
                        + numbers(scenario.effects().stream().map(Math::exp).toList())
                    : "difference of " + numbers(scenario.effects()) + scale(scenario)))
        + ".";
  }

  /** On what scale a trend or a subgroup adds to the mean. */
  static String scale(Scenario scenario) {
    Link link = scenario.endpoint().link();
    return link.additive() ? "" : " on the " + link + " scale";
  }
}
