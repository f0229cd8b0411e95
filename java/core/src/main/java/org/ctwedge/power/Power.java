package org.ctwedge.power;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.checks.DesignChecks;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.truth.Made;
import org.ctwedge.internal.truth.TrueEffects;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.study.Results;
import org.ctwedge.study.Study;
import org.ctwedge.table.Table;

/**
 * The power of a two-sided Wald test, from the exact variance of generalised least squares. A wrong
 * working covariance gets the true sandwich variance at its limiting parameters.
 *
 * @param workingIcc with workingCac, where the working model's estimates tend
 * @param draws the random layouts averaged over, or 0 if there is no randomness
 */
public record Power(
    Plan plan, List<Row> rows, double workingIcc, double workingCac, int draws, List<Note> notes) {
  /**
   * One term.
   *
   * @param expected the mean of its estimate, which differs from the effect if the model is wrong
   * @param efficiency the variance under the true covariance, over this variance
   * @param bestPower the power under the true covariance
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
      double bestPower) {}

  /** One term's expected estimate and variance in each layout. */
  private record Draws(double[] expected, double[] variance) {
    Draws(int count) {
      this(new double[count], new double[count]);
    }

    /** The mean and the total variance, without one layout if {@code skipped} is not −1. */
    double[] pooled(int skipped) {
      int n = expected.length - (skipped < 0 ? 0 : 1);
      double mean = 0;
      for (int k = 0; k < expected.length; k++) {
        mean += k == skipped ? 0 : (expected[k] - expected[0]) / n;
      }
      mean += expected[0];
      double total = 0;
      for (int k = 0; k < expected.length; k++) {
        total +=
            k == skipped
                ? 0
                : variance[k] / n + Math.pow(expected[k] - mean, 2) / Math.max(1, n - 1);
      }
      return new double[] {mean, total};
    }

    double power(int skipped, Plan plan) {
      double[] pooled = pooled(skipped);
      return Distributions.power(
          pooled[0] / Math.sqrt(pooled[1]), plan.df(), 1 - plan.analysis().level());
    }

    /** By the jackknife. */
    double mcse(Plan plan) {
      int n = expected.length;
      double[] without = new double[n < 2 ? 0 : n];
      Arrays.setAll(without, k -> power(k, plan));
      double mean = Arrays.stream(without).average().orElse(0);
      return Math.sqrt(
          Arrays.stream(without).map(p -> (p - mean) * (p - mean)).sum() * (n - 1) / n);
    }
  }

  public Power {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }

  /**
   * Calculates power.
   *
   * @throws InputException if the design cannot estimate the effect
   */
  public static Power of(Plan plan) {
    return of(plan, Layouts.of(plan, Integer.MAX_VALUE));
  }

  /** The calculated power of the plan's one term, and nothing else. It never simulates. */
  public static Row main(Plan plan) {
    return of(plan).main();
  }

  static Power of(Plan plan, Layouts layouts) {
    Scenario scenario = plan.scenario();
    Model model = plan.analysis().model();
    Rows first = layouts.draw().apply(0);
    DesignChecks.check(Made.trial(first, layouts.skeleton().names()), model);
    Covariance working = Limit.of(plan, layouts);
    Model truth = Plan.trueModel(scenario).with(model.effect()).with(model.trend());
    Map<String, Double> effects = TrueEffects.of(scenario, model);
    List<String> terms = plan.term() == null ? List.copyOf(effects.keySet()) : List.of(plan.term());
    List<Draws> planned = terms.stream().map(term -> new Draws(layouts.count())).toList();
    List<Draws> best =
        plan.correctCovariance()
            ? planned
            : terms.stream().map(term -> new Draws(layouts.count())).toList();
    for (int k = 0; k < layouts.count(); k++) {
      Parallel.stopIfInterrupted();
      Rows rows = k == 0 ? first : layouts.draw().apply(k);
      collect(
          new Sampling(scenario, model, working, plan.correctCovariance(), rows),
          plan,
          layouts,
          effects,
          terms,
          planned,
          k);
      if (!plan.correctCovariance()) {
        collect(
            new Sampling(scenario, truth, scenario.variation().covariance(), true, rows),
            plan,
            layouts,
            effects,
            terms,
            best,
            k);
      }
    }
    List<Row> rows = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      double[] pooled = planned.get(t).pooled(-1);
      double power = planned.get(t).power(-1, plan);
      rows.add(
          new Row(
              terms.get(t),
              effects.getOrDefault(terms.get(t), Double.NaN),
              pooled[0],
              Math.sqrt(pooled[1]),
              plan.df(),
              power,
              planned.get(t).mcse(plan),
              best.get(t).pooled(-1)[1] / pooled[1],
              plan.correctCovariance() ? power : best.get(t).power(-1, plan)));
    }
    double cac = model.correlation() == Correlation.EXCH ? 1 : working.cac(false);
    return new Power(
        plan,
        rows,
        working.icc(false),
        cac,
        layouts.random() ? layouts.count() : 0,
        notes(plan, layouts));
  }

  private static void collect(
      Sampling sampling,
      Plan plan,
      Layouts layouts,
      Map<String, Double> effects,
      List<String> terms,
      List<Draws> into,
      int k) {
    Effect truth = plan.scenario().effect();
    boolean rightEffect = truth == Effect.CONSTANT || truth == plan.analysis().model().effect();
    boolean trend = includesTrend(plan, layouts);
    for (int t = 0; t < terms.size(); t++) {
      Term term = Term.find(sampling.terms(), terms.get(t));
      into.get(t).variance[k] = sampling.variance(term);
      into.get(t).expected[k] =
          rightEffect && !trend
              ? effects.getOrDefault(term.name(), Double.NaN)
              : sampling.expected(term, layouts.skeleton().effect(), trend);
    }
  }

  /**
   * Uneven recruitment meets an unmodelled trend as bias and as noise, so then the trend counts.
   */
  private static boolean includesTrend(Plan plan, Layouts layouts) {
    return Layouts.trendWithinPeriods(plan.scenario())
        && !plan.scenario().arrivals().even()
        && layouts.skeleton().rows().count() == null
        && Layouts.timesMatter(plan);
  }

  private static List<Note> notes(Plan plan, Layouts layouts) {
    Scenario scenario = plan.scenario();
    Model model = plan.analysis().model();
    List<Note> notes = new ArrayList<>();
    boolean anyTrend = scenario.trend() != TrueTrend.NONE || scenario.ownTrend() != null;
    if (anyTrend && !includesTrend(plan, layouts)) {
      if (!model.trend().hasPeriodIndicators()) {
        notes.add(
            Note.warn(
                "The calculation assumes that the trend '"
                    + model.trend()
                    + "' fits the true one. Confirm it by simulation."));
      } else if (Layouts.trendWithinPeriods(scenario)) {
        notes.add(
            Note.info(
                "A trend within periods adds a little noise that is not counted here. Confirm by simulation."));
      }
    }
    if (scenario.effect() != Effect.CONSTANT && scenario.effect() != model.effect()) {
      notes.add(
          Note.warn(
              "The analysis has the wrong kind of effect, so it is biased: compare 'expected' with 'effect'."));
    }
    if (!plan.correctCovariance() && model.correlation() == Correlation.CTD) {
      notes.add(
          Note.info(
              "The limiting parameters of the working model come from one large simulated trial."));
    }
    return notes;
  }

  /** The constant effect, the average, or the one term that was asked for. */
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
    return Table.from(rows)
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
        .number("working.cac", row -> workingCac)
        .build();
  }
}
