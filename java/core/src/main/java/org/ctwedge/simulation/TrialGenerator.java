package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.sampling.ArrivalSampler;
import org.ctwedge.internal.sampling.OutcomeSampler;
import org.ctwedge.internal.sampling.SharedDraws;
import org.ctwedge.internal.sampling.ThresholdSampler;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.ScenarioRows;
import org.jspecify.annotations.Nullable;

/**
 * Draws the rows of one trial: its recruitment times, and then its outcomes. The order of the draws
 * is part of the stored format, since a seed must always give the same trial.
 */
final class TrialGenerator {
  private final Scenario scenario;
  private final DataGeneratingModel truth;
  private final ScenarioRows skeleton;
  private final OutcomeSampler outcomes;
  private final @Nullable ThresholdSampler thresholds;
  private final double[][] pools;

  TrialGenerator(Scenario scenario, @Nullable ThresholdSampler thresholds) {
    this(scenario, DataGeneratingModel.of(scenario.truth()), thresholds);
  }

  private TrialGenerator(
      Scenario scenario, DataGeneratingModel truth, @Nullable ThresholdSampler thresholds) {
    this.scenario = scenario;
    this.truth = truth;
    this.thresholds = thresholds;
    skeleton = ScenarioRows.of(truth, Integer.MAX_VALUE);
    outcomes =
        new OutcomeSampler(truth, skeleton, thresholds, scenario.trend() == TrueTrend.CONTINUOUS);
    RealTimes real = scenario.arrivals().real();
    pools = new double[real == null ? 0 : skeleton.rows().spells()][];
    for (int s = 0; real != null && s < pools.length; s++) {
      pools[s] = real.pool(skeleton.cluster()[s], skeleton.rows().period()[s]);
    }
  }

  DataGeneratingModel truth() {
    return truth;
  }

  ScenarioRows skeleton() {
    return skeleton;
  }

  /** Whether two scenarios' times and normal draws are the same under any seed. */
  boolean drawsLike(TrialGenerator other) {
    return !scenario.informative().informativeSizes()
        && !other.scenario.informative().informativeSizes()
        && truth.family().continuous()
        && other.truth.family().continuous()
        && truth.continuous() == other.truth.continuous()
        && (scenario.sizes() == null) == (other.scenario.sizes() == null)
        && scenario.arrivals().equals(other.scenario.arrivals())
        && Arrays.deepEquals(truth.size(), other.truth.size())
        && Arrays.deepEquals(truth.treated(), other.truth.treated());
  }

  OutcomeSampler.Drawn draw(long seed, int replicate) {
    return draw(seed, replicate, null);
  }

  /** The same, with what was drawn for this replicate by generators that {@link #drawsLike}. */
  OutcomeSampler.Drawn draw(long seed, int replicate, @Nullable SharedDraws shared) {
    long own = RandomStreams.branch(seed, replicate);
    return (scenario.informative().informativeSizes() ? reallocated(own) : this)
        .drawAsAllocated(own, shared);
  }

  /** Where size matters, a fixed allocation would confound it with the sequence in every trial. */
  private TrialGenerator reallocated(long seed) {
    int[] clusterOfRow = PermutationSampler.natural(truth.clusters());
    PermutationSampler.shuffle(RandomStreams.of(RandomStreams.branch(seed, 2)), clusterOfRow);
    Sizes sizes =
        Objects.requireNonNull(scenario.sizes()).reallocated(scenario.design(), clusterOfRow);
    Scenario plain =
        scenario.toBuilder()
            .sizes(sizes)
            .informative(scenario.informative().withoutSizes())
            .build();
    return new TrialGenerator(
        plain,
        DataGeneratingModel.of(plain.truth()).with(truth.selection().reordered(clusterOfRow)),
        thresholds);
  }

  private OutcomeSampler.Drawn drawAsAllocated(long own, @Nullable SharedDraws shared) {
    UniformRandomProvider random = RandomStreams.of(own);
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    Supplier<double[]> times = () -> drawTimes(new ArrivalSampler(random, normal));
    Rows timed = skeleton.rows().withTimes(shared == null ? times.get() : shared.times(times));
    return outcomes.draw(
        timed, random, normal, RandomStreams.of(RandomStreams.branch(own, 1)), shared);
  }

  private double[] drawTimes(ArrivalSampler positions) {
    double[] time = new double[skeleton.rows().size()];
    for (int i = 0; i < truth.clusters(); i++) {
      drawTimes(i, positions, time);
    }
    return time;
  }

  private void drawTimes(int cluster, ArrivalSampler positions, double[] time) {
    Rows rows = skeleton.rows();
    Arrivals arrivals = scenario.arrivals();
    ArrivalSampler.Shape own = positions.anyShape();
    for (int s = rows.clusterSpell()[cluster]; s < rows.clusterSpell()[cluster + 1]; s++) {
      int from = rows.spellRow()[s];
      int to = rows.spellRow()[s + 1];
      Recruitment pattern = rows.treated()[s] ? arrivals.treated() : arrivals.control();
      if (scenario.sizes() == null) {
        System.arraycopy(pools[s], 0, time, from, to - from);
      } else if (arrivals.real() != null) {
        positions.resample(pools[s], time, from, to);
      } else {
        ArrivalSampler.Shape shape =
            switch (pattern) {
              case UNIFORM -> ArrivalSampler.Shape.UNIFORM;
              case GAUSSIAN -> ArrivalSampler.Shape.BELL;
              case EXPONENTIAL -> ArrivalSampler.Shape.EARLY;
              case CLUSTER_MIXED -> own;
              case CLUSTER_PERIOD_MIXED -> positions.anyShape();
            };
        positions.draw(shape, time, from, to);
      }
      arrivals.times(time, from, to, rows.period()[s]);
    }
  }
}
