package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.Rows;

/**
 * Model-robust standardisation (Fang, Wang, Heagerty, Wang and Li, arXiv:2507.17190). In a period
 * that has both conditions, the mean under a condition is the weighted mean of the model's
 * predictions for everybody, plus the weighted mean residual of those who were under it. Periods
 * are averaged by their total weight. Randomisation makes this consistent whatever the model.
 */
final class ModelRobustMeans {
  private final Rows rows;
  private final int firstPeriod;

  /** By spell. A size is the participants or, for a count, their exposure. */
  private final int[] cluster;

  private final double[] size;
  private final double[] observed;
  private final double[][] predicted;

  /** By period from the first: whether it has both conditions. */
  private final boolean[] compared;

  /** Sizes within those periods. */
  private final double[] ofCluster;

  private final double[] ofPeriod;
  private final double[][] ofCell;

  ModelRobustMeans(FittedModel fit) {
    rows = fit.rows();
    firstPeriod = rows.firstPeriod();
    Standardisation model = Standardisation.provisional(fit);
    predicted = new double[][] {model.totals(false), model.totals(true)};
    int periods = rows.lastPeriod() - firstPeriod + 1;
    boolean[][] seen = new boolean[periods][2];
    for (int s = 0; s < rows.spells(); s++) {
      seen[period(s)][rows.treated()[s] ? 1 : 0] = true;
    }
    compared = new boolean[periods];
    for (int j = 0; j < periods; j++) {
      compared[j] = seen[j][0] && seen[j][1];
    }
    cluster = new int[rows.spells()];
    size = new double[rows.spells()];
    observed = new double[rows.spells()];
    ofCluster = new double[rows.clusters()];
    ofPeriod = new double[periods];
    ofCell = new double[periods][rows.clusters()];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        cluster[s] = i;
        for (int row = rows.spellRow()[s];
            compared[period(s)] && row < rows.spellRow()[s + 1];
            row++) {
          size[s] += Standardisation.denominator(fit, row);
          observed[s] += Standardisation.weight(rows, row) * rows.outcomes()[row];
        }
        ofCluster[i] += size[s];
        ofPeriod[period(s)] += size[s];
        ofCell[period(s)][i] += size[s];
      }
    }
  }

  private int period(int spell) {
    return rows.period()[spell] - firstPeriod;
  }

  /** The periods that have both conditions. */
  List<Integer> periods() {
    return IntStream.range(0, compared.length)
        .filter(j -> compared[j])
        .mapToObj(j -> j + firstPeriod)
        .toList();
  }

  /** The means under control and under intervention; NaN if no period has both. */
  double[] means(Estimands.Target target) {
    int periods = compared.length;
    long[] clusters = new long[periods];
    Arrays.setAll(clusters, j -> Arrays.stream(ofCell[j]).filter(own -> own > 0).count());
    double[][] weight = new double[2][periods];
    double[][] residual = new double[2][periods];
    double[] sums = new double[2];
    for (int s = 0; s < rows.spells(); s++) {
      int j = period(s);
      if (!compared[j]) {
        continue;
      }
      double each =
          switch (target) {
            case PARTICIPANT -> 1;
            case CLUSTER -> 1 / ofCluster[cluster[s]];
            case PERIOD -> 1 / ofPeriod[j];
            case CLUSTER_PERIOD -> 1 / (ofCell[j][cluster[s]] * (double) clusters[j]);
          };
      int side = rows.treated()[s] ? 1 : 0;
      weight[side][j] += each * size[s];
      residual[side][j] += each * (observed[s] - predicted[side][s]);
      sums[0] += each * predicted[0][s];
      sums[1] += each * predicted[1][s];
    }
    double total = 0;
    for (int j = 0; j < periods; j++) {
      double own = weight[0][j] + weight[1][j];
      total += own;
      for (int side = 0; compared[j] && side < 2; side++) {
        sums[side] += own * residual[side][j] / weight[side][j];
      }
    }
    return new double[] {sums[0] / total, sums[1] / total};
  }
}
