package org.ctwedge.simulation;

import java.util.HashSet;
import java.util.List;
import org.ctwedge.InputException;

/**
 * Groups in which the intervention's effect differs.
 *
 * @param shares of the people, or of the clusters
 * @param effects what each group adds to the scenario's effect, which is 0 unless given
 * @param ofCluster whether whole clusters belong to a group. They are then dealt out once, evenly
 *     over the design's rows. People are drawn into groups at random.
 */
public record Subgroups(
    List<String> names, List<Double> shares, List<Double> effects, boolean ofCluster) {
  public Subgroups {
    names = List.copyOf(names);
    shares = List.copyOf(shares);
    effects = List.copyOf(effects);
    double total = shares.stream().mapToDouble(Double::doubleValue).sum();
    if (shares.size() < 2
        || !shares.stream().allMatch(share -> share > 0)
        || !(Math.abs(total - 1) < 1e-6)) {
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
  }

  public Subgroups withEffects(List<Double> values) {
    return new Subgroups(names, shares, values, ofCluster);
  }
}
