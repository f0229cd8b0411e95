package org.ctwedge.power.internal.calculation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.internal.checks.DesignChecks;
import org.ctwedge.internal.planning.PlannedDesignMatrix;
import org.ctwedge.internal.planning.SamplingDistribution;
import org.ctwedge.internal.planning.TrueOutcomeModel;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.ModelEstimand;
import org.ctwedge.internal.truth.ScenarioRows;
import org.ctwedge.internal.truth.SimulatedTrials;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.simulation.Arrivals;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.InformativeRecruitment;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;
import org.jspecify.annotations.Nullable;

/**
 * The people of a planned trial and their times: one layout, or several random ones to average
 * over. Uniform recruitment is taken as evenly spaced, unless chance in the times costs power:
 * where it empties or crowds bins, or meets a trend that the analysis leaves out.
 */
public final class RecruitmentLayouts {
  /** The most people who are given a row each. */
  public static final int MOST_PEOPLE = 4_000_000;

  /** The times in a period at which a trial too large for that is grouped. */
  static final int GROUPED = 400;

  /** The draws fall from the usual number to the fewest, to lay out at most MOST_PEOPLE in all. */
  private static final int USUAL_DRAWS = 100;

  private static final int FEWEST_DRAWS = 4;

  /** Uniform times differ little between draws, so they get a smaller budget of participants. */
  private static final int FEWEST_EVEN_DRAWS = 20;

  private static final long EVEN_PEOPLE = 200_000;

  /** The numbers that are kept between uses of the draws: 48 MB. */
  private static final long MOST_KEPT = 6_000_000;

  /** The numbers that a row holds beside its columns. */
  private static final int NUMBERS_A_ROW = 6;

  /** Misfits of the mean, in standard deviations of one outcome. */
  private static final double ROUNDING = 1e-7;

  private static final double NEGLIGIBLE = 0.02;

  private final DataGeneratingModel truth;
  private final int count;

  private final boolean random;

  private final boolean fits;

  private final PlannedTest plan;
  private final Scenario times;
  private final int mostRows;
  private final boolean drawn;
  private final Map<Integer, PlannedDesignMatrix> kept = new HashMap<>();
  private @Nullable Simulator simulator;
  private @Nullable PlannedDesignMatrix even;

  public RecruitmentLayouts(PlannedTest plan) {
    this(plan, false);
  }

  /** If grouped, people arrive at a few hundred even times a period, whatever the scenario says. */
  public RecruitmentLayouts(PlannedTest plan, boolean grouped) {
    this(plan, timesMatter(plan) ? DesignRows.sorted(plan.scenario()) : plan.scenario(), grouped);
  }

  /** With the clusters in the design's own order. */
  public static RecruitmentLayouts byRow(PlannedTest plan) {
    return new RecruitmentLayouts(plan, plan.scenario(), false);
  }

  private RecruitmentLayouts(PlannedTest plan, Scenario scenario, boolean grouped) {
    this.plan = plan;
    Arrivals arrivals = scenario.arrivals();
    truth = DataGeneratingModel.of(scenario.truth());
    times =
        scenario.toBuilder()
            .variation(Variation.of(Correlation.EXCH, 0, 1))
            .endpoint(Endpoint.CONTINUOUS)
            .effect(Effect.CONSTANT, 0)
            .trend(TrueTrend.NONE)
            .subgroups(null)
            .build();
    long people = Arrays.stream(truth.size()).flatMapToInt(Arrays::stream).asLongStream().sum();
    check();
    boolean matter = timesMatter(plan);
    if (matter && !grouped && people > MOST_PEOPLE && !arrivals.even()) {
      throw new InputException(
          "The trial has "
              + people
              + " participants, and power under uneven recruitment is limited to "
              + MOST_PEOPLE
              + ". Use a smaller 'size', or uniform recruitment.");
    }
    mostRows = !matter ? 1 : grouped || people > MOST_PEOPLE ? GROUPED : Integer.MAX_VALUE;
    boolean each = mostRows == Integer.MAX_VALUE;
    Model model = plan.analysis().model();
    boolean varies = trendWithinPeriods(scenario) || smooth(model.trend());
    boolean uneven = each && (!arrivals.even() || model.trend().kind() == Trend.Kind.PERIOD_BINS);
    // Even times can hide a misfit, as when a period has one person.
    double misfit = misfit(uneven || (each && trendWithinPeriods(scenario)) ? drawn(0) : even());
    fits = misfit < ROUNDING;
    drawn = uneven || (each && varies && misfit > NEGLIGIBLE);
    random = drawn && scenario.sizes() != null;
    long affordable = Math.max(FEWEST_DRAWS, Math.min(USUAL_DRAWS, MOST_PEOPLE / people));
    if (arrivals.even()) {
      affordable = Math.min(affordable, Math.max(FEWEST_EVEN_DRAWS, EVEN_PEOPLE / people));
    }
    count = !random ? 1 : plan.draws() > 0 ? plan.draws() : (int) affordable;
  }

