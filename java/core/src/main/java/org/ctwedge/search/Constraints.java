package org.ctwedge.search;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.simulation.Design;

/**
 * What a design must be like to be run. No cluster ever returns to control.
 *
 * @param gaps whether a cluster may pause its recruitment
 * @param transition the unobserved periods between a cluster's control and its intervention
 * @param maxSwitches the most clusters whose first treated period is the same; 0 for no limit
 * @param minControl the fewest periods in which each cluster recruits under control
 * @param endTreated whether each cluster must recruit under intervention before it stops
 * @param minClusters the fewest clusters to use; 0 for the 3 that any analysis needs
 * @param maxClusters the most; 0 for the scenario's, or for no limit if clusters are the resource
 */
public record Constraints(
    boolean gaps,
    int transition,
    int maxSwitches,
    int minControl,
    boolean endTreated,
    int minClusters,
    int maxClusters) {

  /** One unbroken window of recruitment for each cluster, and nothing more. */
  public static final Constraints USUAL = new Constraints(false, 0, 0, 0, false, 0, 0);

  private static final int LARGEST_VALUE = 1_000_000;

  public Constraints {
    require("transition", transition, 0);
    require("max_switches", maxSwitches, maxSwitches == 0 ? 0 : 1);
    require("min_control", minControl, 0);
    require("min_clusters", minClusters, minClusters == 0 ? 0 : DesignRules.FEWEST_CLUSTERS);
    require("max_clusters", maxClusters, maxClusters == 0 ? 0 : DesignRules.FEWEST_CLUSTERS);
  }

  /** The usual ones, with the transition that all of a design's switches have. */
  public static Constraints of(Design design) {
    return USUAL.withTransition(
        Arrays.stream(ClusterSchedule.of(design))
            .filter(row -> row.controls > 0 && row.treats())
            .mapToInt(row -> Math.max(0, row.start - row.lastControl - 1))
            .min()
            .orElse(0));
  }

  private static void require(String name, int value, int least) {
    if (value < least || value > LARGEST_VALUE) {
      throw new InputException(
          "'" + name + "' is " + value + ". Give a number from " + least + " to a million.");
    }
  }

  public Constraints withGaps(boolean value) {
    return new Constraints(
        value, transition, maxSwitches, minControl, endTreated, minClusters, maxClusters);
  }

  public Constraints withTransition(int value) {
    return new Constraints(
        gaps, value, maxSwitches, minControl, endTreated, minClusters, maxClusters);
  }

  public Constraints withMaxSwitches(int value) {
    return new Constraints(
        gaps, transition, value, minControl, endTreated, minClusters, maxClusters);
  }

  public Constraints withMinControl(int value) {
    return new Constraints(
        gaps, transition, maxSwitches, value, endTreated, minClusters, maxClusters);
  }

  public Constraints withEndTreated(boolean value) {
    return new Constraints(
        gaps, transition, maxSwitches, minControl, value, minClusters, maxClusters);
  }

  public Constraints withClusters(int least, int most) {
    return new Constraints(gaps, transition, maxSwitches, minControl, endTreated, least, most);
  }
}
