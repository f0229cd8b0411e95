package org.ctwedge.power;

import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Model;
import org.ctwedge.power.internal.calculation.RejectionRule;
import org.ctwedge.power.internal.wording.ProtocolNumbers;
import org.ctwedge.power.internal.wording.ScenarioDescription;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.table.Prose;

/** Puts a scenario and its power into sentences. */
public final class Protocol {
  /** In standard errors. A smaller bias changes the power by under 2 points. */
  private static final double MENTIONED_BIAS = 0.05;

  private Protocol() {}

  /** The design, recruitment, outcome, correlation, effect and trend. */
  public static String describe(Scenario scenario) {
    return ScenarioDescription.describe(scenario);
  }

  static String describe(Power power) {
    Power.Row row = power.main();
    return describe(power.plan().scenario())
        + " "
        + analysis(power)
        + " "
        + result(power)
        + (Double.isNaN(row.cr3Power())
            ? ""
            : " With the CR3 variance"
                + (Vcov.defaultFor(
                            power.plan().analysis().model(),
                            power.plan().scenario().variation().cohort())
                        == Vcov.CR3
                    ? ", which is the default of a fit,"
                    : "")
                + " the power is "
                + Prose.percent(row.cr3Power(), 1)
                + ".")
        + (row.efficiency() == 1 || Double.isNaN(row.efficiency() + row.bestPower())
            ? ""
            : " Its efficiency is "
                + Prose.percent(row.efficiency(), 1)
                + " of that of the true correlation structure, which has "
                + Prose.percent(row.bestPower(), 1)
                + " power.");
  }

  private static String analysis(Power power) {
    Scenario scenario = power.plan().scenario();
    Model model = power.plan().analysis().model();
    return "The analysis is "
        + model.describe()
        + (!scenario.variation().cohort()
            ? ""
            : model.approach() == Approach.GEE
                ? ", and a correlation within each participant"
                : ", and an intercept for each participant")
        + (scenario.subgroups() == null
            ? ""
            : model.sharedTrend()
                ? ", with an effect for each subgroup and one trend for all"
                : ", with an effect and a trend for each subgroup")
        + (!model.correlation().clustered() && model.approach() == Approach.GEE
            ? ". The test uses "
            : (model.approach() == Approach.GEE
                    ? ". Its working correlation is estimated by "
                    : ". It is fitted by ")
                + model.method().name()
                + ", and the test uses ")
        + switch (power.vcov()) {
          case "model" -> "the model-based variance.";
          case "KR" -> "the variance of Kenward and Roger.";
          case Power.ROBUST -> "a cluster-robust variance, taken as in large samples.";
          default -> "the " + power.vcov() + " cluster-robust variance.";
        };
  }

  private static String result(Power power) {
    Plan plan = power.plan();
    Model model = plan.analysis().model();
    Power.Row row = power.main();
    String term =
        switch (row.term()) {
          case "effect" -> "the effect";
          case "average" -> "the average effect";
          default -> row.term();
        };
    if (Double.isNaN(row.power())) {
      return "That variance has no value for " + term + " in this design.";
    }
    boolean biased = Math.abs(row.expected() - row.effect()) > MENTIONED_BIAS * row.stdError();
    RejectionRule rule = power.rule(row);
    return (rule.oneSided() ? "A one-sided " : "A two-sided ")
        + (Double.isInfinite(row.df())
            ? "z test"
            : "t test on "
                + ProtocolNumbers.number(row.df())
                + " degrees of freedom"
                + (plan.analysis().df().satterthwaite(plan.test().vcov())
                        && plan.test().vcov() != Vcov.KR
                    ? " (Satterthwaite's)"
                    : ""))
        + " at the "
        + ProtocolNumbers.number(100 * rule.alpha())
        + "% level has "
        + Prose.percent(row.power(), 1)
        + (rule.hasMargin()
            ? " power to show " + rule.hypothesis().claim() + " for "
            : " power for ")
        + term
        + " (standard error "
        + ProtocolNumbers.number(row.stdError())
        + (model.family().continuous() ? "" : ", as a " + model.measure(false))
        + (biased
            ? "; the estimate has a mean of "
                + ProtocolNumbers.number(row.expected())
                + "  where the true value is "
                + ProtocolNumbers.number(row.effect())
            : "")
        + ")"
        + (power.simulated() > 0
            ? ", in " + power.simulated() + " simulated trials with the seed " + plan.seed()
            : power.draws() > 0
                ? ", averaged over "
                    + power.draws()
                    + " draws of recruitment with the seed "
                    + plan.seed()
                : "")
        + "."
        + (rule.hasMargin() ? criterion(rule, model) : "");
  }

  private static String criterion(RejectionRule rule, Model model) {
    boolean ratio = model.link().givesRatio();
    double margin = rule.hypothesis().nullValue();
    return " That is shown if the "
        + ProtocolNumbers.number(100 * rule.level())
        + "% confidence interval for the "
        + model.measure(ratio)
        + (!rule.oneSided()
            ? " excludes "
            : rule.direction() < 0 ? " lies wholly below " : " lies wholly above ")
        + ProtocolNumbers.number(ratio ? Math.exp(margin) : margin)
        + ".";
  }
}
