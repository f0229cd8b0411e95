package org.ctwedge.internal.likelihood;

import java.util.Arrays;

/**
 * Blocks of steps in time order, over all columns of C = [U X y]. A block is a cluster, unless
 * {@link Pool} made it.
 *
 * @param first each block's first step, and the number of steps at the end
 * @param copies how many clusters a block stands for
 * @param row each step's row of C, one after another
 * @param reach for each step, the leading columns beyond which its block has been zero so far
 * @param n in discrete time, each step's weight
 * @param gap in discrete time, the periods since the step before
 */
record Steps(int[] first, int[] copies, double[] row, int[] reach, double[] n, int[] gap) {
  static Steps allocate(int[] first, int width) {
    int steps = first[first.length - 1];
    int[] copies = new int[first.length - 1];
    Arrays.fill(copies, 1);
    return new Steps(
        first,
        copies,
        new double[steps * width],
        new int[steps],
        new double[steps],
        new int[steps]);
  }

  int blocks() {
    return copies.length;
  }

  int length(int block) {
    return first[block + 1] - first[block];
  }
}
