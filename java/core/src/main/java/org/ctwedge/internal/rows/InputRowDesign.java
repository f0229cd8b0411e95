package org.ctwedge.internal.rows;

import org.ctwedge.internal.rows.selection.RowFilter;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The design of every given row, kept or not, in the caller's order.
 *
 * @param period each row's period, or {@link #NO_PERIOD}
 * @param treated 1, 0, or −1 where missing
 * @param people the people in each row, when rows are summaries or events out of trials
 * @param frequency how many times each row counts
 * @param periodGiven false in a trial of one period that has no period or time column
 */
public record InputRowDesign(
    Labels cluster,
    int[] period,
    byte[] treated,
    RowFilter filter,
    @Nullable Numbers people,
    @Nullable Numbers frequency,
    @Nullable Labels person,
    @Nullable DateOrigin dateOrigin,
    boolean periodGiven) {
  public static final int NO_PERIOD = Integer.MIN_VALUE;
}
