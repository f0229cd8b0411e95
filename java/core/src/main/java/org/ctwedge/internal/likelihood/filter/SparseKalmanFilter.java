package org.ctwedge.internal.likelihood.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.internal.likelihood.reduction.CellSummaryRows;
import org.ctwedge.internal.likelihood.reduction.FilterSteps;
import org.ctwedge.internal.likelihood.reduction.NonzeroEntries;
import org.ctwedge.internal.likelihood.reduction.VectorisedCellBatch;
import org.ctwedge.internal.numeric.KalmanStep;
import org.ctwedge.internal.numeric.LogProduct;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;

/**
 * The recursion of {@link KalmanFilter} from step to step, rearranged so that a step costs its few
 * entries times the width, and not the square of the width. It serves continuous time, and models
 * with many columns.
 *
 * <p>A step entered with the state a adds G − qa' − aq' + h·aa' to S, and leaves Aa + c, where G, q
 * and c have only the step's own entries. The dense terms h·aa' are charged back to the steps that
 * made a. With N ← h + A²N summed backwards over the later steps, each step adds
 *
 * <pre>G + N·cc' + ga' + ag',  where g = NAc − q</pre>
 *
 * <p>An instance is one thread's workspace.
 */
final class SparseKalmanFilter {
  /** Adding this and taking it off again rounds away what would become subnormal, and slow. */
  private static final double FLUSH = 1e-100;

  private final CellSummaryRows cells;
  private final int width;

  /** By rows, a matrix that gives S when added to its transpose. */
  private final double[][] half;

  private final double[] a;

  // By step of the current cluster: P/K on entry, where K = 1 + Ph; 1/K; A; and N.
  private final double[] gain;
  private final double[] shrink;
  private final double[] carry;
  private final double[] later;

  // By base of the current step.
  private final double[] local;
  private final double[] pull;
  private final double[] leave;

  private final Map<Integer, List<VectorisedRunFilter>> workspaces = new HashMap<>();
  private final VectorisedRunFilter[] filterOf;
  private final int[] laneOf;
  private final BitSet current = new BitSet();
  private Covariance covariance = Covariance.INDEPENDENT;

  SparseKalmanFilter(CellSummaryRows cells) {
    this.cells = cells;
    width = cells.width;
    half = new double[width][width];
    a = new double[width];
    int longest = 0;
    for (int i = 0; i < cells.clusters(); i++) {
      longest = Math.max(longest, cells.clusters.length(i));
    }
    gain = new double[longest];
    shrink = new double[longest];
    carry = new double[longest];
    later = new double[longest];
    int bases = cells.reduction.continuous ? 1 + cells.reduction.mean.length : 1;
    local = new double[bases * bases];
    pull = new double[bases];
    leave = new double[bases];
    laneOf = new int[cells.reduction.continuous ? cells.reduction.runs.count() : 0];
    filterOf = new VectorisedRunFilter[laneOf.length];
  }

  void use(Covariance value) {
    covariance = value;
    current.clear();
  }

  /**
   * Takes in a block's steps and their determinant. The block's own columns of U are added to s at
   * once.
   */
  void add(
      FilterSteps steps, NonzeroEntries entries, int block, double[] s, LogProduct determinant) {
    int first = steps.first()[block];
    int length = steps.length(block);
    boolean continuous = cells.reduction.continuous;
    if (continuous) {
      filterRuns(cells.shareOf(block));
      scanRuns(first, length, determinant);
    } else {
      scanCells(steps, block, determinant);
    }
    double next = 0;
    for (int k = length - 1; k >= 0; k--) {
      double own = later[k];
      later[k] = next;
      next = own + carry[k] * carry[k] * next;
    }
    Arrays.fill(a, 0);
    for (int k = 0; k < length; k++) {
      int bases =
          continuous
              ? loadRun(first + k, k, entries.active()[first + k].length + 1)
              : loadCell(steps, block, k);
      fold(entries, first + k, bases, k == 0 ? 0 : steps.reach()[first + k - 1], carry[k]);
    }
    for (int u = 0; u < cells.outcome; u++) {
      for (int c = u; c < width; c++) {
        s[c * width + u] += half[c][u] + half[u][c];
        half[c][u] = 0;
        half[u][c] = 0;
      }
    }
  }

  /** Adds the other columns of every block so far to a lower triangle. */
  void finish(double[] s) {
    for (int i = cells.outcome; i < width; i++) {
      for (int j = cells.outcome; j <= i; j++) {
        s[i * width + j] += half[i][j] + half[j][i];
      }
    }
    for (double[] row : half) {
      Arrays.fill(row, 0);
    }
  }

