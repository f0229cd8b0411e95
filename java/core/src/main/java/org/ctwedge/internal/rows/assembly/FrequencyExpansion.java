package org.ctwedge.internal.rows.assembly;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.OutcomeCoding;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.internal.rows.selection.RowFilter;
import org.ctwedge.table.Numbers;

/**
 * Writes a frequency table out as participants. Everything downstream then equals the analysis of
 * the participants' own rows, whatever the family.
 */
final class FrequencyExpansion {
  /** The rows that the default heap holds with a few covariates. */
  private static final int LIMIT = 10_000_000;

  private FrequencyExpansion() {}

  /** Checks the frequencies, and leaves out and counts the rows that stand for nobody. */
  static int check(Numbers frequency, RowFilter filter, RowErrors problems) {
    for (int row = 0; row < frequency.size(); row++) {
      double n = frequency.get(row);
      if (filter.keeps(row) && (n < 0 || !OutcomeCoding.whole(n))) {
        throw problems.at(
            frequency,
            row,
            "but a frequency is a whole number of participants. Correct it."
                + (n < 0 ? "" : " If it is a sampling weight, give the column as 'weights'."));
      }
    }
    return filter.drop(
        row -> Math.rint(frequency.get(row)) == 0, "with a '" + frequency.name() + "' of 0");
  }

  /** Repeats each sorted row, and moves the clusters' first rows to match. */
  static int[] expand(Numbers frequency, int[] order, int[] clusterRow) {
    double total = Arrays.stream(order).mapToDouble(row -> Math.rint(frequency.get(row))).sum();
    if (total > LIMIT) {
      throw new InputException(
          ("The frequencies in column '%s' add up to %s participants, and the limit is %s. Give"
                  + " the events out of 'trials', the total counts with their 'exposure', or the"
                  + " means with 'count' and 'sd', which have no such limit.")
              .formatted(frequency.name(), Numbers.text(total), LIMIT));
    }
    int[] expanded = new int[(int) total];
    int next = 0;
    int k = 0;
    for (int i = 1; i < clusterRow.length; i++) {
      for (; k < clusterRow[i]; k++) {
        int copies = (int) Math.rint(frequency.get(order[k]));
        Arrays.fill(expanded, next, next + copies, order[k]);
        next += copies;
      }
      clusterRow[i] = next;
    }
    return expanded;
  }
}
