package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.internal.truth.DataGeneratingModel;

/**
 * Who makes up each period of one cluster. A cohort's members are cut into tiers that are seen in
 * the same periods, and every tier into the subgroups, in their expected shares.
 */
final class CohortAttendance {
  /** A share of a cluster-period's people. */
  record ParticipantShare(int level, int stratum, double share) {}

  private final DataGeneratingModel truth;
  private final int cluster;

  /** The members in each tier and those below it. */
  private final int[] tiers;

  CohortAttendance(DataGeneratingModel truth, int cluster) {
    this.truth = truth;
    this.cluster = cluster;
    tiers =
        IntStream.rangeClosed(1, truth.cohort() ? truth.periods() : 0)
            .map(period -> truth.stayers(cluster, period))
            .filter(stayers -> stayers > 0)
            .distinct()
            .sorted()
            .toArray();
  }

  private double[] shares() {
    return IntStream.range(0, truth.groups().count())
        .mapToDouble(g -> truth.groups().share(cluster, g))
        .toArray();
  }

  /** The people in each stratum. */
  double[] members() {
    double[] shares = Arrays.stream(shares()).filter(share -> share > 0).toArray();
    double[] members = new double[tiers.length * shares.length];
    Arrays.setAll(members, s -> tier(s / shares.length) * shares[s % shares.length]);
    return members;
  }

  private int tier(int t) {
    return tiers[t] - (t == 0 ? 0 : tiers[t - 1]);
  }

  List<ParticipantShare> kinds(int period) {
    double size = truth.size()[cluster][period - 1];
    int stayers = truth.stayers(cluster, period);
    double[] shares = shares();
    List<ParticipantShare> kinds = new ArrayList<>();
    int stratum = 0;
    for (int t = 0; t < tiers.length && tiers[t] <= stayers; t++) {
      for (int g = 0; g < shares.length; g++) {
        if (shares[g] > 0) {
          kinds.add(new ParticipantShare(g, stratum++, shares[g] * tier(t) / size));
        }
      }
    }
    for (int g = 0; stayers < size && g < shares.length; g++) {
      if (shares[g] > 0) {
        kinds.add(
            new ParticipantShare(g, PlannedCluster.ONCE, shares[g] * (size - stayers) / size));
      }
    }
    return kinds;
  }
}
