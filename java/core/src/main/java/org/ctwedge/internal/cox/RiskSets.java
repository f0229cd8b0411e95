package org.ctwedge.internal.cox;

import java.util.Arrays;

/**
 * The distinct event times of each stratum, and the stretch of them at which each row is at risk. A
 * <em>slot</em> is one such time.
 *
 * @param firstSlot each stratum's first slot, and the number of slots at the end
 * @param before the last slot of a row's stratum before it enters, or −1
 * @param last the last slot at which a row is at risk, or −1 if there is none
 */
record RiskSets(
    double[] entry,
    double[] exit,
    boolean[] event,
    int[] stratum,
    int[] firstSlot,
    double[] time,
    int[] before,
    int[] last) {
  /** Times this close, as a share of their mean, differ only by rounding and are tied. */
  private static final double ROUNDING = 1.5e-8;

  /** A row is at risk after its entry, up to and at its exit. Strata are numbered from 0. */
  static RiskSets of(double[] entry, double[] exit, boolean[] event, int[] stratum) {
    int strata = Arrays.stream(stratum).max().orElse(0) + 1;
    double tolerance = ROUNDING * Arrays.stream(exit).map(Math::abs).average().orElse(0);
    int[] firstSlot = new int[strata + 1];
    double[] time = eventTimes(exit, event, stratum, firstSlot, tolerance);
    int[] before = new int[exit.length];
    int[] last = new int[exit.length];
    for (int row = 0; row < exit.length; row++) {
      int from = firstSlot[stratum[row]];
      int to = firstSlot[stratum[row] + 1];
      int left = lastUpTo(time, from, to, exit[row] + (event[row] ? 0 : tolerance));
      // Whoever has an event is at risk of it, however short their follow-up.
      int entered = lastUpTo(time, from, event[row] ? left : to, entry[row] + tolerance);
      before[row] = entered < from ? -1 : entered;
      last[row] = left > entered ? left : -1;
    }
    return new RiskSets(entry, exit, event, stratum, firstSlot, time, before, last);
  }

  /** Sorted within strata, with ties at their earliest. Fills in where each stratum begins. */
  private static double[] eventTimes(
      double[] exit, boolean[] event, int[] stratum, int[] firstSlot, double tolerance) {
    int[] start = new int[firstSlot.length];
    for (int row = 0; row < exit.length; row++) {
      start[stratum[row] + 1] += event[row] ? 1 : 0;
    }
    for (int s = 1; s < start.length; s++) {
      start[s] += start[s - 1];
    }
    double[] time = new double[start[start.length - 1]];
    int[] next = start.clone();
    for (int row = 0; row < exit.length; row++) {
      if (event[row]) {
        time[next[stratum[row]]++] = exit[row];
      }
    }
    int slots = 0;
    for (int s = 0; s + 1 < start.length; s++) {
      Arrays.sort(time, start[s], start[s + 1]);
      for (int k = start[s]; k < start[s + 1]; k++) {
        if (k == start[s] || time[k] > time[slots - 1] + tolerance) {
          time[slots++] = time[k];
        }
      }
      firstSlot[s + 1] = slots;
    }
    return Arrays.copyOf(time, slots);
  }

  /** The last place in a sorted range that is not above a value, or the place before the range. */
  private static int lastUpTo(double[] sorted, int from, int to, double value) {
    if (from >= to || value < sorted[from]) {
      return from - 1;
    }
    int found = Arrays.binarySearch(sorted, from, to, value);
    return found >= 0 ? found : -found - 2;
  }

  int rows() {
    return exit.length;
  }

  int strata() {
    return firstSlot.length - 1;
  }

  /** With each stratum divided by a group of each row, numbered from 0. */
  RiskSets dividedBy(int[] group) {
    return of(entry, exit, event, BaselineStrata.cross(stratum, group));
  }

  /**
   * Replaces the values of each slot, {@code width} in a row, by their running totals in its
   * stratum.
   */
  void accumulate(double[] bySlot, int width) {
    for (int s = 0; s < strata(); s++) {
      for (int k = (firstSlot[s] + 1) * width; k < firstSlot[s + 1] * width; k++) {
        bySlot[k] += bySlot[k - width];
      }
    }
  }

  /** From such running totals, one column's sum over the slots at which a row is at risk. */
  double whileAtRisk(int row, double[] totals, int width, int column) {
    return totals[last[row] * width + column]
        - (before[row] < 0 ? 0 : totals[before[row] * width + column]);
  }
}
