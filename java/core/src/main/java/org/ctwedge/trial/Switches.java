package org.ctwedge.trial;

import java.util.Arrays;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * When each cluster starts the intervention. Rows that lack an outcome still tell of that.
 *
 * @param known false where periods just before the first treated one were not observed
 */
record Switches(int[] start, boolean[] known) {
  static Switches find(
      Labels cluster,
      Categories clusters,
      int[] period,
      byte[] treated,
      @Nullable Numbers given,
      Problems problems) {
    int[] start = new int[clusters.names().size()];
    int[] lastControl = new int[start.length];
    Arrays.fill(start, Rows.NEVER);
    Arrays.fill(lastControl, Periods.MISSING);
    int firstPeriod = Integer.MAX_VALUE;
    for (int row = 0; row < period.length; row++) {
      int i = cluster.missing(row) ? -1 : clusters.rank()[cluster.code(row)];
      if (i >= 0 && period[row] != Periods.MISSING) {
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
      if (i < 0 || given.missing(row)) {
        continue;
      }
      double value = given.get(row);
      boolean fits = stated[i] ? value == start[i] : value <= start[i] && value >= lastControl[i];
      if (!fits || value != Math.rint(value) || value < firstPeriod - Periods.LIMIT) {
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
    return new Switches(start, known);
  }
}
