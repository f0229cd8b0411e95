package org.ctwedge.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.Decay;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Streams;
import org.ctwedge.internal.truth.Skeleton;
import org.ctwedge.internal.truth.Truth;
import org.ctwedge.model.Family;
import org.jspecify.annotations.Nullable;

/**
 * Draws the rows of one trial: times, then who is seen at each, then outcomes.
 *
 * <p>The order of the draws is part of the stored format, since a seed must always give the same
 * trial.
 */
final class Generator {
  private static final double MOST_EVENTS = 1e9;

  private final Scenario scenario;
  private final Truth truth;
  private final Skeleton skeleton;
  private final LinearPredictor predictor;
  private final double[][] pools;
  private final @Nullable Thresholds thresholds;

  /** A trial, with the total by which its risks had to be moved back between 0 and 1. */
  record Drawn(Rows rows, double clipped) {}

  Generator(Scenario scenario, @Nullable Thresholds thresholds) {
    this.thresholds = thresholds;
    this.scenario = scenario;
    truth = Truth.of(scenario.truth());
    skeleton = Skeleton.of(truth, Integer.MAX_VALUE);
    predictor = new LinearPredictor(truth, skeleton);
    RealTimes real = scenario.arrivals().real();
    pools = new double[real == null ? 0 : skeleton.rows().spells()][];
    for (int s = 0; real != null && s < pools.length; s++) {
      pools[s] = real.pool(skeleton.cluster()[s], skeleton.rows().period()[s]);
    }
  }

  Truth truth() {
    return truth;
  }

  Skeleton skeleton() {
    return skeleton;
  }

  /** Whether outcomes are drawn from their correlations, with no random effects behind them. */
  boolean marginal() {
    return truth.family() == Family.BINOMIAL && !truth.scatter().latent();
  }

  /** What one replicate drew, kept for other scenarios that would draw the same. */
  static final class Kept {
    private double @Nullable [] time;
    private final List<double[]> normals = new ArrayList<>();
    private double @Nullable [] paperTrend;
  }

  /** Whether two scenarios' times and normal draws are the same under any seed. */
  boolean drawsLike(Generator other) {
    return truth.family() == Family.GAUSSIAN
        && other.truth.family() == Family.GAUSSIAN
        && truth.continuous() == other.truth.continuous()
        && (scenario.sizes() == null) == (other.scenario.sizes() == null)
        && scenario.arrivals().equals(other.scenario.arrivals())
        && Arrays.deepEquals(truth.size(), other.truth.size())
        && Arrays.deepEquals(truth.treated(), other.truth.treated());
  }

  Drawn draw(long seed, int replicate) {
    return draw(seed, replicate, null);
  }

