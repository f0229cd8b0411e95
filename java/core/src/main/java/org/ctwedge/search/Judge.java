package org.ctwedge.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.model.Family;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;

/**
 * Gives designs their power, by the calculation that a user would run. It keeps the correlations
 * that have so far been found to be worst for some design, and the guide's model at each.
 */
final class Judge {
  /** An estimate that overshoots the effect by more than this gains no power by it. */
  private static final double HARMLESS_BIAS = 1.02;

  /** Nor does a test gain by a standard error that is too small by more than this. */
  private static final double HARMLESS_ERROR = 1.05;

  private static final double SURE = 1 - 1e-9;

  /**
   * A design at one correlation; zeros if it cannot be analysed.
   *
   * @param power without what it owes to bias or to an invalid test, which a search would seek out
   * @param shift the noncentrality of a t test that has this power
   * @param stated the power as calculated
   */
  record Mark(double power, double shift, double effect, double stated) {
    static final Mark NONE = new Mark(0, 0, 0, 0);
  }

  private record Case(List<Schedule> rows, Variation variation) {}

  final Plan plan;
  final Frame frame;
  final Question question;
  final Doubt doubt;

  /** Under the scenario's own design. */
  final Power.Row given;

  final List<Variation> points = new ArrayList<>();
  final List<Nodes> nodes = new ArrayList<>();

  private final Columns columns;
  private final Map<Case, Mark> known = new ConcurrentHashMap<>();

  Judge(Plan plan, Doubt doubt) {
    this.plan = plan;
    this.doubt = doubt;
    frame = new Frame(plan.scenario());
    given = Power.main(plan);
    if (!(Math.abs(given.effect()) > 0)) {
      throw new InputException(
          "The true value of the term '"
              + given.term()
              + "' is 0, so no design has any power. Give the scenario an 'effect'.");
    }
    question = new Question(plan.scenario(), plan.analysis().model(), given.term());
    columns = new Columns(frame, question, plan.analysis().model());
    doubt.suspects().forEach(this::watch);
  }

  private void watch(Variation point) {
    points.add(point);
    Plan there = plan.with(plan.scenario().with(point));
    nodes.add(Progress.watch(null, () -> new Nodes(frame, question, columns, there, given.term())));
  }

  Plan plan(Schedule[] rows, Variation variation) {
    return plan.with(frame.with(frame.tidy(rows), variation));
  }

  Mark mark(Schedule[] rows, Variation variation) {
    Case key = new Case(List.of(frame.tidy(rows)), variation);
    Mark mark = known.get(key);
    if (mark == null) {
      Parallel.stopIfInterrupted();
      mark = calculate(rows, variation);
      known.put(key, mark);
    }
    return mark;
  }

  private Mark calculate(Schedule[] rows, Variation variation) {
    Plan own;
    Power.Row row;
    try {
      own = plan(rows, variation);
      row = Power.main(own);
    } catch (InputException cannotBeAnalysed) {
      return Mark.NONE;
    }
    double gain = row.expected() / row.effect();
    if (!(row.power() > 0 && gain > 0)) {
      return Mark.NONE;
    }
    int clusters = own.scenario().design().clusters();
    double shift = Math.abs(row.expected()) / row.stdError();
    if (row.power() < SURE && Math.abs(power(shift, clusters) - row.power()) > 1e-12) {
      shift = shift(row.power(), clusters);
    }
    double power = row.power();
    if (gain > HARMLESS_BIAS) {
      shift *= HARMLESS_BIAS / gain;
      power = Math.min(power, power(shift, clusters));
    }
    double oracle = HARMLESS_ERROR * Math.abs(row.expected()) / row.stdError();
    double valid = Distributions.power(oracle, Double.POSITIVE_INFINITY, alpha());
    if (power > valid && valid < SURE) {
      power = valid;
      shift = shift(valid, clusters);
    }
    return new Mark(power, shift, row.effect(), row.power());
  }

  /** The weakest of a design's marks at the correlations that are watched. */
  Mark mark(Schedule[] rows) {
    Mark weakest = mark(rows, points.get(0));
    for (Variation point : points) {
      Mark mark = mark(rows, point);
      weakest = mark.shift < weakest.shift ? mark : weakest;
    }
    return weakest;
  }

  /** The worst correlation for a design, over the whole of the ranges. */
  Variation worst(Schedule[] rows) {
    Variation worst = doubt.worst(point -> mark(rows, point).shift);
    for (Variation point : points) {
      worst = mark(rows, point).shift <= mark(rows, worst).shift ? point : worst;
    }
    return worst;
  }

  /** Starts to watch a design's worst correlation, and says whether that is news. */
  boolean probe(Schedule[] rows) {
    Variation worst = worst(rows);
    boolean news = !points.contains(worst);
    if (news) {
      watch(worst);
    }
    return news;
  }

  /**
   * Roughly the milliseconds that marking a design takes. It is a formula, fitted to timings, since
   * a clock would make the answer depend on the machine.
   */
  double expense(Schedule[] rows) {
    Scenario scenario = plan.scenario();
    Model model = plan.analysis().model();
    double cells = Arrays.stream(rows).mapToInt(row -> row.open).sum();
    double each = 0.1 + cells / 450;
    each *=
        switch (plan.analysis().vcovs().get(0)) {
          case MODEL -> 1;
          case CR2, KC -> 6;
          default -> 2.5;
        };
    if (nodes.get(0).wrong
        || model.family() != Family.GAUSSIAN
        || model.method() == Method.ML
        || !Double.isNaN(nodes.get(0).aim)) {
      each += (0.2 + cells * columns.width / 800) * (model.conditional() ? 2.5 : 1);
    }
    boolean drawn =
        !scenario.arrivals().even()
            || model.trend().kind() == Trend.Kind.PERIOD_BINS
            || scenario.trend() == TrueTrend.CONTINUOUS
            || scenario.ownTrend() != null;
    if (drawn || columns.parts > 1) {
      each *= 1 + frame.largest() / 15.0;
    }
    return each * (drawn ? 80 : 1) * points.size();
  }

  double alpha() {
    return 1 - plan.analysis().level();
  }

  private double power(double shift, int clusters) {
    return Distributions.power(shift, plan.analysis().df().forClusters(clusters), alpha());
  }

  /** The clusters that reach a power, if information grows in proportion to them. */
  double clustersFor(double power, double shift, int clusters) {
    double each = shift * shift / clusters;
    double count =
        Math.max(
            Constraints.FEWEST_CLUSTERS, Math.ceil(Math.pow(shift(power, 1_000_000), 2) / each));
    for (int more = 0; more < 20 && power(Math.sqrt(each * count), (int) count) < power; more++) {
      count++;
    }
    return count;
  }

  /** The noncentrality that gives a power. */
  double shift(double power, int clusters) {
    DoubleUnaryOperator excess = shift -> power(shift, clusters) - power;
    if (excess.applyAsDouble(0) >= 0) {
      return 1e-6;
    }
    double high = 4;
    while (excess.applyAsDouble(high) < 0) {
      high *= 2;
    }
    return new BrentSolver(1e-11, 1e-11).solve(200, excess::applyAsDouble, 0, high);
  }
}
