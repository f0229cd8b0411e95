package org.ctwedge.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.simulation.Design;

/**
 * Designs by name. Each takes the clusters in each of its sequences, which {@link Design#spread}
 * gives from a total, and the unobserved periods at each switch.
 */
public final class Designs {
  /** Far beyond any design, so that sums of counts cannot overflow before Design checks them. */
  private static final int MOST = 1000;

  private Designs() {}

  /** Each sequence starts a period after the last, and is seen only around its own switch. */
  public static Design staircase(int[] clusters, int before, int after, int transition) {
    require("before", before, 1);
    require("after", after, 1);
    require("transition", transition, 0);
    int periods = clusters.length - 1 + before + transition + after;
    List<double[]> sequences = new ArrayList<>();
    for (int q = 0; q < clusters.length; q++) {
      int start = q + before + transition;
      sequences.add(row(periods, q, q + before, start, start + after));
    }
    return of(clusters, sequences);
  }

  /**
   * Two arms, of which the first has the intervention.
   *
   * @param baseline the periods at the start in which both are under control; may be 0
   */
  public static Design parallel(int[] clusters, int periods, int baseline, int transition) {
    require("before", baseline, 0);
    require("transition", transition, 0);
    require("periods", periods, baseline + transition + 1);
    return of(
        twoArms(clusters),
        List.of(
            row(periods, 0, baseline, baseline + transition, periods),
            row(periods, 0, periods, periods, periods)));
  }

  /** Two sequences in opposite conditions, which change places after every observed period. */
  public static Design crossover(int[] clusters, int periods, int washout) {
    require("transition", washout, 0);
    require("periods", periods, washout + 2);
    if ((periods - 1) % (washout + 1) != 0) {
      throw new InputException(
          "'periods' is "
              + periods
              + ", so the crossover would end in a transition. Give "
              + (periods - (periods - 1) % (washout + 1))
              + ", or more by a multiple of "
              + (washout + 1)
              + ".");
    }
    double[][] sequences = new double[2][periods];
    for (int j = 0; j < periods; j++) {
      int turn = j / (washout + 1);
      boolean seen = j % (washout + 1) == 0;
      sequences[0][j] = seen ? (turn + 1) % 2 : Double.NaN;
      sequences[1][j] = seen ? turn % 2 : Double.NaN;
    }
    return of(twoArms(clusters), List.of(sequences));
  }

  /**
   * Standard stepped wedges, each starting some periods after the last.
   *
   * @param batches for each batch, the clusters in each of its sequences
   */
  public static Design batched(int[][] batches, int delay, int transition) {
    require("batches", batches.length, 1);
    require("delay", delay, 0);
    List<double[][]> wedges =
        Arrays.stream(batches).map(b -> Design.ofSequences(b, transition).toMatrix()).toList();
    int periods = 0;
    for (int b = 0; b < batches.length; b++) {
      periods = Math.max(periods, b * delay + wedges.get(b)[0].length);
    }
    require("periods", periods, 2);
    List<double[]> rows = new ArrayList<>();
    for (int b = 0; b < batches.length; b++) {
      for (double[] own : wedges.get(b)) {
        double[] row = row(periods, 0, 0, 0, 0);
        System.arraycopy(own, 0, row, b * delay, own.length);
        rows.add(row);
      }
    }
    return Design.of(rows.toArray(double[][]::new));
  }

  private static double[] row(int periods, int from, int controlTo, int start, int to) {
    double[] row = new double[periods];
    Arrays.fill(row, Double.NaN);
    Arrays.fill(row, from, controlTo, 0);
    Arrays.fill(row, start, to, 1);
    return row;
  }

  private static Design of(int[] clusters, List<double[]> sequences) {
    long total = Arrays.stream(clusters).asLongStream().sum();
    if (Arrays.stream(clusters).anyMatch(count -> count < 0) || total > Design.MOST_CLUSTERS) {
      throw new InputException(
          "'clusters' is "
              + Arrays.toString(clusters)
              + ". Give numbers from 0, and at most "
              + Design.MOST_CLUSTERS
              + " in all.");
    }
    List<double[]> rows = new ArrayList<>();
    for (int q = 0; q < clusters.length; q++) {
      for (int k = 0; k < clusters[q]; k++) {
        rows.add(sequences.get(q));
      }
    }
    return Design.of(rows.toArray(double[][]::new));
  }

  private static int[] twoArms(int[] clusters) {
    if (clusters.length != 2 || clusters[0] < 1 || clusters[1] < 1) {
      throw new InputException(
          "'clusters' is "
              + Arrays.toString(clusters)
              + ", and this design has two sequences. Give a total, or at least one cluster for each.");
    }
    return clusters;
  }

  private static void require(String name, int value, int least) {
    if (value < least || value > MOST) {
      throw new InputException(
          "'" + name + "' is " + value + ". Give a number from " + least + " to " + MOST + ".");
    }
  }
}
