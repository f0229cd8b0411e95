package org.ctwedge.internal.truth;

import java.util.Comparator;
import java.util.stream.IntStream;

/** Deals things out without chance, so that any run of neighbours gets a fair mix. */
public final class BalancedAssignment {
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private BalancedAssignment() {}

  /** The k-th point of a sequence that fills (0, 1) evenly. */
  static double point(int k) {
    return (k + 0.5) * GOLDEN % 1;
  }

  /** A rank from 0 for each of some things. */
  public static int[] ranks(int count) {
    int[] order =
        IntStream.range(0, count)
            .boxed()
            .sorted(Comparator.comparingDouble(BalancedAssignment::point))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] ranks = new int[count];
    for (int k = 0; k < count; k++) {
      ranks[order[k]] = k;
    }
    return ranks;
  }

  /**
   * A group for each of some things in a row. Each goes to the group furthest behind its share, so
   * every stretch of the row has nearly the shares of the whole.
   */
  public static int[] groups(int count, double[] shares) {
    int[] groups = new int[count];
    double[] owed = new double[shares.length];
    for (int k = 0; k < count; k++) {
      for (int g = 0; g < shares.length; g++) {
        owed[g] += shares[g];
        groups[k] = owed[g] > owed[groups[k]] + 1e-9 ? g : groups[k];
      }
      owed[groups[k]]--;
    }
    return groups;
  }

  /** The group in whose share a point from 0 to 1 falls. */
  static int group(double point, double[] shares) {
    int group = 0;
    for (double end = shares[0]; point >= end && group < shares.length - 1; end += shares[group]) {
      group++;
    }
    return group;
  }
}
