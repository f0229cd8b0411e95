package org.ctwedge.table;

/** Estimates of time as they stand in a sentence. */
public final class Durations {
  private static final double[] SECONDS = {1, 60, 3600, 86_400};
  private static final String[] UNITS = {"seconds", "minutes", "hours", "days"};

  private Durations() {}

  /** In the longest unit of which there are at least two, to two digits: "14 minutes". */
  public static String words(double seconds) {
    int unit = 0;
    while (unit + 1 < SECONDS.length && seconds >= 2 * SECONDS[unit + 1]) {
      unit++;
    }
    return Prose.significant(Math.rint(seconds / SECONDS[unit]), 2) + " " + UNITS[unit];
  }
}
