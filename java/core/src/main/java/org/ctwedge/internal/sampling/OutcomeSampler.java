package org.ctwedge.internal.sampling;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ctwedge.InputException;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.numeric.ExponentialDecay;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.ScenarioRows;
import org.ctwedge.internal.truth.TrueEventTimes;
import org.jspecify.annotations.Nullable;

/**
 * Given a trial's times, draws who is seen at each and then the outcomes. The order of the draws is
 * part of the stored format, since a seed must always give the same trial.
 */
public final class OutcomeSampler {
  /** The Poisson sampler's limit on a mean. */
  private static final double MOST_EVENTS = 1e9;

  private final DataGeneratingModel truth;
  private final LinearPredictorSampler predictor;
  private final @Nullable ThresholdSampler thresholds;
  private final boolean waves;
  private final OutcomeFamily family;
  private final @Nullable EventTimeSampler events;

  /**
   * A trial.
   *
   * @param clipped the total by which its risks had to be moved back between 0 and 1
   * @param extra by row, whether the participant came only because of the condition; empty if none
   *     can
   */
  public record Drawn(Rows rows, double clipped, boolean[] extra) {}

  /**
   * Prepares to draw.
   *
   * @param waves whether the trend is the continuous one of Wang et al., which scenarios can share
   */
  public OutcomeSampler(
      DataGeneratingModel truth,
      ScenarioRows skeleton,
      @Nullable ThresholdSampler thresholds,
      boolean waves) {
    this.truth = truth;
    this.thresholds = thresholds;
    this.waves = waves;
    predictor = new LinearPredictorSampler(truth, skeleton);
    family = truth.scatter().origin().distribution();
    TrueEventTimes times = truth.scatter().origin().events();
    events = times == null ? null : new EventTimeSampler(truth, times);
  }

  /** Whether outcomes are drawn from their correlations, with no random effects behind them. */
  public static boolean marginal(DataGeneratingModel truth) {
    return truth.family().binary() && !truth.scatter().latent();
  }

  /** Whether the conditional linear family can draw a marginal truth in reasonable time. */
  public static boolean linearFamilyAffordable(DataGeneratingModel truth) {
    return ConditionalLinearSampler.affordable(truth);
  }

  /**
   * Completes one trial.
   *
   * @param people a stream for the participants, so that scenarios that differ only in them share
   *     the rest
   */
  public Drawn draw(
      Rows timed,
      UniformRandomProvider random,
      ZigguratSampler.NormalizedGaussian normal,
      UniformRandomProvider people,
      @Nullable SharedDraws shared) {
    Rows rows = drawSubgroups(drawVisits(timed, people), people);
    boolean[] extra = drawExtra(rows, people);
    if (thresholds != null) {
      double[] y = byPerson(rows, truth.cohort() ? normal::sample : () -> 0);
      thresholds.draw(rows, addExtra(rows, extra, truth.predictors(rows)), normal, y);
      return new Drawn(rows.withOutcome(y), 0, extra);
    }
    double[] y = losses(rows);
    if (marginal(truth)) {
      double[] predictors = addExtra(rows, extra, truth.predictors(rows));
      double clipped = new ConditionalLinearSampler(truth, rows, predictors, random).draw(y);
      return new Drawn(rows.withOutcome(y), clipped, extra);
    }
    // Each pass is a plain loop, which runs several times faster than doing all for each person.
    double[] z = {};
    for (int i = 0; i < rows.clusters(); i++) {
      int cluster = i;
      z =
          shared == null
              ? predictor.draw(i, normal, z)
              : shared.normals(i, () -> predictor.draw(cluster, normal, new double[0]));
      predictor.fill(i, z, y);
    }
    if (events != null && events.followsCalendar()) {
      return new Drawn(events.alongCalendar(rows, y, random), 0, extra);
    }
    addPeople(rows, people, y);
    addExtra(rows, extra, y);
    if (shared == null || !waves) {
      addTrend(rows, y);
    } else {
      double[] trend = shared.trend(() -> addTrend(rows, new double[y.length]));
      for (int row = 0; row < y.length; row++) {
        y[row] += trend[row];
      }
    }
    if (events != null) {
      return new Drawn(events.fromEntry(rows, y, random), 0, extra);
    }
    for (int row = 0; truth.scatter().latent() && row < y.length; row++) {
      y[row] = drawOutcome(truth.link().mean(y[row]), random);
    }
    return new Drawn(rows.withOutcome(y), 0, extra);
  }

  private boolean[] drawExtra(Rows rows, UniformRandomProvider random) {
    boolean[] extra = new boolean[truth.selection().anyExtra() ? rows.size() : 0];
    for (int s = 0; extra.length > 0 && s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        extra[row] = random.nextDouble() < truth.selection().extraShare(rows.treated()[s]);
      }
    }
    return extra;
  }

  private double[] addExtra(Rows rows, boolean[] extra, double[] predictor) {
    for (int s = 0; extra.length > 0 && s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        predictor[row] += truth.selection().aboutMean(rows.treated()[s], extra[row]);
      }
    }
    return predictor;
  }

  private double[] addTrend(Rows rows, double[] y) {
    if (waves) {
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
      ExponentialDecay.losses(loss, loss.length, truth.covariance().lambda(), truth.periods());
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
    if (!(mean < MOST_EVENTS)) {
      throw new InputException(
          "A simulated participant's expected count passed 1e9. Lower 'baseline', 'exposure' or the variation between clusters.");
    }
    return family.draw(mean, 1, 1, random);
  }
}
