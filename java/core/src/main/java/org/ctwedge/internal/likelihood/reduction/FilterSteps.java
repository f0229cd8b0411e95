package org.ctwedge.internal.likelihood.reduction;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.internal.structure.Covariance;

/**
 * Blocks of steps in time order, over all columns of C = [U X y]. A block is a cluster, unless
 * {@link PooledClusters} made it.
 *
 * @param first each block's first step, and the number of steps at the end
 * @param copies how many clusters a block stands for
 * @param row each step's row of C, one after another
 * @param reach for each step, the leading columns beyond which its block has been zero so far
 * @param n in discrete time, each step's weight
 * @param gap in discrete time, the periods since the step before
 */
public record FilterSteps(
    int[] first, int[] copies, double[] row, int[] reach, double[] n, int[] gap) {
  /** One array can hardly take more of the heap than this. */
  private static final double HEAP_SHARE = 0.7;

  static FilterSteps allocate(int[] first, int width) {
    int steps = first[first.length - 1];
    requireRoom(steps, width);
    int[] copies = new int[first.length - 1];
    Arrays.fill(copies, 1);
    return new FilterSteps(
        first,
        copies,
        new double[steps * width],
        new int[steps],
        new double[steps],
        new int[steps]);
  }

  private static void requireRoom(long steps, int width) {
    boolean possible = steps * width < Integer.MAX_VALUE - Byte.SIZE;
    double bytes = (double) Double.BYTES * steps * width;
    if (possible && bytes < HEAP_SHARE * Runtime.getRuntime().maxMemory()) {
      return;
    }
    // A step of a binary or count fit holds the last step's copy too.
    long gigabytes = (long) Math.ceil(2 * bytes / HEAP_SHARE / (1 << 30));
    throw new InputException(
        "The model has "
            + width
            + " columns in each of "
            + steps
            + " cluster-periods, which "
            + (possible
                ? "needs more memory than Java has. Give it -Xmx"
                    + gigabytes
                    + "g (in R, in the option java.parameters before the package is loaded; for the command, in CTWEDGE_JAVA_OPTS), or use"
                : "is more than can be held. Use")
            + " longer periods or a trend with fewer columns, such as 'spline4'.");
  }

  /** 1 − φ before a step, given that of one period, which is the usual gap. */
  public double loss(int step, Covariance covariance, double periodLoss) {
    return gap[step] == 1 ? periodLoss : covariance.loss(gap[step]);
  }

  public int blocks() {
    return copies.length;
  }

  public int length(int block) {
    return first[block + 1] - first[block];
  }
}
