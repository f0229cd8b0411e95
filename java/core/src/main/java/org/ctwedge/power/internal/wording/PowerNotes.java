package org.ctwedge.power.internal.wording;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.power.internal.calculation.LimitingWorkingModel;
import org.ctwedge.power.internal.calculation.PlannedTest;
import org.ctwedge.power.internal.calculation.PowerCalculation;
import org.ctwedge.power.internal.calculation.RecruitmentLayouts;
import org.ctwedge.power.internal.calculation.RejectionRule;
import org.ctwedge.power.internal.calculation.TermPower;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.table.Prose;

/** What a planner must know beside a power. */
public final class PowerNotes {

  /** In standard errors. Beyond it, a 95% interval covers less than 94.5% of the time. */
  private static final double NOTABLE_BIAS = 0.2;

  /** A type I error rate this many times the nominal one is warned of: 6.5% for 5%. */
  private static final double INFLATED = 1.3;

  static final String CONFIRM = " Confirm it by simulation, with 'simulate' = 4000.";

  private static final String LONE_REMEDY =
      " Put at least two clusters in each sequence, or plan for a smooth effect such as 'exposure-spline2'. The vcov 'model' also has a value, but it trusts the correlation structure.";

  private PowerNotes() {}

  public static List<Note> of(PlannedTest plan, RecruitmentLayouts layouts, PowerCalculation own) {
    List<Note> notes = new ArrayList<>();
    arguments(plan, layouts, notes);
    bias(plan, layouts, own, notes);
    margin(plan, own.main(), notes);
    if (own.robust()) {
      notes.add(
          Note.info(
              "power_robust",
              Subject.PLANNING,
              "The working correlation is misspecified, so model-based standard errors would be wrong."
                  + " No 'vcov' was named, and the power is that of a cluster-robust variance in large"
                  + " samples. Name one for the power of that very test."));
    } else if (!plan.vcov().robust() && !LimitingWorkingModel.canBeTrue(plan, layouts.truth())) {
      RejectionRule rule = own.main().rule();
      double size = own.main().powerAt(rule.hypothesis().nullValue());
      if (size > INFLATED * rule.alpha()) {
        notes.add(
            Note.warn(
                "power_misspecified_correlation",
                Subject.PLANNING,
                "The working correlation is not the true one, so the model-based test rejects in"
                    + " about "
                    + Prose.percent(size, 1)
                    + " of trials under the null hypothesis, and its power is misleading. Plan for vcov 'CR3'."));
      }
    }
    for (TermPower term : own.terms()) {
      if (Double.isNaN(term.power())) {
        notes.add(Note.warn("power_undefined", Subject.PLANNING, undefined(plan, term.name())));
      }
    }

    return notes;
  }

  /** Arguments that would otherwise be ignored, or that look like something else. */
  public static void arguments(PlannedTest plan, RecruitmentLayouts layouts, List<Note> notes) {
    if (plan.analysis().level() < 0.5) {
      notes.add(
          Note.warn(
              "power_large_alpha",
              Subject.PLANNING,
              "The test is at the level alpha = "
                  + ProtocolNumbers.number(1 - plan.analysis().level())
                  + ". For a test at 5%, give 'alpha' as 0.05, or the analysis's 'level' as 0.95."));
    }
    if (plan.draws() > 0 && !layouts.random()) {
      notes.add(
          Note.info(
              "unused_draws",
              Subject.PLANNING,
              "'draws' is not used: nothing in this plan is averaged over draws."));
    }
    if (!plan.analysis().extras().isEmpty()) {
      notes.add(
          Note.warn(
              "unused_extras",
              Subject.PLANNING,
              "The power is that of the Wald test, and the analysis's 'extras' play no part in it."
                  + " Run a study for those."));
    }
  }

  private static void margin(PlannedTest plan, TermPower main, List<Note> notes) {
    Hypothesis hypothesis = plan.analysis().hypothesis();
    if (!hypothesis.equals(main.rule().hypothesis())) {
      notes.add(
          Note.warn(
              "margin_not_for_difference",
              Subject.PLANNING,
              "'"
                  + main.name()
                  + "' keeps the two-sided test of no difference. 'null' and 'alternative' apply to the subgroups' own effects: name one as the 'term'."));
    } else if (main.rule().oneSided() && main.rule().distance(main.effect()) < 0) {
      notes.add(
          Note.warn("effect_in_null", Subject.PLANNING, wrongSide(main.effect(), hypothesis)));
    }
  }

  public static String wrongSide(double effect, Hypothesis hypothesis) {
    return "The true effect, "
        + ProtocolNumbers.number(effect)
        + ", is not "
        + hypothesis.alternative()
        + " than the null value, "
        + ProtocolNumbers.number(hypothesis.nullValue())
        + ", so the test can reject only in error. Check 'null', and give as 'alternative' the side on which the intervention is better.";
  }

  private static void bias(
      PlannedTest plan, RecruitmentLayouts layouts, PowerCalculation own, List<Note> notes) {
    Scenario scenario = plan.scenario();
    Model model = plan.analysis().model();
    TermPower term = own.main();
    double bias = term.expected() - term.effect();
    boolean kind = scenario.effect() != Effect.CONSTANT && scenario.effect() != model.effect();
    if (layouts.fits()
        || !(Math.abs(bias) > (kind ? 0 : NOTABLE_BIAS) * Math.sqrt(term.variance()))) {
      return;
    }
    notes.add(
        Note.warn(
            "power_biased",
            Subject.PLANNING,
            (kind
                    ? "The analysis has the wrong kind of effect"
                    : "The analysis's mean model is misspecified")
                + ", so it is biased: compare 'expected' with 'effect'."
                + (!term.rule().hasMargin() && term.expected() * term.effect() < 0
                    ? " They differ in sign, so the power is mostly that of a wrong conclusion."
                    : "")));
  }

  public static String undefined(PlannedTest plan, String term) {
    return "The term '"
        + term
        + "' rests on a single cluster, so "
        + plan.vcov()
        + " has no value for it, and it has no power."
        + LONE_REMEDY;
  }

  /** For a sandwich that has a value where CR3 has none. */
  public static Note understated(PlannedTest plan, String term) {
    return Note.warn(
        "rests_on_one_cluster",
        Subject.PLANNING,
        "The term '"
            + term
            + "' rests on a single cluster, so "
            + plan.vcov()
            + " is too small for it, and its test rejects too often."
            + LONE_REMEDY);
  }

  public static Note handful(int clusters) {
    return Note.info(
        "power_few_clusters",
        Subject.PLANNING,
        "With only " + clusters + " clusters, a calculated power can be ten points out." + CONFIRM);
  }

  public static Note unanswered(String term, int lost, int trials) {
    return Note.warn(
        "power_failed_trials",
        Subject.PLANNING,
        lost
            + " of the "
            + trials
            + " simulated trials gave no answer for '"
            + term
            + "'. The power and the standard error are those of the others. The trials without an answer are often the most extreme, so that standard error may be too small.");
  }
}
