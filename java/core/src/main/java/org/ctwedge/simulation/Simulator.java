package org.ctwedge.simulation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.Decay;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.support.Streams;
import org.ctwedge.internal.truth.Made;
import org.ctwedge.internal.truth.Skeleton;
import org.ctwedge.model.Correlation;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * Draws trials from a scenario, in time linear in the people. It is immutable.
 *
 * <p>The cluster process is drawn in time order by its own recursion, γ ← φγ + √(θ(1 − φ²))·z. A
 * replicate's random numbers depend only on the seed and its number.
 */
public final class Simulator {
  /** The most people in one simulated trial. */
  public static final int MOST_PEOPLE = 20_000_000;

  private final Scenario scenario;
  private final Skeleton skeleton;
  private final Covariance covariance;
  private final double[][] pools;

  public Simulator(Scenario scenario) {
    if (scenario.people() > MOST_PEOPLE) {
      throw new InputException(
          "'size' gives "
              + scenario.people()
              + " people, and the limit is "
              + MOST_PEOPLE
              + ". Use smaller cells.");
    }
    if (!scenario.endpoint().equals(Endpoint.CONTINUOUS)
        || scenario.variation().cohort()
        || scenario.subgroups() != null
        || scenario.variation().conditional()) {
      throw new InputException("This kind of scenario cannot be simulated yet.");
    }
    this.scenario = scenario;
    skeleton = Skeleton.of(scenario, Integer.MAX_VALUE);
    covariance = scenario.variation().covariance();
    RealTimes real = scenario.arrivals().real();
    pools = new double[real == null ? 0 : skeleton.rows().spells()][];
    for (int s = 0; real != null && s < pools.length; s++) {
      pools[s] = real.pool(skeleton.cluster()[s], skeleton.rows().period()[s]);
    }
  }

  /** One replicate, counted from 1. */
  public Trial trial(long seed, int replicate) {
    UniformRandomProvider random = Streams.of(Streams.branch(seed, replicate));
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    Positions positions = new Positions(random, normal);
    Rows rows = skeleton.rows();
    double[] time = new double[rows.size()];
    double[] y = new double[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      drawTimes(i, positions, time);
    }
    // Each pass is a plain loop, which runs several times faster than doing all for each person.
    if (scenario.variation().correlation() == Correlation.CTD) {
      for (int row = 1; row < y.length; row++) {
        y[row] = time[row] - time[row - 1];
      }
      for (int i = 0; i < rows.clusters(); i++) {
        y[rows.firstRow(i)] = 0;
      }
      Decay.losses(y, y.length, covariance.lambda(), scenario.design().periods());
    }
    for (int i = 0; i < rows.clusters(); i++) {
      drawOutcomes(i, normal, y);
    }
    for (int s = 0; s < rows.spells(); s++) {
      scenario.addTrend(time, rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s], y);
    }
    return Made.trial(rows.withTimes(time).withOutcome(y), skeleton.names());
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
      int period = rows.period()[s];
      for (int row = from; row < to; row++) {
        time[row] = arrivals.time(time[row], period);
      }
    }
  }

  /** Under CTD, y holds each person's 1 − φ on entry. */
  private void drawOutcomes(int cluster, ZigguratSampler.NormalizedGaussian normal, double[] y) {
    Rows rows = skeleton.rows();
    boolean continuous = scenario.variation().correlation() == Correlation.CTD;
    double sd = scenario.variation().sd();
    double theta = covariance.theta();
    double intercept = covariance.l11() * normal.sample();
    double response = covariance.l22() * normal.sample();
    double process = Math.sqrt(theta) * normal.sample();
    int first = rows.clusterSpell()[cluster];
    for (int s = first; s < rows.clusterSpell()[cluster + 1]; s++) {
      int period = rows.period()[s];
      if (!continuous && s > first) {
        process =
            step(
                process, theta, 1 - covariance.phi(period - rows.period()[s - 1]), normal.sample());
      }
      double level = skeleton.effect()[s] + sd * (intercept + (rows.treated()[s] ? response : 0));
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        if (continuous) {
          process = step(process, theta, y[row], normal.sample());
        }
        y[row] = level + sd * (process + normal.sample());
      }
    }
  }

  private static double step(double process, double theta, double loss, double z) {
    return (1 - loss) * process + Math.sqrt(theta * loss * (2 - loss)) * z;
  }

  /** One replicate as the columns cluster, period, time, trt and y, and date if it has dates. */
  public Table table(long seed, int replicate) {
    if (replicate < 1) {
      throw new InputException("replicate is " + replicate + ". Count replicates from 1.");
    }
    Rows rows = Rows.of(trial(seed, replicate));
    int[] cluster = new int[rows.size()];
    int[] period = new int[rows.size()];
    int[] treated = new int[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      int from = rows.spellRow()[s];
      int to = rows.spellRow()[s + 1];
      Arrays.fill(cluster, from, to, skeleton.cluster()[s] + 1);
      Arrays.fill(period, from, to, rows.period()[s]);
      Arrays.fill(treated, from, to, rows.treated()[s] ? 1 : 0);
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Numbers.ofIntegers("cluster", cluster),
                Numbers.ofIntegers("period", period),
                Numbers.of("time", rows.times()),
                Numbers.ofIntegers("trt", treated),
                Numbers.of("y", rows.outcomes())));
    LocalDate start = scenario.arrivals().startDate();
    if (start != null) {
      int days = scenario.arrivals().days();
      columns.add(
          Dates.of(
              "date",
              Arrays.stream(rows.times())
                  .map(t -> start.toEpochDay() + Math.floor(t * days))
                  .toArray()));
    }
    return new Table(columns);
  }
}
