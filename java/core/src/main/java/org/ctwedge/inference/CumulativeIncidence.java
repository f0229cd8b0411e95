package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Link;

/**
 * The mean risk of the first of some competing causes by each of some times. Between two times a
 * participant's chance of being free of every event falls by a factor exp(−ΔΛ), and each cause
 * takes its share ΔΛₖ/ΔΛ of the loss. The causes' frailties are independent, so each is averaged
 * out of its own cumulative hazard first. For one thread.
 */
final class CumulativeIncidence {
  /** Log cumulative hazards that span those of practical interest. */
  private static final double[] USUAL_RANGE =
      IntStream.rangeClosed(-3000, 1000).mapToDouble(k -> k / 250.0).toArray();

  private final FollowUp followUp;
  private final List<CauseHazard> causes;
  private final int size;

  /** By cause, stratum and time. */
  private final double[][][] baselines;

  private final AveragedMean[] averages;
  private final double[][] cumulative;

  private CumulativeIncidence(Rows paths, List<CauseHazard> causes, double[] times) {
    followUp = Objects.requireNonNull(paths.followUp());
    this.causes = causes;
    size = times.length;
    baselines = new double[causes.size()][][];
    averages = new AveragedMean[causes.size()];
    for (int k = 0; k < baselines.length; k++) {
      baselines[k] =
          causes.get(k).baselines().stream()
              .map(baseline -> Arrays.stream(times).map(baseline).toArray())
              .toArray(double[][]::new);
      averages[k] =
          new AveragedMean(LinkFunction.of(Link.CLOGLOG), causes.get(k).frailty(), USUAL_RANGE);
    }
    cumulative = new double[causes.size()][size];
  }

  /**
   * The mean over the participants.
   *
   * @param paths each participant's stretches of follow-up, from entry to the last of the times
   */
  static double[] mean(Rows paths, List<CauseHazard> causes, double[] times) {
    CumulativeIncidence model = new CumulativeIncidence(paths, causes, times);
    int[] participant = model.followUp.participant();
    long[] order = new long[participant.length];
    Arrays.setAll(order, row -> (long) participant[row] << Integer.SIZE | row);
    Arrays.sort(order);
    double[] sums = new double[times.length];
    double[] risks = new double[times.length];
    double total = 0;
    int previous = -1;
    int to;
    for (int from = 0; from < order.length; from = to) {
      int first = (int) order[from];
      to = from + 1;
      while (to < order.length && participant[(int) order[to]] == participant[first]) {
        to++;
      }
      boolean single = to == from + 1;
      if (!single || previous < 0 || !model.alike(first, previous)) {
        model.predict(order, from, to, risks);
      }
      previous = single ? first : -1;
      double weight = Standardisation.weight(paths, first);
      total += weight;
      for (int g = 0; g < sums.length; g++) {
        sums[g] += weight * risks[g];
      }
    }
    for (int g = 0; g < sums.length; g++) {
      sums[g] /= total;
    }
    return sums;
  }

  private boolean alike(int a, int b) {
    for (CauseHazard cause : causes) {
      if (cause.stratum()[a] != cause.stratum()[b] || cause.relative()[a] != cause.relative()[b]) {
        return false;
      }
    }
    return true;
  }

  private void predict(long[] order, int from, int to, double[] risks) {
    for (int k = 0; k < cumulative.length; k++) {
      Arrays.fill(cumulative[k], 0);
      for (int place = from; place < to; place++) {
        addStretch(k, (int) order[place]);
      }
      for (int g = 0; causes.get(k).frailty() > 0 && g < size; g++) {
        double risk = averages[k].at(Math.log(cumulative[k][g])).mean();
        cumulative[k][g] = -Math.log(Math.max(Double.MIN_NORMAL, 1 - risk));
      }
    }
    double before = 0;
    double free = 1;
    for (int g = 0; g < size; g++) {
      double all = 0;
      for (double[] own : cumulative) {
        all += own[g];
      }
      double left = Math.exp(-all);
      double own = cumulative[0][g] - (g == 0 ? 0 : cumulative[0][g - 1]);
      risks[g] =
          (g == 0 ? 0 : risks[g - 1]) + (all > before ? (free - left) * own / (all - before) : 0);
      before = all;
      free = left;
    }
  }

  private void addStretch(int k, int row) {
    CauseHazard cause = causes.get(k);
    int stratum = cause.stratum()[row];
    if (stratum < 0) {
      return;
    }
    DoubleUnaryOperator baseline = cause.baselines().get(stratum);
    double low = baseline.applyAsDouble(followUp.entry()[row]);
    double high = baseline.applyAsDouble(followUp.exit()[row]);
    for (int g = 0; g < size; g++) {
      double reached = Math.max(low, Math.min(high, baselines[k][stratum][g]));
      cumulative[k][g] += cause.relative()[row] * (reached - low);
    }
  }
}
