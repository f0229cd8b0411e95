package org.ctwedge.internal.rows;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Each row's time at risk, which is (entry, exit] in the user's unit of time since the participant
 * was recruited.
 *
 * @param cause how the row ends: 0 if it is censored, and else the kind of event, from 1
 * @param participant a code that joins the rows of one participant, and that no other has
 */
public record FollowUp(double[] entry, double[] exit, int[] cause, int[] participant) {
  /** One row for each participant, followed from recruitment. */
  public static FollowUp of(double[] exit, int[] cause) {
    return new FollowUp(
        new double[exit.length], exit, cause, IntStream.range(0, exit.length).toArray());
  }

  /** These rows, in this order. */
  public FollowUp pick(int[] rows) {
    return new FollowUp(
        Arrays.stream(rows).mapToDouble(row -> entry[row]).toArray(),
        Arrays.stream(rows).mapToDouble(row -> exit[row]).toArray(),
        Arrays.stream(rows).map(row -> cause[row]).toArray(),
        Arrays.stream(rows).map(row -> participant[row]).toArray());
  }
}