  /** Refuses a design that could not support the model, whoever came. */
  private void check() {
    ScenarioRows cells = ScenarioRows.of(DataGeneratingModel.of(times.truth()), 1);
    Rows rows = cells.rows();
    DesignChecks.check(
        SimulatedTrials.trial(
            rows.withSummaries(
                PlannedDesignMatrix.anyOutcome(rows.size()), rows.count(), rows.count()),
            cells.names()),
        Model.of(Correlation.EXCH).with(plan.analysis().model().effect()));
  }

  private double misfit(PlannedDesignMatrix layout) {
    Model model = plan.analysis().model();
    Covariance working =
        model.conditional()
            ? ModelEstimand.onLinkScale(truth, model.link())
            : Covariance.INDEPENDENT;
    boolean flat =
        plan.scenario().effect() == Effect.CONSTANT
            && plan.scenario().informative().equals(InformativeRecruitment.NONE)
            && model.family().continuous()
            && truth.family().continuous()
            && model.trend().hasPeriodIndicators()
            && !trendWithinPeriods(plan.scenario());
    return flat
        ? 0
        : new SamplingDistribution(layout.clusters(), TrueOutcomeModel.of(truth), model, working, 1)
            .misfit();
  }

  public static boolean timesMatter(PlannedTest plan) {
    Model model = plan.analysis().model();
    return plan.scenario().variation().correlation().continuous()
        || model.correlation().continuous()
        || (model.trend().kind() != Trend.Kind.PERIOD && model.trend().kind() != Trend.Kind.NONE)
        || trendWithinPeriods(plan.scenario());
  }

  private static boolean smooth(Trend trend) {
    return trend.kind() != Trend.Kind.PERIOD && trend.kind() != Trend.Kind.NONE;
  }

  static boolean trendWithinPeriods(Scenario scenario) {
    return scenario.trend() == TrueTrend.CONTINUOUS || scenario.ownTrend() != null;
  }

  public PlannedDesignMatrix draw(int k) {
    return drawn ? drawn(k) : even();
  }

  /**
   * A layout whose estimate has the mean of all the draws' but for Monte Carlo error, if there is
   * one: where both conditions are recruited alike, chance in the times adds noise and no bias.
   */
  @Nullable PlannedDesignMatrix typical() {
    Arrivals arrivals = plan.scenario().arrivals();
    boolean alike =
        arrivals.real() == null
            && arrivals.control() == arrivals.treated()
            && (arrivals.even() || plan.analysis().model().trend().hasPeriodIndicators());
    return random && alike && !fits ? even() : null;
  }

  private PlannedDesignMatrix drawn(int k) {
    PlannedDesignMatrix layout = kept.get(k);
    if (layout == null) {
      if (simulator == null) {
        simulator = new Simulator(times);
      }
      layout =
          PlannedDesignMatrix.of(
              truth, plan.analysis().model(), Rows.of(simulator.trial(plan.seed(), k + 1)), false);
      if (k == 0
          || (k + 1L) * layout.rows().size() * (NUMBERS_A_ROW + layout.coding().length)
              < MOST_KEPT) {
        kept.put(k, layout);
      }
    }
    return layout;
  }

  /** The k-th of K people arrives (k − ½)/K of the way through the period. */
  private PlannedDesignMatrix even() {
    if (even == null) {
      Rows rows = ScenarioRows.of(DataGeneratingModel.of(times.truth()), mostRows).rows();
      if (mostRows > 1) {
        double[] time = new double[rows.size()];
        for (int s = 0; s < rows.spells(); s++) {
          int first = rows.spellRow()[s];
          int size = rows.spellRow()[s + 1] - first;
          for (int k = 0; k < size; k++) {
            time[first + k] = times.arrivals().time((k + 0.5) / size, rows.period()[s]);
          }
        }
        rows = rows.withTimes(time);
      }
      even =
          PlannedDesignMatrix.of(
              truth, plan.analysis().model(), rows, !plan.analysis().model().fixedClusters());
    }
    return even;
  }

  public DataGeneratingModel truth() {
    return truth;
  }

  public int count() {
    return count;
  }

  /** Whether recruitment is drawn, so that the result has Monte Carlo error. */
  public boolean random() {
    return random;
  }

  /** Whether the analysis's columns explain the true mean. */
  public boolean fits() {
    return fits;
  }
}
