package org.ctwedge.internal.rows;

import java.util.List;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.support.Handles;
import org.jspecify.annotations.Nullable;

/**
 * Rows to predict for, coded as a trial coded its own, in the caller's order.
 *
 * @param complete false where a value that the mean needs is missing; ignore that row's others
 * @param cluster the trial's cluster, or −1 if it is another or not given
 * @param time null unless both the trial and the new rows have times
 * @param start the period in which the cluster starts the intervention, or {@link Rows#NEVER} if
 *     that is unknown
 * @param covariates in the trial's order: numbers, or the codes of its levels
 * @param person the code within the cluster, or −1 for somebody new; null if not given
 * @param subgroup the code of the trial's level
 * @param trendStratum the code of the trial's batch or stratum
 */
public record NewRows(
    boolean[] complete,
    int[] cluster,
    int[] period,
    double @Nullable [] time,
    boolean[] treated,
    int[] start,
    List<double[]> covariates,
    double @Nullable [] offset,
    int @Nullable [] person,
    double @Nullable [] subgroup,
    double @Nullable [] trendStratum) {

  public static NewRows of(Handle<NewRows> data) {
    return Handles.open(data);
  }

  public int size() {
    return complete.length;
  }
}
