package org.ctwedge.internal.likelihood;

import java.util.Arrays;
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
record FilterSteps(int[] first, int[] copies, double[] row, int[] reach, double[] n, int[] gap) {
  static FilterSteps allocate(int[] first, int width) {
    int steps = first[first.length - 1];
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

  /** 1 − φ before a step, given that of one period, which is the usual gap. */
  double loss(int step, Covariance covariance, double periodLoss) {
    return gap[step] == 1 ? periodLoss : covariance.loss(gap[step]);
  }

  int blocks() {
    return copies.length;
  }

  int length(int block) {
    return first[block + 1] - first[block];
  }
}
