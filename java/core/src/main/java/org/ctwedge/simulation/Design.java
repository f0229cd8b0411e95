package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Numbers;

/**
 * Which cluster is under which condition in which period. Clusters count from 0, periods from 1.
 */
public final class Design {
  /** The most clusters that a design may have. */
  public static final int MOST_CLUSTERS = 10_000;

  private static final int MOST_PERIODS = 250;

  private final double[][] cells;

  /** Found when first asked for, since a design search makes many designs that never need it. */
  private final AtomicReference<int[]> places = new AtomicReference<>(new int[0]);

  private Design(double[][] cells) {
    this.cells = cells;
  }

  /** A row for each cluster and a column for each period: 0, 1, or NaN where it is not observed. */
  public static Design of(double[][] matrix) {
    checkSize(matrix.length, matrix.length == 0 ? 0 : matrix[0].length);
    double[][] cells = new double[matrix.length][];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = matrix[i].clone();
      if (cells[i].length != cells[0].length || Arrays.stream(cells[i]).allMatch(Double::isNaN)) {
        throw new InputException(
            "Row "
                + (i + 1)
                + " of the design must have "
                + cells[0].length
                + " periods, and be observed in at least one.");
      }
      for (double cell : cells[i]) {
        if (cell != 0 && cell != 1 && !Double.isNaN(cell)) {
          throw new InputException(
              "Row "
                  + (i + 1)
                  + " of the design holds "
                  + Numbers.text(cell)
                  + ". Use 0, 1 or NA.");
        }
      }
    }
    return new Design(cells);
  }

  /** The standard stepped wedge, with one sequence fewer than periods. */
  public static Design standard(int clusters, int periods) {
    return ofSequences(spread(clusters, periods - 1), 0);
  }

  /** Shares clusters among sequences. Any left over go to the outer ones, which inform most. */
  public static int[] spread(int clusters, int sequences) {
    if (sequences < 1 || sequences >= MOST_PERIODS || clusters < sequences) {
      throw new InputException(
          "A stepped wedge of "
              + clusters
              + " clusters cannot have "
              + sequences
              + " sequences. Give from 1 to "
              + (MOST_PERIODS - 1)
              + " sequences, and a cluster for each sequence.");
    }
    int[] counts = new int[sequences];
    Arrays.fill(counts, clusters / sequences);
    for (int extra = 0; extra < clusters % sequences; extra++) {
      counts[extra % 2 == 0 ? extra / 2 : sequences - 1 - extra / 2]++;
    }
    return counts;
  }

  /**
   * Puts empty sequences among these, for {@link #ofSequences}, so that clusters switch less often
   * than in every period.
   *
   * @param step the periods from one sequence's switch to the next one's
   * @param before the periods under control before the first switch
   * @param after the periods under intervention after the last switch
   */
  public static int[] spaced(int[] clusters, int step, int before, int after) {
    Variation.require("step", step, step >= 1, "a number from 1");
    Variation.require("before", before, before >= 1, "a number from 1");
    Variation.require("after", after, after >= 1, "a number from 1");
    long periods = before + (clusters.length - 1L) * step + after;
    checkSize(Arrays.stream(clusters).asLongStream().sum(), periods);
    int[] counts = new int[(int) periods - 1];
    for (int q = 0; q < clusters.length; q++) {
      counts[before - 1 + q * step] = clusters[q];
    }
    return counts;
  }

  /**
   * Sequence q, from 1, is a control up to period q.
   *
   * @param transition the unobserved periods between control and intervention
   */
  public static Design ofSequences(int[] clusters, int transition) {
    if (transition < 0 || Arrays.stream(clusters).anyMatch(count -> count < 0)) {
      throw new InputException(
          "The clusters in a sequence, and the transition periods, must be 0 or more.");
    }
    long periods = clusters.length + 1L + transition;
    checkSize(Arrays.stream(clusters).asLongStream().sum(), periods);
    double[][] cells = new double[Arrays.stream(clusters).sum()][(int) periods];
    int row = 0;
    for (int q = 1; q <= clusters.length; q++) {
      for (int k = 0; k < clusters[q - 1]; k++, row++) {
        Arrays.fill(cells[row], q, q + transition, Double.NaN);
        Arrays.fill(cells[row], q + transition, (int) periods, 1);
      }
    }
    return new Design(cells);
  }

  private static void checkSize(long clusters, long periods) {
    if (clusters < 1 || clusters > MOST_CLUSTERS || periods < 1 || periods > MOST_PERIODS) {
      throw new InputException(
          "The design has "
              + clusters
              + " clusters and "
              + periods
              + " periods. Give from 1 to "
              + MOST_CLUSTERS
              + " clusters, and from 1 to "
              + MOST_PERIODS
              + " periods.");
    }
  }

  public int clusters() {
    return cells.length;
  }

  public int periods() {
    return cells[0].length;
  }

  public boolean observed(int cluster, int period) {
    return !Double.isNaN(cells[cluster][period - 1]);
  }

  public boolean treated(int cluster, int period) {
    return cells[cluster][period - 1] == 1;
  }

  /** The first treated period, or {@link Integer#MAX_VALUE} if there is none. */
  public int start(int cluster) {
    for (int j = 1; j <= periods(); j++) {
      if (treated(cluster, j)) {
        return j;
      }
    }
    return Rows.NEVER;
  }

  /** Periods since the start, from 1; 0 where not treated. */
  public int exposure(int cluster, int period) {
    return treated(cluster, period) ? period - start(cluster) + 1 : 0;
  }

  /** Whether no cluster goes back to control. */
  public boolean stepped() {
    for (int i = 0; i < clusters(); i++) {
      for (int j = periods(); j > start(i); j--) {
        if (observed(i, j) && !treated(i, j)) {
          return false;
        }
      }
    }
    return true;
  }

  /** A cluster's place in {@link ClusterOrder}. */
  int place(int cluster) {
    return places
        .updateAndGet(known -> known.length > 0 ? known : ClusterOrder.places(this))[cluster];
  }

  public double[][] toMatrix() {
    return Arrays.stream(cells).map(double[]::clone).toArray(double[][]::new);
  }
}
