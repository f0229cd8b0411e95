package org.ctwedge.internal.estimation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.ctwedge.InputException;
import org.ctwedge.internal.cox.CoxModel;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.glm.Events;
import org.ctwedge.internal.glm.Gee;
import org.ctwedge.internal.glm.Mixed;
import org.ctwedge.internal.glm.Restart;
import org.ctwedge.internal.likelihood.Likelihood;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Reduction;
import org.ctwedge.internal.likelihood.Response;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.mean.FixedClusterEffects;
import org.ctwedge.internal.mean.SamplingWeights;
import org.ctwedge.internal.optimise.BoxNewton.Point;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.optimise.Search;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Box;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.Scale;
import org.ctwedge.internal.structure.Structure;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.jspecify.annotations.Nullable;

/**
 * Fits models to one set of rows, which share what they can. It makes no checks of the design. For
 * one thread.
 */
public final class Fitting {
  private static final int MOST_ROUNDS = 20;

  /** A change in the log of the variance's excess over Poisson's that moves no ICC visibly. */
  private static final double SETTLED = 1e-8;

  /** What a reduction to cells depends on, where there are no subgroups. */
  private record CellsKey(Trend trend, boolean continuous, boolean fixedClusters) {}

  /** What the columns depend on. */
  private record ColumnsKey(
      CellsKey cells,
      Effect effect,
      int exposureDf,
      boolean treatedColumn,
      boolean sharedTrend,
      Family family,
      Link link,
      Approach approach,
      List<Double> breaks) {
    static ColumnsKey of(Model model) {
      return new ColumnsKey(
          new CellsKey(model.trend(), model.correlation().continuous(), model.fixedClusters()),
          model.effect(),
          model.exposureDf(),
          model.randomIntervention() != RandomIntervention.NONE,
          model.sharedTrend(),
          model.family(),
          model.link(),
          model.approach(),
          model.breaks());
    }
  }

  private final Rows rows;
  private final String outcomeName;
  private final IntFunction<String> periodName;
  private final Map<CellsKey, Reduction> reductions = new HashMap<>();
  private final Map<ColumnsKey, Problem> problems = new HashMap<>();
  private final Map<ColumnsKey, Events> events = new HashMap<>();

  /** The names are for messages. */
  public Fitting(Rows rows, String outcomeName, IntFunction<String> periodName) {
    this.rows = rows;
    this.outcomeName = outcomeName;
    this.periodName = periodName;
  }

  public Estimated fit(Model model) {
    if (model.sharedTrend() && rows.subgroup() == null) {
      throw new InputException(
          "'shared_trend' applies to subgroups, and there are none. Name the 'by' column, or leave it out.");
    }
    Rows own = prepared(rows, model);
    if (model.family().timeToEvent() && model.approach() == Approach.GEE) {
      return new Estimated(own, model, CoxModel.fit(own, model));
    }
    ColumnsKey key = ColumnsKey.of(model);
    if (model.family().continuous()) {
      Problem problem = problems.computeIfAbsent(key, absent -> linear(own, key.cells, model));
      return new Estimated(own, model, Optimum.find(problem, model), null, null);
    }
    return ofEvents(
        own,
        model,
        events.computeIfAbsent(
            key, absent -> Events.of(forEvents(own, model), forEvents(model), periodName, null)),
        null);
  }

  /**
   * The rows with their weights in their counts, any columns for the clusters, and any follow-up
   * split at its breaks.
   */
  static Rows prepared(Rows given, Model model) {
    SamplingWeights.requireIndependence(given, model);
    Rows weighted = SamplingWeights.intoCounts(given);
    Rows own = model.fixedClusters() ? FixedClusterEffects.addTo(weighted) : weighted;
    return model.family().timeToEvent() && model.conditional()
        ? HazardIntervals.split(own, model)
        : own;
  }

