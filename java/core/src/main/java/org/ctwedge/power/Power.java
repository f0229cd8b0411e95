package org.ctwedge.power;

import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Family;
import org.ctwedge.power.internal.calculation.PowerCalculation;
import org.ctwedge.power.internal.calculation.RecruitmentLayouts;
import org.ctwedge.power.internal.calculation.RejectionRule;
import org.ctwedge.power.internal.calculation.TermPower;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.study.Results;
import org.ctwedge.study.Study;
import org.ctwedge.table.Table;

/**
 * The power of the Wald test of the analysis's hypothesis, under the analysis's own mean model,
 * working covariance and first variance estimator. Where a calculation cannot be trusted, the
 * trials are simulated.
 *
 * @param workingIcc with workingCac, where the working model's estimates tend
 * @param draws the random layouts averaged over, or 0 if there is no randomness
 * @param vcov the variance estimator. It is "robust", a sandwich as in large samples, if none was
 *     named and the working structure is wrong.
 * @param simulated the trials that the figures come from, or 0 if they are calculated
 */
public record Power(
    Plan plan,
    List<Row> rows,
    double workingIcc,
    double workingCac,
    int draws,
    List<Note> notes,
    String vcov,
    int simulated) {
  static final String ROBUST = "robust";

  /**
   * One term.
   *
   * @param expected the mean of its estimate, which differs from the effect if the model is wrong
   * @param stdError the standard deviation of its estimate
   * @param power NaN if the variance estimator has no value for the term
   * @param efficiency the variance under the true covariance, over this variance
   * @param bestPower the power under the true covariance
   * @param cr3Power the power under CR3, beside a power that is no named sandwich's; otherwise NaN
   */
  public record Row(
      String term,
      double effect,
      double expected,
      double stdError,
      double df,
      double power,
      double mcse,
      double efficiency,
      double bestPower,
      double cr3Power) {
    /** Without the power under CR3. */
    public Row(
        String term,
        double effect,
        double expected,
        double stdError,
        double df,
        double power,
        double mcse,
        double efficiency,
        double bestPower) {
      this(term, effect, expected, stdError, df, power, mcse, efficiency, bestPower, Double.NaN);
    }
  }

  public Power {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }

  /** Calculated, under the plan's first variance estimator. */
  public Power(
      Plan plan,
      List<Row> rows,
      double workingIcc,
      double workingCac,
      int draws,
      List<Note> notes) {
    this(plan, rows, workingIcc, workingCac, draws, notes, plan.test().vcov().toString(), 0);
  }

  /**
   * Calculates power or, where a mean that fits badly makes that unsafe, simulates it.
   *
   * @throws org.ctwedge.InputException if the design cannot estimate the effect
   */
  public static Power of(Plan plan) {
    return PowerTableBuilder.of(plan, new RecruitmentLayouts(plan.test()), true);
  }

  /**
   * The calculated power of the plan's main term, for callers that ask very often. It never
   * simulates, and the comparisons with other analyses are NaN.
   */
  public static Row main(Plan plan) {
    TermPower term =
        new PowerCalculation(plan.test(), new RecruitmentLayouts(plan.test()), false).main();
    return PowerTableBuilder.row(term, Double.NaN, Double.NaN, Double.NaN);
  }

  /** The constant effect, the average, the last subgroup's difference, or the term asked for. */
  public Row main() {
    return rows.get(rows.size() - 1);
  }

  /** Runs the planned analysis on simulated trials. */
  public Results simulate(int replicates, int threads) {
    return Study.of(List.of(plan.scenario()), List.of(plan.analysis()), replicates, plan.seed())
        .run(threads);
  }

  /** The assumptions and the result, in sentences for a protocol. */
  public String describe() {
    return Protocol.describe(this);
  }

  public Table table() {
    Table.Builder<Row> table =
        Table.from(rows)
            .text("term", Row::term)
            .number("effect", Row::effect)
            .number("std.error", Row::stdError)
            .number("df", Row::df)
            .number("power", Row::power)
            .number("power.mcse", Row::mcse)
            .number("expected", Row::expected)
            .number("efficiency", Row::efficiency)
            .number("power.best", Row::bestPower)
            .number("working.icc", row -> workingIcc)
            .number("working.cac", row -> workingCac);
    addBasis(table, 0);
    addMeans(table);
    addMargin(table);
    return table.build();
  }

  boolean hasMeans() {
    Family family = plan.scenario().endpoint().family();
    return !family.continuous() && !family.ordered();
  }

  RejectionRule rule(Row row) {
    return RejectionRule.of(plan.analysis(), row.term);
  }

  void addMargin(Table.Builder<Row> table) {
    if (!plan.analysis().hypothesis().equals(Hypothesis.NO_EFFECT)) {
      table
          .number("null", row -> rule(row).hypothesis().nullValue())
          .text("alternative", row -> rule(row).hypothesis().alternative().toString())
          .number("alpha", row -> rule(row).alpha());
    }
  }

  /** What is added to the figure is 0, or NaN to hide it. */
  void addBasis(Table.Builder<Row> table, double hidden) {
    table
        .text("vcov", row -> vcov)
        .text("method", row -> simulated > 0 ? "simulated" : "calculated");
    if (plan.test().vcov() == Vcov.MODEL) {
      table.number("power.CR3", row -> row.cr3Power + hidden);
    }
  }

  /**
   * For a binary or count outcome, what the effect is, and the risks or rates that it stands for.
   */
  void addMeans(Table.Builder<Row> table) {
    Endpoint endpoint = plan.scenario().endpoint();
    if (!endpoint.family().continuous()) {
      table.text(
          "measure",
          row -> plan.analysis().model().measure(false, plan.scenario().variation().cohort()));
    }
    if (hasMeans()) {
      table
          .number("control", row -> endpoint.baseline())
          .number("treated", row -> Scaling.treated(plan.scenario(), row.term));
    }
  }
}
