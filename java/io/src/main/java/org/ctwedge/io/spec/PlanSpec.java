package org.ctwedge.io.spec;

import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Model;
import org.ctwedge.power.Information;
import org.ctwedge.power.Plan;
import org.ctwedge.results.ReportedTest;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;

/**
 * A power calculation from the keys scenario, analysis, df, alpha, null, null_risk, alternative,
 * term, draws and seed.
 */
public final class PlanSpec {
  private PlanSpec() {}

  /**
   * Whatever the analysis leaves unsaid is as in the scenario's own model. If the key "complete" is
   * true, it is read as a study would read it.
   */
  public static Plan read(Fields spec, List<Note> notes) {
    Scenario scenario = ScenarioSpec.read(spec.fields("scenario"), notes);
    Model own = Plan.trueModel(scenario);
    Fields analysis =
        spec.flag("complete")
            ? Fields.empty()
            : Fields.empty()
                .with("correlation", own.correlation().toString())
                .with("effect", own.effectName())
                .with("random_intervention", own.randomIntervention().toString())
                .with("approach", own.approach() == Approach.GEE ? "gee" : null);
    if (spec.has("analysis")) {
      analysis = analysis.with(spec.fields("analysis"));
    }
    for (String key : List.of("df", "null", "alternative")) {
      analysis = spec.has(key) ? analysis.with(key, spec.get(key)) : analysis;
    }
    if (spec.has("null") && spec.has("null_risk")) {
      throw new InputException("There is one margin. Give 'null' or 'null_risk', not both.");
    }
    if (spec.has("alpha")) {
      analysis = analysis.with("level", level(spec.number("alpha"), analysis));
    }
    Plan plan =
        new Plan(
            scenario,
            StudySpec.analysis(analysis, scenario),
            spec.textOrNull("term"),
            spec.integer("draws", 0),
            spec.whole("seed", 1));
    if (spec.has("null_risk")) {
      return plan.withNullMean(spec.number("null_risk"));
    }
    Model model = plan.analysis().model();
    Hypothesis hypothesis = plan.analysis().hypothesis();
    if (model.family().binary() && model.link().additive()) {
      ReportedTest.requireRiskDifference(hypothesis.nullValue());
    }
    if (model.link().givesRatio() && hypothesis.looksLikeRatio()) {
      notes.add(
          Note.warn(
              "null_looks_like_ratio",
              Subject.PLANNING,
              "'null' is a "
                  + model.measure(false)
                  + ", so the margin is a ratio of "
                  + Prose.significant(Math.exp(hypothesis.nullValue()), 3)
                  + ". If you mean a ratio of "
                  + Prose.significant(hypothesis.nullValue(), 3)
                  + ", give its logarithm."));
    }
    return plan;
  }

  /** That of the two-sided confidence interval which gives a test at this level. */
  private static double level(double alpha, Fields analysis) {
    boolean twoSided =
        analysis.choice("alternative", Alternative::parse, Alternative.TWO_SIDED)
            == Alternative.TWO_SIDED;
    if (!twoSided && alpha >= 0.5) {
      throw new InputException(
          "'alpha' is "
              + Numbers.text(alpha)
              + ". For a one-sided test give less than 0.5, such as 0.025.");
    }
    return 1 - (twoSided ? 1 : 2) * Inputs.probability("alpha", alpha);
  }

  /** Each cluster-period's information. */
  public static Table information(Fields spec, List<Note> notes) {
    for (String key : List.of("df", "alpha", "null", "null_risk", "alternative")) {
      if (spec.has(key)) {
        notes.add(
            Note.warn(
                "unused_test_option",
                Subject.PLANNING,
                "'"
                    + key
                    + "' belongs to the test, and has no bearing on information. Leave it out."));
      }
    }
    return Information.of(read(spec, notes), notes);
  }

  /** Power at each value of one parameter, whose column is named "value". */
  public static Table curve(Fields spec, String parameter, double[] values, List<Note> notes) {
    return PowerCurveSpec.atValues(spec, parameter, values, notes);
  }

  /** The same at values that include the scenario's own and those that reach a target power. */
  public static Table curveAround(Fields spec, String parameter, double target, List<Note> notes) {
    return PowerCurveSpec.around(spec, parameter, target, notes);
  }
}
