package org.ctwedge.inference;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;

/**
 * The follow-up under one condition, at each time at which some of it ends. Counts are weighted by
 * any sampling weights.
 *
 * @param atRisk those who are followed just before that time
 * @param events of the cause in question
 * @param competing the events of other causes
 */
record LifeTable(double[] times, double[] atRisk, double[] events, double[] competing) {
  static LifeTable of(Rows rows, boolean treated, int cause) {
    FollowUp followUp = Objects.requireNonNull(rows.followUp());
    int[] own =
        IntStream.range(0, rows.spells())
            .filter(s -> rows.treated()[s] == treated)
            .flatMap(s -> IntStream.range(rows.spellRow()[s], rows.spellRow()[s + 1]))
            .toArray();
    double[] times =
        Arrays.stream(own).mapToDouble(row -> followUp.exit()[row]).distinct().sorted().toArray();
    double[] change = new double[times.length + 1];
    double[] events = new double[times.length];
    double[] competing = new double[times.length];
    for (int row : own) {
      double weight = Standardisation.weight(rows, row);
      int found = Arrays.binarySearch(times, followUp.entry()[row]);
      int exit = Arrays.binarySearch(times, followUp.exit()[row]);
      change[found >= 0 ? found + 1 : -found - 1] += weight;
      change[exit + 1] -= weight;
      if (followUp.cause()[row] > 0) {
        (followUp.cause()[row] == cause ? events : competing)[exit] += weight;
      }
    }
    double[] atRisk = Arrays.copyOf(change, times.length);
    for (int k = 1; k < atRisk.length; k++) {
      atRisk[k] += atRisk[k - 1];
    }
    return new LifeTable(times, atRisk, events, competing);
  }

  /**
   * Aalen and Johansen's estimate, which without competing events is 1 minus Kaplan and Meier's.
   */
  double[] incidence() {
    double[] risk = new double[times.length];
    double free = 1;
    for (int k = 0; k < risk.length; k++) {
      risk[k] = (k == 0 ? 0 : risk[k - 1]) + free * events[k] / atRisk[k];
      free *= 1 - (events[k] + competing[k]) / atRisk[k];
    }
    return risk;
  }
}
