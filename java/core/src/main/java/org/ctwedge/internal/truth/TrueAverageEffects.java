package org.ctwedge.internal.truth;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The true differences of means, risks or rates that model-robust standardisation estimates. They
 * are over the periods that have both conditions, and among the participants who would be recruited
 * under either.
 */
public final class TrueAverageEffects {
  private final DataGeneratingModel truth;
  private final int[] periods;

  public TrueAverageEffects(DataGeneratingModel truth) {
    this.truth = truth;
    periods =
        IntStream.range(0, truth.periods())
            .filter(
                j -> seen(j, true).findAny().isPresent() && seen(j, false).findAny().isPresent())
            .toArray();
  }

  private IntStream seen(int period) {
    return IntStream.range(0, truth.clusters()).filter(i -> truth.size()[i][period] > 0);
  }

  private IntStream seen(int period, boolean treated) {
    return seen(period).filter(i -> truth.treated()[i][period] == treated);
  }

  /** A cluster-period's weight or value. Periods count from 0. */
  private interface ByCell {
    double at(int cluster, int period);
  }

  public double overParticipants() {
    return average(this::size, this::difference);
  }

  public double overClusters() {
    return average(
        (i, j) -> size(i, j) / Arrays.stream(periods).mapToDouble(k -> size(i, k)).sum(),
        this::difference);
  }

  public double overPeriods() {
    double[] totals =
        IntStream.range(0, truth.periods())
            .mapToDouble(j -> seen(j).mapToDouble(i -> size(i, j)).sum())
            .toArray();
    return average((i, j) -> size(i, j) / totals[j], this::difference);
  }

  public double overClusterPeriods() {
    long[] clusters = IntStream.range(0, truth.periods()).mapToLong(j -> seen(j).count()).toArray();
    return average((i, j) -> 1 / (double) clusters[j], this::difference);
  }

  /**
   * How the extra participants' mean outcome differs from that of the others in their condition.
   */
  public double extraDifference() {
    boolean treated = truth.selection().extraTreated() > 0;
    return average(
        this::size,
        (i, j) ->
            mean(i, j, treated, truth.selection().extraDifference()) - mean(i, j, treated, 0));
  }

  /** Without the extra participants. */
  private double size(int cluster, int period) {
    return truth.size()[cluster][period]
        * (1 - truth.selection().extraShare(truth.treated()[cluster][period]));
  }

  private double average(ByCell weight, ByCell value) {
    double sum = 0;
    double total = 0;
    for (int j : periods) {
      for (int i : seen(j).toArray()) {
        sum += weight.at(i, j) * value.at(i, j);
        total += weight.at(i, j);
      }
    }
    return sum / total;
  }

  private double difference(int cluster, int period) {
    return mean(cluster, period, true, 0) - mean(cluster, period, false, 0);
  }

  /** Treated, any cluster would have the effect of one of the clusters that are treated then. */
  private double mean(int cluster, int period, boolean treated, double added) {
    double[] effects =
        treated
            ? seen(period, true).mapToDouble(i -> truth.effect()[i][period]).toArray()
            : new double[] {0};
    if (Arrays.stream(effects).distinct().count() == 1) {
      effects = new double[] {effects[0]};
    }
    double[] control = truth.control(period + 1);
    double sum = 0;
    for (int g = 0; g < truth.groups().count(); g++) {
      double own =
          added
              + truth.selection().bySize(cluster, treated)
              + (treated ? truth.groups().effects()[g] : 0);
      for (double effect : effects) {
        for (double predictor : control) {
          sum +=
              truth.groups().share(cluster, g)
                  * truth.scatter().mean(predictor + own + effect, treated);
        }
      }
    }
    return sum / effects.length / control.length / Math.exp(truth.offset());
  }
}
