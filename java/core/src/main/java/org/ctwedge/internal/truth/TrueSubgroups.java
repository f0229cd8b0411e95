package org.ctwedge.internal.truth;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's subgroups. Without any there is one, with no name.
 *
 * @param effects what each adds to the effect
 * @param byCluster each cluster's group, unless people have their own
 */
public record TrueSubgroups(
    List<String> names, double[] shares, double[] effects, int @Nullable [] byCluster) {
  public static final TrueSubgroups NONE =
      new TrueSubgroups(List.of(), new double[] {1}, new double[] {0}, null);

  /** The name of the column in a simulated trial. */
  public static final String COLUMN = "subgroup";

  public boolean any() {
    return !names.isEmpty();
  }

  public int count() {
    return shares.length;
  }

  /** Whether a cluster holds people of several groups. */
  public boolean ofPerson() {
    return any() && byCluster == null;
  }

  /** The share of a cluster's people who are in a group. */
  public double share(int cluster, int group) {
    return byCluster == null ? shares[group] : byCluster[cluster] == group ? 1 : 0;
  }

  /** The group of a person in a cluster, given a point from 0 to 1. */
  public int of(int cluster, double point) {
    return byCluster == null ? BalancedAssignment.group(point, shares) : byCluster[cluster];
  }
}
