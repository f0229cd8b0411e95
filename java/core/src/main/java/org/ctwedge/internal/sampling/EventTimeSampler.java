package org.ctwedge.internal.sampling;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueEventTimes;

/** Draws times to the event, to a competing event and to loss, and keeps whichever is first. */
final class EventTimeSampler {
  private static final int EVENT = 1;
  private static final int COMPETING = 2;

  private final DataGeneratingModel truth;
  private final TrueEventTimes times;

  /** By period from 0, the trend's factor on the hazard in each of its equal steps. */
  private final double[][] trend;

  /** The time of a row's event, in the unit of follow-up, given a standard exponential draw. */
  private interface Inversion {
    double timeOf(int cluster, int spell, int row, double exponential);
  }

  EventTimeSampler(DataGeneratingModel truth, TrueEventTimes times) {
    this.truth = truth;
    this.times = times;
    trend = new double[truth.periods()][];
    Arrays.setAll(
        trend,
        j ->
            Arrays.stream(truth.control(j + 1))
                .map(value -> Math.exp(value - truth.intercept()))
                .toArray());
  }

  boolean followsCalendar() {
    return times.periodLength() > 0;
  }

  /** Each participant keeps the hazard that they had at entry. */
  Rows fromEntry(Rows rows, double[] predictor, UniformRandomProvider random) {
    return draw(
        rows,
        random,
        (cluster, spell, row, exponential) ->
            times.length() * exponential / Math.exp(predictor[row]));
  }

  /**
   * Each participant has the current hazard of their cluster. A period in which it recruits nobody
   * keeps the level of the one before, and the trial's last moment goes on for ever.
   *
   * @param predictor at entry, without the trend or a subgroup's effect
   */
  Rows alongCalendar(Rows rows, double[] predictor, UniformRandomProvider random) {
    double[] level = new double[rows.spells()];
    Arrays.setAll(
        level,
        s ->
            Arrays.stream(predictor, rows.spellRow()[s], rows.spellRow()[s + 1])
                .average()
                .orElseThrow());
    return draw(
        rows,
        random,
        (cluster, spell, row, exponential) -> along(rows, level, cluster, spell, row, exponential));
  }

  private double along(
      Rows rows, double[] level, int cluster, int first, int row, double exponential) {
    Rows.Covariate subgroup = rows.subgroup();
    double own = truth.groups().effects()[subgroup == null ? 0 : (int) subgroup.values()[row]];
    double span = times.length() / times.periodLength();
    double entry = rows.times()[row];
    double now = entry;
    double left = exponential;
    int spell = first;
    for (int period = rows.period()[first];
        period <= trend.length && now < entry + span;
        period++) {
      spell +=
          spell + 1 < rows.clusterSpell()[cluster + 1] && rows.period()[spell + 1] == period
              ? 1
              : 0;
      double rate = Math.exp(level[spell] + (rows.treated()[spell] ? own : 0)) / span;
      double[] steps = trend[period - 1];
      for (int k = 0; k < steps.length; k++) {
        boolean last = period == trend.length && k == steps.length - 1;
        double end =
            last ? Double.POSITIVE_INFINITY : Math.max(now, period - 1 + (k + 1.0) / steps.length);
        double hazard = rate * steps[k];
        if (left < hazard * (end - now)) {
          return (now - entry + left / hazard) * times.periodLength();
        }
        left -= hazard * (end - now);
        now = end;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private Rows draw(Rows rows, UniformRandomProvider random, Inversion event) {
    ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
    double[] exit = new double[rows.size()];
    int[] cause = new int[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          double own = event.timeOf(i, s, row, exponential.sample());
          double other = times.length() * exponential.sample() / times.competing();
          double end = times.length() * Math.min(1, exponential.sample() / times.censoring());
          exit[row] = Math.min(end, Math.min(own, other));
          cause[row] = exit[row] == own ? EVENT : exit[row] == other ? COMPETING : 0;
        }
      }
    }
    return rows.withOutcome(
            Arrays.stream(cause).mapToDouble(code -> code == EVENT ? 1 : 0).toArray())
        .withFollowUp(FollowUp.of(exit, cause));
  }
}
