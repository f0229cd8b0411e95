package org.ctwedge.internal.truth;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;

/** Refuses risks, rates and correlations that no outcome can have. */
public final class FeasibilityChecks {
  /** Counts beyond this, times their random effects, would overflow the sampler. */
  private static final double MOST_EVENTS = 1e6;

  private FeasibilityChecks() {}

  public static void check(DataGeneratingModel truth) {
    double[][] low = new double[truth.clusters()][truth.periods()];
    double[][] high = new double[truth.clusters()][truth.periods()];
    for (int j = 1; j <= truth.periods(); j++) {
      DoubleSummaryStatistics control =
          Arrays.stream(truth.control(j, DataGeneratingModel.FINE)).summaryStatistics();
      for (int i = 0; i < truth.clusters(); i++) {
        low[i][j - 1] = Double.POSITIVE_INFINITY;
        for (int g = 0; g < truth.groups().count(); g++) {
          if (truth.size()[i][j - 1] > 0 && truth.groups().share(i, g) > 0) {
            for (boolean extra : new boolean[] {false, true}) {
              double effect =
                  truth.departure(i, j, g)
                      + truth.selection().aboutMean(truth.treated()[i][j - 1], extra);
              low[i][j - 1] = Math.min(low[i][j - 1], mean(truth, i, j, control.getMin() + effect));
              high[i][j - 1] =
                  Math.max(high[i][j - 1], mean(truth, i, j, control.getMax() + effect));
            }
          }
        }
      }
    }
    for (int i = 0; !truth.scatter().latent() && i < truth.clusters(); i++) {
      if (i == 0 || !Arrays.equals(low[i], low[i - 1]) || !Arrays.equals(high[i], high[i - 1])) {
        correlations(truth, i, low[i], high[i]);
      }
    }
  }

  private static double mean(DataGeneratingModel truth, int cluster, int period, double predictor) {
    double mean = truth.link().mean(predictor);
    boolean binary = truth.family().binary();
    if (!(mean > 0 && mean < (binary ? 1 : MOST_EVENTS))) {
      throw new InputException(
          (binary ? "The risk" : "A person's expected count")
              + " reaches "
              + rounded(mean)
              + " in cluster "
              + (cluster + 1)
              + ", period "
              + period
              + ". It must lie above 0 and below "
              + Numbers.text(binary ? 1 : MOST_EVENTS)
              + ". Change 'baseline', 'effect' or 'trend': the last two are on the "
              + truth.link()
              + " scale.");
    }
    return mean;
  }

  /** Two binary outcomes cannot correlate beyond the root of the ratio of their odds. */
  private static void correlations(
      DataGeneratingModel truth, int cluster, double[] low, double[] high) {
    TrueVarianceModel scatter = truth.scatter();
    boolean[] treated = truth.treated()[cluster];
    // Under CTD the extremes need not be neighbours, so this takes them as far apart as can be.
    int slack = truth.continuous() ? 1 : 0;
    for (int a = 0; a < low.length; a++) {
      for (int b = 0; b < low.length; b++) {
        if (low[a] >= high[b]) {
          continue;
        }
        boolean person =
            a != b && truth.stayers(cluster, a + 1) * (long) truth.stayers(cluster, b + 1) > 0;
        double first = truth.link().of(low[a]);
        double second = truth.link().of(high[b]);
        double asked =
            scatter.covariance(
                    first, treated[a], second, treated[b], Math.abs(a - b) + slack, person)
                / Math.sqrt(low[a] * (1 - low[a]) * high[b] * (1 - high[b]));
        double most = Math.sqrt(low[a] / (1 - low[a]) * (1 - high[b]) / high[b]);
        if (asked > most) {
          throw new InputException(
              (person ? "'icc' and 'iac' give" : "'icc' gives")
                  + " a correlation of "
                  + rounded(asked)
                  + " between outcomes in periods "
                  + (a + 1)
                  + " and "
                  + (b + 1)
                  + ", but risks of "
                  + rounded(low[a])
                  + " and "
                  + rounded(high[b])
                  + " allow only 0 to "
                  + rounded(most)
                  + ". Give less, or 'cluster_sd' in place of 'icc'.");
        }
      }
    }
  }

  private static String rounded(double value) {
    return Prose.significant(value, 3);
  }
}
