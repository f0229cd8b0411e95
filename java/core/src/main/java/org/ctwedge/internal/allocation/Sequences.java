package org.ctwedge.internal.allocation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.trial.Trial;

/**
 * The sequence of conditions that each cluster was given, in a form that another cluster of its
 * stratum can take over.
 */
public final class Sequences {
  private static final byte UNKNOWN = -1;

  private final Trial trial;
  private final Rows rows;
  private final int first;
  private final int[] stratum;
  private final byte[][] condition;
  private final boolean[][] observed;
  private final List<Note> notes = new ArrayList<>();

  /**
   * Reads the sequences off a trial.
   *
   * @throws InputException if they cannot be exchanged within these strata
   */
  public Sequences(Trial trial, int[] stratum) {
    this.trial = trial;
    this.stratum = stratum;
    rows = Rows.of(trial);
    first = rows.firstPeriod();
    condition = new byte[rows.clusters()][trial.periods()];
    observed = new boolean[rows.clusters()][trial.periods()];
    boolean stepped = true;
    for (int i = 0; i < condition.length; i++) {
      stepped &= read(i);
    }
    for (int i = 0; stepped && i < condition.length; i++) {
      extend(i);
    }
    for (int i = 0; i < condition.length; i++) {
      for (int k = 0; k < condition.length; k++) {
        if (stratum[i] == stratum[k] && !Arrays.equals(observed[i], observed[k])) {
          requireExchangeable(i, k);
        }
      }
    }
  }

  /** Returns whether the cluster never goes back to control. */
  private boolean read(int cluster) {
    Arrays.fill(condition[cluster], UNKNOWN);
    boolean stepped = true;
    for (int s = rows.clusterSpell()[cluster]; s < rows.clusterSpell()[cluster + 1]; s++) {
      int j = rows.period()[s] - first;
      if (observed[cluster][j]) {
        throw new InputException(
            "Sequences cannot be exchanged: cluster '"
                + trial.clusters().get(cluster)
                + "' changes condition within period "
                + trial.periodName(rows.period()[s])
                + ". Start periods at the switches, or leave that period out.");
      }
      observed[cluster][j] = true;
      condition[cluster][j] = (byte) (rows.treated()[s] ? 1 : 0);
      stepped &= rows.treated()[s] || rows.period()[s] < rows.start()[cluster];
    }
    return stepped;
  }

  /** In a stepped design, a cluster is a control before its start and treated ever after. */
  private void extend(int cluster) {
    int start = rows.start()[cluster];
    boolean controlLater = start != Rows.NEVER && trial.startKnown(cluster);
    for (int j = condition[cluster].length - 1; j >= 0; j--) {
      controlLater |= condition[cluster][j] == 0;
      condition[cluster][j] = j + first >= start ? 1 : controlLater ? 0 : UNKNOWN;
    }
  }

  private void requireExchangeable(int cluster, int donor) {
    int starts = period(rows.clusterSpell()[cluster]) - period(rows.clusterSpell()[donor]);
    int ends =
        period(rows.clusterSpell()[cluster + 1] - 1) - period(rows.clusterSpell()[donor + 1] - 1);
    String pair =
        "Sequences cannot be exchanged between clusters '"
            + trial.clusters().get(cluster)
            + "' and '"
            + trial.clusters().get(donor)
            + "': ";
    // One empty period at an end may be chance; more is a different window.
    if (Math.abs(starts) + Math.abs(ends) > 1
        && (starts * ends > 0 || Math.max(Math.abs(starts), Math.abs(ends)) > 1)) {
      throw new InputException(
          pair
              + "they are observed over different periods. If they were randomised separately, name"
              + " the strata.");
    }
    for (int j = 0; j < observed[cluster].length; j++) {
      if (observed[cluster][j] && condition[donor][j] == UNKNOWN) {
        throw new InputException(
            pair
                + "the condition of the second is unknown in period "
                + trial.periodName(j + first)
                + ". If that cell is empty by chance, give a 'start' column. If it is a transition"
                + " period, the design has no exact randomisation test.");
      }
    }
    if (notes.isEmpty()) {
      notes.add(
          Note.warn(
              "Some cluster-periods are empty. The test assumes that they would be under any allocation."));
    }
  }

  private int period(int spell) {
    return rows.period()[spell];
  }

  /** For each cluster, the first cluster of its stratum with the same sequence. */
  public int[] labels() {
    int[] labels = new int[condition.length];
    for (int i = 0; i < labels.length; i++) {
      while (stratum[labels[i]] != stratum[i]
          || !Arrays.equals(condition[labels[i]], condition[i])) {
        labels[i]++;
      }
    }
    return labels;
  }

  /** Whether a cluster's sequence is treated in a period, counted from 0. */
  public boolean treated(int donor, int period) {
    return condition[donor][period] == 1;
  }

  /** The trial's rows, with each cluster on its donor's sequence. */
  public Rows reassign(int[] donor) {
    boolean[] treated = new boolean[rows.spells()];
    int[] start = new int[donor.length];
    for (int i = 0; i < donor.length; i++) {
      start[i] = rows.start()[donor[i]];
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        treated[s] = treated(donor[i], period(s) - first);
      }
    }
    return rows.withTreatment(treated, start);
  }

  /** Whether no cluster is seen under both conditions. */
  public boolean parallel() {
    for (int i = 0; i < condition.length; i++) {
      for (int s = rows.clusterSpell()[i] + 1; s < rows.clusterSpell()[i + 1]; s++) {
        if (rows.treated()[s] != rows.treated()[s - 1]) {
          return false;
        }
      }
    }
    return true;
  }

  public int[] strata() {
    return stratum;
  }

  public List<Note> notes() {
    return notes;
  }
}
