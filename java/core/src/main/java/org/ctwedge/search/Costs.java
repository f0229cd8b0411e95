package org.ctwedge.search;

import java.util.stream.DoubleStream;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;

/**
 * What a trial costs, in any one currency.
 *
 * @param cluster for each cluster that takes part
 * @param period for each cluster-period in which anyone is recruited
 * @param control for each person under control
 * @param treated for each person under intervention
 */
public record Costs(double cluster, double period, double control, double treated) {
  /** Small enough that no sum of costs overflows. */
  private static final double LARGEST = 1e100;

  public Costs {
    if (DoubleStream.of(cluster, period, control, treated).anyMatch(x -> !(x >= 0 && x < LARGEST))
        || cluster + period + control + treated == 0) {
      throw new InputException(
          "'costs' are "
              + DoubleStream.of(cluster, period, control, treated).mapToObj(Numbers::text).toList()
              + " for a cluster, a period, a control and a treated person. Give finite numbers"
              + " of 0 or more, and not all 0.");
    }
  }
}
