package org.ctwedge.internal.rows.calendar;

import java.util.Arrays;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.codes.UsedLevels;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * When each cluster starts the intervention. Rows that are left out still tell of that.
 *
 * @param known false where periods just before the first treated one were not observed
 */
public record InterventionStarts(int[] start, boolean[] known) {
  /**
   * Whether the rows that a filter leaves out belong to other clusters of the same names, as when
   * it picks one of two hospitals that each number their wards from 1.
   */
  public static boolean contradicted(
      Labels cluster, int[] period, byte[] treated, boolean timed, RowErrors problems) {
    int count = cluster.levels().size();
    int[][] start = new int[2][count];
    int[][] lastControl = new int[2][count];
    for (int side = 0; side < 2; side++) {
      Arrays.fill(start[side], Rows.NEVER);
      Arrays.fill(lastControl[side], PeriodNumbers.MISSING);
    }
    for (int row = 0; row < period.length; row++) {
      int i = cluster.code(row);
      int side = problems.excluded(row) ? 1 : 0;
      if (i >= 0 && period[row] != PeriodNumbers.MISSING && treated[row] == 1) {
        start[side][i] = Math.min(start[side][i], period[row]);
      } else if (i >= 0 && treated[row] == 0) {
        lastControl[side][i] = Math.max(lastControl[side][i], period[row]);
      }
    }
    int oneApart = 0;
    for (int i = 0; i < count; i++) {
      if (lastControl[0][i] > start[0][i] || lastControl[1][i] > start[1][i]) {
        continue;
      }
      if (start[1][i] < lastControl[0][i]) {
        return true;
      }
      // A switch within the period would have put some of its controls on either side.
      oneApart +=
          start[1][i] == lastControl[0][i]
                  && start[0][i] > start[1][i]
                  && lastControl[1][i] == start[1][i] - 1
              ? 1
              : 0;
    }
    return !timed && oneApart > 1;
  }

  /** {@code ownRows} leaves out the rows that the user's filter does. */
  public static InterventionStarts find(
      Labels cluster,
      UsedLevels clusters,
      int[] period,
      byte[] treated,
      @Nullable Numbers given,
      boolean ownRows,
      RowErrors problems) {
    int[] start = new int[clusters.names().size()];
    int[] lastControl = new int[start.length];
    Arrays.fill(start, Rows.NEVER);
    Arrays.fill(lastControl, PeriodNumbers.MISSING);
    int firstPeriod = Integer.MAX_VALUE;
    for (int row = 0; row < period.length; row++) {
      // Most rows repeat the one before.
      if (row > 0
          && !ownRows
          && period[row] == period[row - 1]
          && treated[row] == treated[row - 1]
          && cluster.code(row) == cluster.code(row - 1)) {
        continue;
      }
      int i = cluster.missing(row) ? -1 : clusters.rank()[cluster.code(row)];
      if (i >= 0 && period[row] != PeriodNumbers.MISSING && !(ownRows && problems.excluded(row))) {
        firstPeriod = Math.min(firstPeriod, period[row]);
        if (treated[row] == 1) {
          start[i] = Math.min(start[i], period[row]);
        } else if (treated[row] == 0) {
          lastControl[i] = Math.max(lastControl[i], period[row]);
        }
      }
    }
    boolean[] known = new boolean[start.length];
    for (int i = 0; i < start.length; i++) {
      known[i] =
          start[i] == Rows.NEVER || start[i] == firstPeriod || lastControl[i] >= start[i] - 1;
    }
    boolean[] stated = new boolean[start.length];
    for (int row = 0; given != null && row < period.length; row++) {
      int i = cluster.missing(row) ? -1 : clusters.rank()[cluster.code(row)];
      if (i < 0 || given.missing(row) || (ownRows && problems.excluded(row))) {
        continue;
      }
      double value = given.get(row);
      boolean fits = stated[i] ? value == start[i] : value <= start[i] && value >= lastControl[i];
      if (!fits || value != Math.rint(value) || value < firstPeriod - PeriodNumbers.LIMIT) {
        throw problems.at(
            given,
            row,
            "which cannot be when cluster '"
                + cluster.text(row)
                + "' started the intervention."
                + " Give one period number for each cluster, from its last control period to its"
                + " first treated one.");
      }
      start[i] = (int) value;
      stated[i] = true;
      known[i] = true;
    }
    return new InterventionStarts(start, known);
  }
}