  /** A refit has a start for the covariance's coordinates. */
  static Estimated ofEvents(Rows rows, Model model, Events events, double @Nullable [] start) {
    Model fitted = forEvents(model);
    if (!fitted.conditional()) {
      return new Estimated(rows, model, Gee.fit(events, model, start), events, null);
    }
    Mixed mixed = mixed(rows, fitted, events, events.family(), start);
    // A correlation that is given on the outcome's scale depends on θ, so the two are settled in
    // turn.
    for (int round = 0;
        model.fixed().any() && model.family().hasTheta() && round < MOST_ROUNDS;
        round++) {
      double before = mixed.family().parameters()[0];
      mixed = mixed(rows, fitted, events, mixed.family(), mixed.optimum().x());
      if (Math.abs(mixed.family().parameters()[0] - before) < SETTLED) {
        break;
      }
    }
    return new Estimated(rows, model, mixed.optimum(), events, mixed);
  }

  private static Mixed mixed(
      Rows rows, Model model, Events events, OutcomeFamily family, double @Nullable [] start) {
    Scales scales = Scales.of(rows, model, family);
    return Mixed.fit(
        events, model, model.fixed().has("icc_link") ? scales.link() : scales.outcome(), start);
  }

  /** Under working independence, an ordinal outcome's estimating equations are its likelihood's. */
  static Model forEvents(Model model) {
    return model.family().takesCorrelation(model.approach())
        ? model
        : model.withFamily(model.family(), model.link(), Approach.MIXED);
  }

  /** Working independence takes a participant's visits as independent too. */
  static Rows forEvents(Rows rows, Model model) {
    return model.family().takesCorrelation(model.approach()) ? rows : rows.withPerson(null);
  }

  /** A linear model on some of its rows. */
  static Estimated ofFewer(Estimated fit, Rows rest, int cluster) {
    Problem full = fit.problem();
    Problem problem =
        full.on(rest.offset() == null ? rest : full.rows().without(cluster)).withEnoughPeople();
    if (Arrays.stream(full.offset(), 1, full.offset().length).anyMatch(taken -> taken != 0)) {
      problem = onResiduals(problem);
    }
    Model model = fit.model();
    Likelihood likelihood = new Likelihood(problem, model.method());
    Box box = Structure.of(model, rest).box(problem.extent(), model.fixed(), Scale.LINEAR);
    // Over a few cells, the global search costs less than the pass over the rows did.
    boolean cheap =
        !problem.cohort() && !model.correlation().continuous() && Search.few(rest.clusters());
    Point near = cheap ? null : Restart.from(fit.optimum().x(), likelihood, box);
    Point best = near != null ? near : Search.minimise(likelihood, box);
    Solution solution = likelihood.solve(box.covariance(best.x()));
    return new Estimated(
        rest, model, Optimum.of(solution, box, best, likelihood.evaluations()), null, null);
  }

  /** Where the columns explain nearly all of y, its residuals keep the digits that y would lose. */
  private static Problem onResiduals(Problem problem) {
    Rows own = problem.rows();
    double[] taken = new Likelihood(problem, Method.ML).solve(Covariance.INDEPENDENT).whole();
    double[] y = problem.matrix().times(taken, new double[own.size()]);
    Arrays.setAll(y, row -> own.outcomes()[row] - y[row]);
    return problem.with(new Response(y, own.count(), own.squares(), null, taken, false));
  }

  private Problem linear(Rows own, CellsKey key, Model model) {
    Rows net = own;
    double[] offset = own.offset();
    if (offset != null) {
      double[] y = own.outcomes().clone();
      Arrays.setAll(y, row -> y[row] - offset[row]);
      net = own.withOutcome(y);
    }
    Reduction reduction = own.subgroup() == null ? reductions.get(key) : null;
    if (reduction == null) {
      reduction = Problem.reduce(net, model);
      reductions.put(key, reduction);
    }
    return Problem.of(net, reduction, model, outcomeName);
  }
}
