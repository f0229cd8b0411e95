package org.ctwedge.randomisation;

import org.ctwedge.InputException;
import org.ctwedge.table.Column;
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
}