  private void filterRuns(int share) {
    if (!current.get(share)) {
      for (VectorisedRunFilter filter : workspaces.computeIfAbsent(share, this::workspace)) {
        filter.run(covariance);
      }
      current.set(share);
    }
  }

  private List<VectorisedRunFilter> workspace(int share) {
    List<VectorisedRunFilter> filters = new ArrayList<>();
    for (VectorisedCellBatch lanes : cells.lanes(share)) {
      VectorisedRunFilter filter = new VectorisedRunFilter(lanes);
      for (int lane = 0; lane < lanes.run().length; lane++) {
        filterOf[lanes.run()[lane]] = filter;
        laneOf[lanes.run()[lane]] = lane;
      }
      filters.add(filter);
    }
    return filters;
  }

  /**
   * A run was filtered as if its entering value were known. That value has variance P, and is swept
   * out like a random effect.
   */
  private void scanRuns(int first, int length, LogProduct determinant) {
    double p = covariance.theta();
    for (int k = 0; k < length; k++) {
      VectorisedRunFilter run = filterOf[first + k];
      int lane = laneOf[first + k];
      double factor = 1 + p * run.entry[lane];
      shrink[k] = 1 / factor;
      gain[k] = p * shrink[k];
      carry[k] = run.carried[lane] * shrink[k];
      later[k] = run.entry[lane] * shrink[k];
      p = run.variance[lane] + run.carried[lane] * carry[k] * p;
      determinant.times(factor * run.determinant[lane], 1);
      determinant.timesExp(run.logged[lane]);
    }
  }

  private int loadRun(int step, int k, int bases) {
    VectorisedRunFilter run = filterOf[step];
    int lane = laneOf[step];
    for (int b = 0; b < bases; b++) {
      double q = run.withEntry[b][lane];
      leave[b] = run.state[b][lane] + run.carried[lane] * gain[k] * q;
      pull[b] = later[k] * carry[k] * leave[b] - q * shrink[k];
      for (int other = 0; other <= b; other++) {
        double value =
            run.products[b * (b + 1) / 2 + other][lane]
                - gain[k] * q * run.withEntry[other][lane]
                + later[k] * leave[b] * leave[other];
        local[b * bases + other] = value;
        local[other * bases + b] = value;
      }
    }
    return bases;
  }

  /** In discrete time the gain holds φ, and the shrinkage 1/(nF). */
  private void scanCells(FilterSteps steps, int block, LogProduct determinant) {
    KalmanStep filter = new KalmanStep(covariance.theta());
    double periodLoss = covariance.loss(1);
    for (int k = 0; k < steps.length(block); k++) {
      int step = steps.first()[block] + k;
      filter.advance(steps.loss(step, covariance, periodLoss), steps.n()[step]);
      gain[k] = filter.phi();
      shrink[k] = filter.kept();
      carry[k] = filter.phi() * filter.kept();
      later[k] = filter.weight() * filter.phi() * filter.phi();
      determinant.times(filter.inflation(), steps.copies()[block]);
    }
  }

  private int loadCell(FilterSteps steps, int block, int k) {
    int copies = steps.copies()[block];
    double weight = steps.n()[steps.first()[block] + k] * shrink[k];
    leave[0] = 1 - shrink[k];
    pull[0] = copies * (later[k] * carry[k] * leave[0] - weight * gain[k]);
    local[0] = copies * (weight + later[k] * leave[0] * leave[0]);
    return 1;
  }

  private void fold(NonzeroEntries entries, int step, int bases, int reach, double kept) {
    int from = entries.first()[step];
    int to = entries.first()[step + 1];
    int[] column = entries.column();
    int[] base = entries.base();
    double[] multiple = entries.multiple();
    for (int e = from; e < to; e++) {
      double[] row = half[column[e]];
      Vectors.addMultiple(row, multiple[e] * pull[base[e]], a, reach);
      for (int other = from; other <= e; other++) {
        row[column[other]] +=
            (other == e ? 0.5 : 1)
                * multiple[e]
                * multiple[other]
                * local[base[e] * bases + base[other]];
      }
    }
    scale(a, kept, reach);
    for (int e = from; e < to; e++) {
      a[column[e]] += multiple[e] * leave[base[e]];
    }
  }

  private static void scale(double[] x, double factor, int size) {
    for (int c = 0; c < size; c++) {
      x[c] = (x[c] * factor + FLUSH) - FLUSH;
    }
  }
}
