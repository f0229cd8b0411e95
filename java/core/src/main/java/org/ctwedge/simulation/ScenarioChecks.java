package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.model.Effect;
import org.ctwedge.table.Crossover;

/** Refuses a scenario whose parts do not fit each other. */
final class ScenarioChecks {
  private ScenarioChecks() {}

  static void check(Scenario scenario) {
    sizes(scenario);
    effects(scenario);
    trend(scenario);
    season(scenario);
    informative(scenario);
    followUp(scenario);
    TruthFactory.check(scenario);
  }

  private static void sizes(Scenario scenario) {
    Design design = scenario.design();
    Sizes sizes = scenario.sizes();
    RealTimes real = scenario.arrivals().real();
    if (sizes != null) {
      sizes.check(design);
    } else if (real == null) {
      throw new InputException(
          "'size' is missing. Give the number of participants in each cluster-period.");
    } else if (real.periods() != design.periods()) {
      throw new InputException(
          "'times' covers "
              + real.periods()
              + " periods and the design "
              + design.periods()
              + ". Make them agree, or give 'size' to resample the times.");
    }
    double lost = scenario.attrition();
    Variation.require(
        "attrition", lost, lost >= 0 && lost < 1, "a share from 0 to below 1, such as 0.1 for 10%");
    Variation.require(
        "attrition",
        lost,
        lost == 0 || sizes != null,
        "'size' too, so that the real 'times' are resampled");
  }

  private static void effects(Scenario scenario) {
    Effect effect = scenario.effect();
    List<Double> effects = scenario.effects();
    if (effect == Effect.EXPOSURE && !scenario.design().stepped()) {
      throw new InputException(
          "'effect' cannot depend on exposure time, since a cluster returns to control.");
    }
    int[] slots = Scenario.slots(scenario.design(), effect);
    if (effects.size() != slots.length || !effects.stream().allMatch(Double::isFinite)) {
      throw new InputException(
          "'effect' has "
              + effects.size()
              + " values. An effect of the type '"
              + effect
              + "' needs "
              + slots.length
              + " finite ones in this design"
              + (effect == Effect.CONSTANT
                  ? "."
                  : ", for " + effect + " times " + Arrays.toString(slots) + "."));
    }
  }

  private static void trend(Scenario scenario) {
    int periods = scenario.design().periods();
    Curve own = scenario.ownTrend();
    List<Double> byPeriod = scenario.periodTrend();
    boolean named = scenario.trend() != TrueTrend.NONE;
    if (own != null) {
      own.requireCovers("trend", periods);
    }
    if ((own != null && named) || (!byPeriod.isEmpty() && (own != null || named))) {
      throw new InputException(
          "'trend' is given twice. Give a name, points or values, not two of them.");
    }
    if (!byPeriod.isEmpty()
        && (byPeriod.size() != periods || !byPeriod.stream().allMatch(Double::isFinite))) {
      throw new InputException(
          "'trend' has "
              + byPeriod.size()
              + " values. Give a finite one for each of the "
              + periods
              + " periods.");
    }
  }

  private static void informative(Scenario scenario) {
    InformativeRecruitment given = scenario.informative();
    if (!given.equals(InformativeRecruitment.NONE) && scenario.sizes() == null) {
      throw new InputException(
          "With the real 'times' as they are, the numbers recruited cannot go with the outcome. Give 'size' too, so that the times are resampled.");
    }
    Variation.require(
        "recruitment_ratio",
        given.ratio(),
        given.ratio() == 1 || !scenario.variation().cohort(),
        "it only without 'iac' and 'person_sd', since a cohort is recruited before its cluster switches");
    if (given.informativeSizes()
        && Arrays.stream(TruthFactory.doublings(scenario)).allMatch(value -> value == 0)) {
      throw new InputException(
          "'baseline_by_size' and 'effect_by_size' need clusters of different sizes. Give 'size_cv', or a size for each cluster.");
    }
  }

  private static void followUp(Scenario scenario) {
    FollowUpPlan plan = scenario.endpoint().followUp();
    if (plan == null) {
      return;
    }
    if (scenario.variation().cohort()) {
      throw new InputException(
          "A participant's time to an event is seen once, so the trial is no cohort. Leave out 'iac' and 'person_sd'.");
    }
    if (plan.crossover() == Crossover.SWITCH && scenario.arrivals().days() == 0) {
      throw new InputException(
          "The crossover 'switch' needs the length of a period. Give 'days', with 'follow_up' in days too.");
    }
    Variation.require(
        "extra_difference",
        scenario.informative().extraDifference(),
        plan.crossover() == Crossover.ENTRY || scenario.informative().extraDifference() == 0,
        "it only with the crossover 'entry'");
  }

  private static void season(Scenario scenario) {
    int periods = scenario.design().periods();
    Curve season = scenario.arrivals().season();
    if (season != null) {
      season.requireCovers("season", periods);
      if (!(season.integral(periods) > season.integral(0))) {
        throw new InputException(
            "'season' is 0 throughout the trial. Give a positive rate somewhere.");
      }
    }
  }
}