  /** The same, with what was drawn for this replicate by generators that {@link #drawsLike}. */
  Drawn draw(long seed, int replicate, @Nullable Kept kept) {
    long own = Streams.branch(seed, replicate);
    UniformRandomProvider random = Streams.of(own);
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] time =
        kept == null || kept.time == null ? drawTimes(new Positions(random, normal)) : kept.time;
    // People have a stream of their own, so scenarios that differ only in them share the rest.
    UniformRandomProvider people = Streams.of(Streams.branch(own, 1));
    Rows rows = drawSubgroups(drawVisits(skeleton.rows().withTimes(time), people), people);
    if (thresholds != null) {
      double[] y = byPerson(rows, truth.cohort() ? normal::sample : () -> 0);
      thresholds.draw(rows, normal, y);
      return new Drawn(rows.withOutcome(y), 0);
    }
    double[] y = losses(rows);
    if (marginal()) {
      return new Drawn(rows.withOutcome(y), new LinearFamily(truth, rows, random).draw(y));
    }
    // Each pass is a plain loop, which runs several times faster than doing all for each person.
    double[] z = {};
    for (int i = 0; i < rows.clusters(); i++) {
      if (kept != null && kept.time == null) {
        kept.normals.add(predictor.draw(i, normal, new double[0]));
      }
      z = kept == null ? predictor.draw(i, normal, z) : kept.normals.get(i);
      predictor.fill(i, z, y);
    }
    addPeople(rows, people, y);
    if (kept != null) {
      kept.time = time;
    }
    if (kept == null || scenario.trend() != TrueTrend.CONTINUOUS) {
      addTrend(rows, y);
    } else {
      double[] trend =
          kept.paperTrend == null ? addTrend(rows, new double[y.length]) : kept.paperTrend;
      kept.paperTrend = trend;
      for (int row = 0; row < y.length; row++) {
        y[row] += trend[row];
      }
    }
    for (int row = 0; truth.scatter().latent() && row < y.length; row++) {
      y[row] = drawOutcome(truth.link().mean(y[row]), random);
    }
    return new Drawn(rows.withOutcome(y), 0);
  }

  private double[] addTrend(Rows rows, double[] y) {
    if (scenario.trend() == TrueTrend.CONTINUOUS) {
      // It ignores the period, and one long loop fills the vector lanes.
      truth.trend().add(rows.times(), 0, y.length, 1, y);
      return y;
    }
    for (int s = 0; s < rows.spells(); s++) {
      truth
          .trend()
          .add(rows.times(), rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s], y);
    }
    return y;
  }

  private double[] drawTimes(Positions positions) {
    double[] time = new double[skeleton.rows().size()];
    for (int i = 0; i < truth.clusters(); i++) {
      drawTimes(i, positions, time);
    }
    return time;
  }

  private void drawTimes(int cluster, Positions positions, double[] time) {
    Rows rows = skeleton.rows();
    Arrivals arrivals = scenario.arrivals();
    Recruitment own = positions.anyShape();
    for (int s = rows.clusterSpell()[cluster]; s < rows.clusterSpell()[cluster + 1]; s++) {
      int from = rows.spellRow()[s];
      int to = rows.spellRow()[s + 1];
      Recruitment pattern = rows.treated()[s] ? arrivals.treated() : arrivals.control();
      if (scenario.sizes() == null) {
        System.arraycopy(pools[s], 0, time, from, to - from);
      } else if (arrivals.real() != null) {
        positions.resample(pools[s], time, from, to);
      } else if (pattern == Recruitment.CLUSTER_PERIOD_MIXED) {
        positions.draw(positions.anyShape(), time, from, to);
      } else {
        positions.draw(pattern == Recruitment.CLUSTER_MIXED ? own : pattern, time, from, to);
      }
      arrivals.times(time, from, to, rows.period()[s]);
    }
  }

  /** A cohort's people come in a new order in each period. */
  private static Rows drawVisits(Rows rows, UniformRandomProvider random) {
    int[] listed = rows.person();
    if (listed == null) {
      return rows;
    }
    int[] person = listed.clone();
    for (int s = 0; s < rows.spells(); s++) {
      ArraySampler.shuffle(random, person, rows.spellRow()[s], rows.spellRow()[s + 1]);
    }
    return rows.withPerson(person);
  }

  private Rows drawSubgroups(Rows rows, UniformRandomProvider random) {
    Rows.Covariate dealt = rows.subgroup();
    if (dealt == null || !truth.groups().ofPerson()) {
      return rows;
    }
    double[] group = byPerson(rows, () -> truth.groups().of(0, random.nextDouble()));
    return rows.withSubgroup(new Rows.Covariate(dealt.name(), group, dealt.levels()));
  }

  /** One draw for each person, repeated at each of their visits. */
  private static double[] byPerson(Rows rows, DoubleSupplier draw) {
    double[] values = new double[rows.size()];
    int[] person = rows.person();
    for (int i = 0; i < rows.clusters(); i++) {
      int first = rows.firstRow(i);
      double[] own = new double[rows.firstRow(i + 1) - first];
      Arrays.fill(own, Double.NaN);
      for (int k = 0; k < own.length; k++) {
        int who = person == null ? k : person[first + k];
        own[who] = Double.isNaN(own[who]) ? draw.getAsDouble() : own[who];
        values[first + k] = own[who];
      }
    }
    return values;
  }

  /** Under CTD, each person's 1 − φ since the one before. */
  private double[] losses(Rows rows) {
    double[] loss = new double[rows.size()];
    if (truth.continuous()) {
      double[] time = rows.times();
      System.arraycopy(time, 0, loss, 1, loss.length - 1);
      for (int row = 0; row < loss.length; row++) {
        loss[row] = time[row] - loss[row];
      }
      for (int i = 0; i < rows.clusters(); i++) {
        loss[rows.firstRow(i)] = 0;
      }
      Decay.losses(loss, loss.length, truth.covariance().lambda(), truth.periods());
    }
    return loss;
  }

  /** Adds each person's own intercept, and what their subgroup adds to the effect. */
  private void addPeople(Rows rows, UniformRandomProvider random, double[] y) {
    if (truth.cohort()) {
      double sd = truth.scatter().sd() * Math.sqrt(truth.covariance().person());
      double[] own = byPerson(rows, ZigguratSampler.NormalizedGaussian.of(random)::sample);
      for (int row = 0; row < y.length; row++) {
        y[row] += sd * own[row];
      }
    }
    Rows.Covariate subgroup = rows.subgroup();
    for (int s = 0; subgroup != null && s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; rows.treated()[s] && row < rows.spellRow()[s + 1]; row++) {
        y[row] += truth.groups().effects()[(int) subgroup.values()[row]];
      }
    }
  }

  private double drawOutcome(double mean, UniformRandomProvider random) {
    if (truth.family() == Family.BINOMIAL) {
      return random.nextDouble() < mean ? 1 : 0;
    }
    if (!(mean < MOST_EVENTS)) {
      throw new InputException(
          "A simulated person's expected count passed 1e9. Lower 'baseline', 'exposure' or the variation between clusters.");
    }
    return mean > Double.MIN_NORMAL ? PoissonSampler.of(random, mean).sample() : 0;
  }
}
