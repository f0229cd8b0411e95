package org.ctwedge.internal.likelihood.reduction;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;

/**
 * What the filter reads: every cluster's cells in time order, over all columns of C = [U X y].
 *
 * <p>The cells are grouped in <em>steps</em>. In discrete time a step is one cell, a period, and
 * its row is the cell's mean. In continuous time a step is a run of cells: its row holds the
 * indicators that they share, and their other columns stay in the reduction.
 */
public final class CellSummaryRows {
  /** From this many columns on, it pays to visit only those that are not zero. */
  private static final int WIDE = 20;

  /** Beyond this many cells, starting threads costs little beside one evaluation. */
  public static final int MANY_CELLS = 250_000;

  /** Fixed, so that the sums do not depend on the number of cores. */
  private static final int SHARES = 8;

  public final SufficientStatistics reduction;
  public final int width;
  public final int outcome;
  public final FilterSteps clusters;

  /** The same in fewer blocks, for sums over all clusters. */
  public final PooledClusters pooled;

  /** Each cluster's W, as a lower triangle over the leading {@code withinWidth} columns. */
  public final double[][] within;

  public final double[] totalWithin;
  public final int withinWidth;

  /** Whether the treatment column of U varies within a cell, so that W enters the sweep. */
  public final boolean switchesWithinCells;

  private final IdentityHashMap<FilterSteps, NonzeroEntries> entries = new IdentityHashMap<>();
  private final Map<Integer, List<VectorisedCellBatch>> lanes = new ConcurrentHashMap<>();

  public CellSummaryRows(SufficientStatistics reduction, Rows rows, ColumnLayout layout) {
    this.reduction = reduction;
    width = layout.width();
    outcome = layout.outcome();
    int runs = reduction.runs.count();
    int[] clusterStep = new int[rows.clusters() + 1];
    int steps = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int run = firstRun(i); run < firstRun(i + 1); run = stepEnd(rows, i, run)) {
        steps++;
      }
      clusterStep[i + 1] = steps;
    }
    clusters = FilterSteps.allocate(clusterStep, width);
    withinWidth = steps < runs || scaleVaries() ? width : outcome + layout.varying();
    within = new double[rows.clusters()][withinWidth * withinWidth];
    double[] scratch = new double[width];
    totalWithin = new double[withinWidth * withinWidth];
    for (int i = 0; i < rows.clusters(); i++) {
      fill(rows, layout, i, scratch);
      for (int k = 0; k < totalWithin.length; k++) {
        totalWithin[k] += within[i][k];
      }
    }
    switchesWithinCells = outcome > 1 && totalWithin[withinWidth + 1] > 0;
    pooled =
        reduction.continuous || switchesWithinCells
            ? PooledClusters.none(clusters)
            : PooledClusters.of(clusters, width, outcome);
    for (FilterSteps own : sparse() ? List.of(clusters, pooled.steps()) : List.<FilterSteps>of()) {
      entries.computeIfAbsent(own, absent -> NonzeroEntries.of(own, reduction, width, outcome));
    }
  }

  /** Whether {@code SparseKalmanFilter} filters them. */
  public boolean sparse() {
    return reduction.continuous || width >= WIDE;
  }

  public NonzeroEntries entries(FilterSteps steps) {
    return Objects.requireNonNull(entries.get(steps));
  }

  /** The parts of the clusters that threads can filter apart. */
  public int shares() {
    return reduction.n.length > MANY_CELLS ? SHARES : 1;
  }

  /** The last share whose first cluster is not after this one. */
  public int shareOf(int cluster) {
    return ((cluster + 1) * shares() - 1) / clusters();
  }

  /** In continuous time, a share's runs side by side. */
  public List<VectorisedCellBatch> lanes(int share) {
    return lanes.computeIfAbsent(
        share,
        absent ->
            VectorisedCellBatch.of(
                reduction,
                firstRun(clusters() * share / shares()),
                firstRun(clusters() * (share + 1) / shares()),
                entries(clusters).active()));
  }

  private boolean scaleVaries() {
    for (double[] run : reduction.withinScale) {
      if (run[1] != 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Where rows are scaled, an indicator column is that multiple of the scale, and varies as it
   * does.
   */
  private void scaleIndicators(int run, double[] part, double[] w) {
    double[] spread = reduction.withinScale[run];
    int first = outcome + spread.length;
    for (int i = first; spread[1] != 0 && i < width; i++) {
      for (int j = outcome; part[i] != 0 && j <= i; j++) {
        w[i * withinWidth + j] += part[i] * (j < first ? spread[j - outcome] : part[j] * spread[1]);
      }
    }
    for (int i = first; !reduction.continuous && i < width; i++) {
      part[i] *= reduction.mean[1][run];
    }
  }

  private int firstRun(int cluster) {
    return reduction.runs.clusterRun()[cluster];
  }

  private int period(Rows rows, int run) {
    return rows.period()[reduction.runs.spell()[run]];
  }

  private int stepEnd(Rows rows, int cluster, int run) {
    int end = run + 1;
    while (!reduction.continuous
        && end < firstRun(cluster + 1)
        && period(rows, end) == period(rows, run)) {
      end++;
    }
    return end;
  }

  private void fill(Rows rows, ColumnLayout layout, int cluster, double[] part) {
    int varying = layout.varying();
    for (int c = 0; c < varying; c++) {
      System.arraycopy(
          reduction.within[cluster],
          c * varying,
          within[cluster],
          (outcome + c) * withinWidth + outcome,
          c + 1);
    }
    int step = clusters.first()[cluster] - 1;
    int end = firstRun(cluster);
    int reached = 0;
    for (int run = end; run < firstRun(cluster + 1); run++) {
      if (run == end) {
        end = stepEnd(rows, cluster, run);
        step++;
        clusters.gap()[step] =
            run == firstRun(cluster) ? 0 : period(rows, run) - period(rows, run - 1);
      }
      boolean treated = rows.treated()[reduction.runs.spell()[run]];
      Arrays.fill(part, 0);
      int own =
          layout.indicators(
              part, period(rows, run), reduction.runs.bin()[run], treated, rows.start()[cluster]);
      reached = Math.max(reached, own);
      clusters.reach()[step] = reached;
      for (int c = 0; !reduction.continuous && c < varying; c++) {
        part[outcome + c] = reduction.mean[c][run];
      }
      if (reduction.regressors.scaled()) {
        scaleIndicators(run, part, within[cluster]);
      }
      merge(step, part, reduction.continuous ? 1 : reduction.n[run], within[cluster]);
    }
  }

  /** Joins a part of a period to its cell. The difference of their means is variation within it. */
  private void merge(int step, double[] part, double count, double[] w) {
    double[] n = clusters.n();
    double[] row = clusters.row();
    double before = n[step];
    n[step] += count;
    if (before == 0) {
      System.arraycopy(part, 0, row, step * width, width);
      return;
    }
    for (int c = 0; c < width; c++) {
      part[c] -= row[step * width + c];
      row[step * width + c] += part[c] * count / n[step];
    }
    Vectors.addOuter(w, withinWidth, before * count / n[step], part, width);
  }

  public int clusters() {
    return clusters.blocks();
  }

  /** The number of cells in a cluster. */
  public int count(int cluster) {
    return reduction.continuous
        ? reduction.runCell[clusters.first()[cluster + 1]]
            - reduction.runCell[clusters.first()[cluster]]
        : clusters.length(cluster);
  }
}
