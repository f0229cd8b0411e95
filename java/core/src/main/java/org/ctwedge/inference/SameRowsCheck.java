package org.ctwedge.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.trial.Trial;

/** Finds the same participants in two trials. */
final class SameRowsCheck {
  private SameRowsCheck() {}

  /**
   * For each sorted row of the first trial, the same person's sorted row in the second.
   *
   * @throws InputException if the trials hold different rows
   */
  static int[] of(Trial first, Trial second) {
    SortedTrial a = SortedTrial.of(first);
    SortedTrial b = SortedTrial.of(second);
    int[] partner = new int[a.rows().size()];
    // The same rows of one data set pair by their places. In another order, only outcomes can tell.
    boolean same =
        b.rows().size() == partner.length
            && ((bySource(a, b, partner) && alike(a.rows(), b.rows(), partner))
                || (byOutcome(a.rows(), b.rows(), partner) && alike(a.rows(), b.rows(), partner)));
    if (!same) {
      throw new InputException(
          "The fits are of different data ("
              + first.people()
              + " and "
              + second.people()
              + " participants)."
              + " Fit both to the same outcome and the same complete rows.");
    }
    return partner;
  }

  /** The same for follow-up that has been split, which must be alike piece by piece. */
  static int[] ofFollowUp(Rows a, Rows b) {
    FollowUp first = a.followUp();
    FollowUp second = b.followUp();
    if (first == null
        || second == null
        || !Arrays.equals(first.exit(), second.exit())
        || !Arrays.equals(a.outcomes(), b.outcomes())) {
      throw new InputException(
          "The fits are of different follow-up. Fit both to the same rows, with the same 'breaks' and 'crossover'.");
    }
    return IntStream.range(0, a.size()).toArray();
  }

  private static boolean alike(Rows a, Rows b, int[] partner) {
    return IntStream.range(0, partner.length)
        .allMatch(
            row ->
                a.outcomes()[row] == b.outcomes()[partner[row]]
                    && a.weight(row) == b.weight(partner[row]));
  }

  private static boolean bySource(SortedTrial a, SortedTrial b, int[] partner) {
    int[] sorted = new int[Math.max(a.sourceSize(), b.sourceSize())];
    Arrays.fill(sorted, -1);
    for (int row = 0; row < partner.length; row++) {
      sorted[b.sourceRow(row)] = row;
    }
    Arrays.setAll(partner, row -> sorted[a.sourceRow(row)]);
    return Arrays.stream(partner).allMatch(row -> row >= 0);
  }

  private static boolean byOutcome(Rows a, Rows b, int[] partner) {
    int[] first = order(a);
    int[] second = order(b);
    for (int k = 0; k < partner.length; k++) {
      partner[first[k]] = second[k];
    }
    return a.clusters() == b.clusters();
  }

  /** By cluster and outcome; equal outcomes stay in time order. */
  private static int[] order(Rows rows) {
    Integer[] order = new Integer[rows.size()];
    Arrays.setAll(order, row -> row);
    double[] y = rows.outcomes();
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.sort(
          order, rows.firstRow(i), rows.firstRow(i + 1), (p, q) -> Double.compare(y[p], y[q]));
    }
    return Arrays.stream(order).mapToInt(Integer::intValue).toArray();
  }
}
