package org.ctwedge.randomisation;

import org.ctwedge.InputException;
import org.ctwedge.internal.allocation.Sequences;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.Sorted;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * How sequences are reassigned among clusters. If the distinct allocations are no more than {@code
 * count}, all are used and the seed plays no part.
 *
 * @param strata the stratum of each row as given to the trial, or null if there were no strata
 */
public record Reassignment(int count, long seed, @Nullable Column strata) {
  private static final int MOST = 10_000_000;

  public Reassignment {
    if (count < 1 || count > MOST) {
      throw new InputException(
          "reassignments is " + count + ". Give a number from 1 to " + MOST + ".");
    }
  }

  /** Not public API. */
  public Sequences sequences(Trial trial) {
    Rows rows = Rows.of(trial);
    int[] stratum = new int[rows.clusters()];
    if (strata == null) {
      return new Sequences(trial, stratum);
    }
    if (strata.size() != trial.sourceSize()) {
      throw new InputException(
          "The strata have "
              + strata.size()
              + " values. Give one for each of the "
              + trial.sourceSize()
              + " rows of the data.");
    }
    Labels labels = Labels.from(strata);
    for (int i = 0; i < stratum.length; i++) {
      int first = Sorted.of(trial).sourceRow(rows.firstRow(i));
      stratum[i] = labels.code(first);
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        int own = Sorted.of(trial).sourceRow(row);
        if (labels.missing(own) || labels.code(own) != stratum[i]) {
          throw new InputException(
              "Cluster '"
                  + trial.clusters().get(i)
                  + "' has the values '"
                  + labels.text(first)
                  + "' and '"
                  + labels.text(own)
                  + "' in '"
                  + strata.name()
                  + "'. Give each cluster one stratum.");
        }
      }
    }
    return new Sequences(trial, stratum);
  }
}
