package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.truth.BalancedAssignment;

/**
 * Groups in which the intervention's effect differs.
 *
 * @param shares of the people, or of the clusters
 * @param effects what each group adds to the scenario's effect, which is 0 unless given
 * @param ofCluster whether whole clusters belong to a group. Otherwise participants are drawn into
 *     groups at random.
 * @param members the group of each row of the design, as its place among the names. If this is
 *     empty, clusters are assigned once, evenly over the sequences.
 */
public record Subgroups(
    List<String> names,
    List<Double> shares,
    List<Double> effects,
    boolean ofCluster,
    List<Integer> members) {
  /** Shares that are typed to six decimals, such as thirds, sum to 1 within this. */
  private static final double ROUNDING = 1e-6;

  public Subgroups {
    names = List.copyOf(names);
    shares = List.copyOf(shares);
    effects = List.copyOf(effects);
    members = List.copyOf(members);
    double total = shares.stream().mapToDouble(Double::doubleValue).sum();
    if (shares.size() < 2
        || !shares.stream().allMatch(share -> share > 0)
        || !(Math.abs(total - 1) < ROUNDING)) {
      throw new InputException(
          "'subgroups' has the shares " + shares + ". Give two or more, above 0, that sum to 1.");
    }
    if (names.size() != shares.size()
        || new HashSet<>(names).size() < names.size()
        || names.stream().anyMatch(String::isBlank)) {
      throw new InputException(
          "The subgroups are named "
              + names
              + ". Give each of the "
              + shares.size()
              + " its own name.");
    }
    if (effects.size() != shares.size() || !effects.stream().allMatch(Double::isFinite)) {
      throw new InputException(
          "'subgroup_effects' is "
              + effects
              + ". Give a finite value for each of the "
              + shares.size()
              + " subgroups.");
    }
    if (!members.isEmpty() && !(ofCluster && agree(shares, sharesOf(names, members)))) {
      throw new InputException(
          "'cluster_subgroups' already says that whole clusters belong to subgroups, and in what shares. Leave out 'subgroups' and 'subgroup_unit'.");
    }
  }

  /** Groups with given shares. */
  public Subgroups(
      List<String> names, List<Double> shares, List<Double> effects, boolean ofCluster) {
    this(names, shares, effects, ofCluster, List.of());
  }

  /** Groups whose clusters are known: one place among the names for each row of the design. */
  public static Subgroups ofClusters(
      List<String> names, List<Double> effects, List<Integer> members) {
    return new Subgroups(names, sharesOf(names, members), effects, true, members);
  }

  private static List<Double> sharesOf(List<String> names, List<Integer> members) {
    if (names.size() < 2
        || members.stream().anyMatch(group -> group < 0 || group >= names.size())) {
      throw new InputException(
          "'cluster_subgroups' must put each cluster in one of two or more subgroups, whose names are "
              + names
              + ".");
    }
    requireClusters(names, members);
    return IntStream.range(0, names.size())
        .mapToObj(group -> (double) Collections.frequency(members, group) / members.size())
        .toList();
  }

  private static boolean agree(List<Double> first, List<Double> second) {
    return IntStream.range(0, first.size())
        .allMatch(g -> Math.abs(first.get(g) - second.get(g)) < ROUNDING);
  }

  private static void requireClusters(List<String> names, List<Integer> members) {
    for (int group = 0; group < names.size(); group++) {
      if (!members.contains(group)) {
        throw new InputException(
            "The subgroup '"
                + names.get(group)
                + "' gets none of the "
                + members.size()
                + " clusters. Give it a larger share, or add clusters.");
      }
    }
  }

  public Subgroups withEffects(List<Double> values) {
    return new Subgroups(names, shares, values, ofCluster, members);
  }

  /** The same shares, without saying which cluster is in which group. */
  public Subgroups byShares() {
    return new Subgroups(names, shares, effects, ofCluster);
  }

  /** For a design whose rows are copies of these rows of the present one. */
  public Subgroups forRows(List<Integer> rows) {
    return members.isEmpty()
        ? this
        : ofClusters(names, effects, rows.stream().map(members::get).toList());
  }

  /** Each cluster's group. It follows the cluster's sequence and sizes, and not its row. */
  int[] membersIn(Scenario scenario) {
    int clusters = scenario.design().clusters();
    if (!members.isEmpty()) {
      if (members.size() != clusters) {
        throw new InputException(
            "'cluster_subgroups' has "
                + members.size()
                + " values. Give one for each of the "
                + clusters
                + " clusters, or give shares in 'subgroups' in its place.");
      }
      return members.stream().mapToInt(Integer::intValue).toArray();
    }
    int[] inOrder = inOrder(clusters);
    return Arrays.stream(ClusterOrder.places(scenario)).map(place -> inOrder[place]).toArray();
  }

  private int[] inOrder(int clusters) {
    int[] groups =
        BalancedAssignment.groups(
            clusters, shares.stream().mapToDouble(Double::doubleValue).toArray());
    requireClusters(names, Arrays.stream(groups).boxed().toList());
    return groups;
  }

  /** These groups if they go to the design's rows in their own order. */
  Subgroups byRowOrder(Scenario scenario) {
    if (!ofCluster || !members.isEmpty()) {
      return this;
    }
    int[] inOrder = inOrder(scenario.design().clusters());
    return Arrays.equals(inOrder, membersIn(scenario))
        ? this
        : ofClusters(names, effects, Arrays.stream(inOrder).boxed().toList());
  }
}
