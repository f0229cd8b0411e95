package org.ctwedge.internal.rows;

import java.util.Arrays;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.support.Handles;
import org.ctwedge.table.Labels;
import org.jspecify.annotations.Nullable;

/**
 * A trial's sorted rows, and the way back to the caller's order.
 *
 * @param source where each sorted row came from; null if the rows were made in order
 * @param sourceSize the number of rows given, kept or not
 * @param unsplit the rows as they were recruited, if their follow-up has since been split
 */
public record SortedTrial(
    Rows rows,
    int @Nullable [] source,
    int sourceSize,
    TrialProvenance origin,
    @Nullable SortedTrial unsplit) {
  public SortedTrial(Rows rows, int @Nullable [] source, int sourceSize, TrialProvenance origin) {
    this(rows, source, sourceSize, origin, null);
  }

  /** The rows with the period, the time and the condition of their recruitment. */
  public SortedTrial atEntry() {
    return unsplit == null ? this : unsplit;
  }

  public static SortedTrial of(Handle<SortedTrial> trial) {
    return Handles.open(trial);
  }

  /** Where a sorted row stood in the caller's data. */
  public int sourceRow(int row) {
    return source == null ? row : source[row];
  }

  /** What the user calls the participant of a cohort's sorted row. */
  public String personName(int row) {
    Labels names = origin.source() == null ? null : origin.source().person();
    int[] codes = rows.person();
    return names != null
        ? names.text(sourceRow(row))
        : codes == null ? "" : Integer.toString(codes[row] + 1);
  }

  /** Values by sorted row, put in the caller's order; NaN where left out. */
  public double[] inSourceOrder(double[] values) {
    double[] placed = new double[sourceSize];
    Arrays.fill(placed, Double.NaN);
    for (int row = 0; row < values.length; row++) {
      placed[sourceRow(row)] = values[row];
    }
    return placed;
  }
}
