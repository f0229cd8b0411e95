package org.ctwedge.results;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.trial.Trial;

/**
 * A false allocation, under which an analysis can be rehearsed without showing the trial's result.
 * The clusters exchange their sequences at random, and each row keeps its outcome.
 *
 * @param conditions 0 or 1 for each row as given; NaN where the trial leaves the row out
 * @param donorRows for each row as given, one from the cluster whose sequence it follows, or −1
 */
public record Rehearsal(double[] conditions, int[] donorRows) {
  /** Of this many random allocations, the one least correlated with the real one is taken. */
  private static final int CANDIDATES = 100;

  /** For a trial's clusters, periods and conditions. It needs no outcome. */
  public static Rehearsal of(Trial trial, long seed) {
    Rows rows = Rows.of(trial);
    double[][] sequence = sequences(rows);
    UniformRandomProvider random = RandomStreams.of(seed);
    int[] donor = new int[0];
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < CANDIDATES; k++) {
      int[] drawn = PermutationSampler.natural(rows.clusters());
      PermutationSampler.shuffle(random, drawn);
      double overlap = overlap(sequence, drawn);
      if (overlap < least) {
        least = overlap;
        donor = drawn;
      }
    }
    int first = rows.firstPeriod();
    SortedTrial sorted = SortedTrial.of(trial);
    double[] conditions = new double[rows.size()];
    int[] donorRows = new int[trial.sourceSize()];
    Arrays.fill(donorRows, -1);
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          conditions[row] = sequence[donor[i]][rows.period()[s] - first];
          donorRows[sorted.sourceRow(row)] = sorted.sourceRow(rows.firstRow(donor[i]));
        }
      }
    }
    return new Rehearsal(sorted.inSourceOrder(conditions), donorRows);
  }

  /** What every output of a rehearsal must say. */
  public static Note note(long seed) {
    return Note.warn(
            "rehearsal",
            Subject.DESIGN,
            "REHEARSAL: the allocation is false (seed "
                + seed
                + "), so these figures are not the trial's results.")
        .forReader();
  }

  /**
   * Each cluster's condition at the end of each period. Where it was not seen, the last one holds.
   */
  private static double[][] sequences(Rows rows) {
    int first = rows.firstPeriod();
    double[][] sequence = new double[rows.clusters()][rows.lastPeriod() - first + 1];
    for (int i = 0; i < sequence.length; i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int from = s == rows.clusterSpell()[i] ? 0 : rows.period()[s] - first;
        Arrays.fill(sequence[i], from, sequence[i].length, rows.treated()[s] ? 1 : 0);
      }
    }
    return sequence;
  }

  /**
   * How far the false conditions go with the real ones, within periods and within both periods and
   * clusters. A mixed model's estimate lies between those two comparisons, and a real effect shows
   * through it in proportion.
   */
  private static double overlap(double[][] sequence, int[] donor) {
    int periods = sequence[0].length;
    double[] mean = new double[periods];
    Arrays.setAll(
        mean, j -> Arrays.stream(sequence).mapToDouble(own -> own[j]).average().orElse(0));
    double withinPeriods = 0;
    double betweenClusters = 0;
    for (int i = 0; i < donor.length; i++) {
      double real = 0;
      double given = 0;
      for (int j = 0; j < periods; j++) {
        withinPeriods += (sequence[i][j] - mean[j]) * (sequence[donor[i]][j] - mean[j]);
        real += sequence[i][j] - mean[j];
        given += sequence[donor[i]][j] - mean[j];
      }
      betweenClusters += real * given / periods;
    }
    return Math.abs(withinPeriods) + Math.abs(withinPeriods - betweenClusters);
  }
}
