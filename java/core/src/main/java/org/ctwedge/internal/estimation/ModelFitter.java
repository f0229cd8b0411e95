package org.ctwedge.internal.estimation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.ctwedge.InputException;
import org.ctwedge.internal.cox.CoxModel;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.glm.GeeFit;
import org.ctwedge.internal.glm.MixedModelFit;
import org.ctwedge.internal.glm.PreparedOutcome;
import org.ctwedge.internal.glm.WarmStart;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.likelihood.reduction.SufficientStatistics;
import org.ctwedge.internal.likelihood.reduction.WorkingResponse;
import org.ctwedge.internal.mean.FixedClusterEffects;
import org.ctwedge.internal.mean.SamplingWeights;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.optimise.GlobalDevianceSearch;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.ParameterBounds;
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
public final class ModelFitter {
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
  private final Map<CellsKey, SufficientStatistics> reductions = new HashMap<>();
  private final Map<ColumnsKey, LeastSquaresProblem> problems = new HashMap<>();
  private final Map<ColumnsKey, PreparedOutcome> events = new HashMap<>();

  /** The names are for messages. */
  public ModelFitter(Rows rows, String outcomeName, IntFunction<String> periodName) {
    this.rows = rows;
    this.outcomeName = outcomeName;
    this.periodName = periodName;
  }

  public FittedModel fit(Model model) {
    if (model.sharedTrend() && rows.subgroup() == null) {
      throw new InputException(
          "'shared_trend' applies to subgroups, and there are none. Name the 'by' column, or leave it out.");
    }
    Rows own = prepared(rows, model);
    if (model.family().timeToEvent() && model.approach() == Approach.GEE) {
      return new FittedModel(own, model, CoxModel.fit(own, model));
    }
    ColumnsKey key = ColumnsKey.of(model);
    if (model.family().continuous()) {
      LeastSquaresProblem problem =
          problems.computeIfAbsent(key, absent -> linear(own, key.cells, model));
      return new FittedModel(own, model, OptimisationResult.find(problem, model), null, null);
    }
    return ofEvents(
        own,
        model,
        events.computeIfAbsent(
            key,
            absent ->
                PreparedOutcome.of(forEvents(own, model), forEvents(model), periodName, null)),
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
  static FittedModel ofEvents(
      Rows rows, Model model, PreparedOutcome events, double @Nullable [] start) {
    Model fitted = forEvents(model);
    if (!fitted.conditional()) {
      return new FittedModel(rows, model, GeeFit.fit(events, model, start), events, null);
    }
    MixedModelFit mixed = mixed(rows, fitted, events, events.family(), start);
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
    return new FittedModel(rows, model, mixed.optimum(), events, mixed);
  }

  private static MixedModelFit mixed(
      Rows rows,
      Model model,
      PreparedOutcome events,
      OutcomeFamily family,
      double @Nullable [] start) {
    CorrelationScales scales = CorrelationScales.of(rows, model, family);
    return MixedModelFit.fit(
        events,
        model,
        model.fixed().has("icc_link") ? scales.link() : scales.outcome(),
        FrailtySharing.fastestDecay(rows, model),
        start);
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
  static FittedModel ofFewer(FittedModel fit, Rows rest, int cluster) {
    LeastSquaresProblem full = fit.problem();
    LeastSquaresProblem problem =
        full.on(rest.offset() == null ? rest : full.rows().without(cluster)).withEnoughPeople();
    if (Arrays.stream(full.offset(), 1, full.offset().length).anyMatch(taken -> taken != 0)) {
      problem = onResiduals(problem);
    }
    Model model = fit.model();
    ProfiledDeviance likelihood = new ProfiledDeviance(problem, model.method());
    ParameterBounds box =
        CorrelationStructure.of(model, rest)
            .box(problem.extent(), model.fixed(), CorrelationScale.LINEAR);
    // Over a few cells, the global search costs less than the pass over the rows did.
    boolean cheap =
        !problem.cohort()
            && !model.correlation().continuous()
            && GlobalDevianceSearch.few(rest.clusters());
    Point near = cheap ? null : WarmStart.from(fit.optimum().x(), likelihood, box);
    Point best = near != null ? near : GlobalDevianceSearch.minimise(likelihood, box);
    LeastSquaresSolution solution = likelihood.solve(box.covariance(best.x()));
    return new FittedModel(
        rest,
        model,
        OptimisationResult.of(solution, box, best, likelihood.evaluations()),
        null,
        null);
  }

  /** Where the columns explain nearly all of y, its residuals keep the digits that y would lose. */
  private static LeastSquaresProblem onResiduals(LeastSquaresProblem problem) {
    Rows own = problem.rows();
    double[] taken = new ProfiledDeviance(problem, Method.ML).solve(Covariance.INDEPENDENT).whole();
    double[] y = problem.matrix().times(taken, new double[own.size()]);
    Arrays.setAll(y, row -> own.outcomes()[row] - y[row]);
    return problem.with(new WorkingResponse(y, own.count(), own.squares(), null, taken, false));
  }

  private LeastSquaresProblem linear(Rows own, CellsKey key, Model model) {
    Rows net = own;
    double[] offset = own.offset();
    if (offset != null) {
      double[] y = own.outcomes().clone();
      Arrays.setAll(y, row -> y[row] - offset[row]);
      net = own.withOutcome(y);
    }
    SufficientStatistics reduction = own.subgroup() == null ? reductions.get(key) : null;
    if (reduction == null) {
      reduction = LeastSquaresProblem.reduce(net, model);
      reductions.put(key, reduction);
    }
    return LeastSquaresProblem.of(net, reduction, model, outcomeName);
  }
}
