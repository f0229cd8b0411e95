package org.ctwedge.randomisation;

import java.util.function.ToDoubleFunction;

/** A test statistic that can be found under any allocation of the sequences to the clusters. */
interface AllocationStatistic {
  /**
   * Prepares to test that the effect has this value. The function takes the cluster whose sequence
   * each cluster follows, gives NaN where there is no statistic, and may be used by any thread.
   */
  ToDoubleFunction<int[]> under(double effect);
}
