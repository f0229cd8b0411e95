package org.ctwedge.internal.allocation;

import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;

/** The groups of clusters within which sequences were randomised. */
public final class RandomisationStrata {
  private RandomisationStrata() {}

  /** Each cluster's stratum, from that of each row as given to the trial. */
  public static int[] of(Trial trial, @Nullable Column strata) {
    Rows rows = Rows.of(trial);
    int[] stratum = new int[rows.clusters()];
    if (strata == null) {
      return stratum;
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
      int first = SortedTrial.of(trial).sourceRow(rows.firstRow(i));
      stratum[i] = labels.code(first);
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        int own = SortedTrial.of(trial).sourceRow(row);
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
    return stratum;
  }
}
