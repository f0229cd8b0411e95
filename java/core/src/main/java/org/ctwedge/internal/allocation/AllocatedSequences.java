package org.ctwedge.internal.allocation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.allocation.WithinPeriodSwitches.Switch;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.trial.Trial;

/**
 * The sequence of conditions that each cluster was given, in a form that another cluster of its
 * stratum, taking it as its <em>donor</em>, can follow.
 *
 * <p>A sequence has no condition in its transition, but the cluster that takes it has data there,
 * and none in its own. No test is exact then. Leaving out those data too would give every other
 * allocation less information than the real one, and in a small trial often none. So they stay, and
 * change sides: the cluster then has as many periods under each condition as its donor had.
 */
public final class AllocatedSequences {
  private static final double UNKNOWN = Double.NaN;

  private final Trial trial;
  private final int[] stratum;
  private final int[] kept;
  private final TimeSlots slots;
  private final Rows rows;
  private final List<Switch> switches;
  private final boolean pauses;
  private final boolean transitions;
  private final double[][] condition;

  /**
   * Reads the sequences off a trial.
   *
   * @throws InputException if they cannot be exchanged within these strata
   */
  public AllocatedSequences(Trial trial, int[] stratum) {
    this.trial = trial;
    this.stratum = stratum;
    Rows all = Rows.of(trial);
    WithinPeriodSwitches found = new WithinPeriodSwitches(trial);
    kept = found.kept();
    switches = found.pooled(stratum);
    pauses = found.pauses();
    slots =
        new TimeSlots(
            whole() ? all : all.select(kept), all.firstPeriod(), trial.periods(), switches);
    rows = slots.rows;
    transitions = ObservationWindows.haveTransitions(rows);
    ObservationWindows.requireShared(trial, stratum, transitions);
    condition = new double[rows.clusters()][];
    Arrays.setAll(condition, this::read);
    boolean parallel = parallel();
    boolean stepped = changes(true) == 0;
    for (int i = 0; stepped && i < condition.length; i++) {
      if (parallel) {
        Arrays.fill(condition[i], rows.treated()[rows.clusterSpell()[i]] ? 1 : 0);
      } else {
        extend(i);
      }
    }
  }

  private double[] read(int cluster) {
    double[] own = new double[slots.count()];
    Arrays.fill(own, UNKNOWN);
    for (int s = rows.clusterSpell()[cluster]; s < rows.clusterSpell()[cluster + 1]; s++) {
      fill(own, rows.period()[s], rows.treated()[s] ? 1 : 0);
    }
    for (Switch one : switches) {
      if (one.cluster() == cluster) {
        fill(own, one.period(), one.rises() ? 1 : 0);
        int after = slots.at(one.period(), one.from()) + 1;
        Arrays.fill(own, slots.first(one.period()), after, one.rises() ? 0 : 1);
        Arrays.fill(own, after, slots.at(one.period(), one.to()) + 1, UNKNOWN);
      }
    }
    return own;
  }

  private void fill(double[] own, int period, double value) {
    Arrays.fill(own, slots.first(period), slots.first(period + 1), value);
  }

  /** In a stepped design, a cluster is a control before its switch and treated ever after. */
  private void extend(int cluster) {
    double[] own = condition[cluster];
    int controls = IntStream.range(0, own.length).filter(k -> own[k] == 0).max().orElse(-1) + 1;
    int treated = IntStream.range(0, own.length).filter(k -> own[k] == 1).min().orElse(own.length);
    int start = rows.start()[cluster];
    boolean timed = switches.stream().anyMatch(one -> one.cluster() == cluster);
    if (start != Rows.NEVER && trial.startKnown(cluster) && whole() && !transitions && !timed) {
      int first = Rows.of(trial).firstPeriod();
      controls =
          Math.max(
              controls, slots.first(Math.min(Math.max(start, first), first + trial.periods())));
      treated = controls;
    }
    Arrays.fill(own, 0, Math.min(controls, treated), 0);
    Arrays.fill(own, Math.max(controls, treated), own.length, 1);
  }

  /** How often a cluster leaves a condition. */
  private int changes(boolean from) {
    int count = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i] + 1; s < rows.clusterSpell()[i + 1]; s++) {
        count += rows.treated()[s - 1] == from && rows.treated()[s] != from ? 1 : 0;
      }
    }
    return count;
  }

  /** Whether no cluster is seen under both conditions. */
  public boolean parallel() {
    return changes(true) + changes(false) == 0;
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

  /** The rows that can be reassigned, with a spell for each slot. */
  public Rows rows() {
    return rows;
  }

  /** Whether {@link #rows} are all the trial's. */
  public boolean whole() {
    return kept.length == Rows.of(trial).size();
  }

  /** Where one of {@link #rows} stands among the trial's sorted rows. */
  public int trialRow(int row) {
    return kept[row];
  }

  public int slot(int spell) {
    return slots.ofSpell[spell];
  }

  /** Each cluster's condition in each slot: 0, 1, or NaN in a transition. */
  public double[][] bySlot() {
    return condition;
  }

  /**
   * The share of each period, from the first, that each cluster spends treated. It is NaN in a
   * transition, and in a period with a switch unless that is wanted and recruitment ran through it.
   */
  public double[][] byPeriod(boolean withSwitches) {
    int first = Rows.of(trial).firstPeriod();
    double[][] share = new double[condition.length][trial.periods()];
    for (int i = 0; i < share.length; i++) {
      for (int j = 0; j < share[i].length; j++) {
        share[i][j] = condition[i][slots.first(j + first)];
      }
    }
    for (Switch one : switches) {
      double later = one.period() - (one.from() + one.to()) / 2;
      share[one.cluster()][one.period() - first] =
          withSwitches && !pauses && whole() ? (one.rises() ? later : 1 - later) : UNKNOWN;
    }
    return share;
  }

  /** The condition of a cluster's data, given its donor's at that time and its own. */
  public static double follow(double donors, double own) {
    return Double.isNaN(donors) ? 1 - own : donors;
  }

  /**
   * The rows, with each cluster on its donor's sequence.
   *
   * @param byTime whether effects depend on the time. Data in a donor's transition are then
   *     controls, since treating them would make terms that the real allocation does not have.
   */
  public Rows reassign(Rows base, int[] donor, boolean byTime) {
    boolean[] treated = new boolean[rows.spells()];
    int[] start = new int[donor.length];
    for (int i = 0; i < donor.length; i++) {
      start[i] = rows.start()[donor[i]];
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        treated[s] = follow(condition[donor[i]][slot(s)], byTime || rows.treated()[s] ? 1 : 0) == 1;
        start[i] = treated[s] ? Math.min(start[i], rows.period()[s]) : start[i];
      }
    }
    return base.withTreatment(treated, start);
  }

  public int[] strata() {
    return stratum;
  }

  /** What the test assumes of this design. */
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    if (!whole()) {
      notes.add(
          Note.warn(
              "mixed_rows_left_out",
              Note.Subject.INFERENCE,
              "The test leaves out "
                  + (Rows.of(trial).size() - kept.length)
                  + " rows, from times at which their cluster held both conditions."
                  + (trial.hasTime() ? "" : " Give a time column to use them.")));
    }
    double[][] share = byPeriod(false);
    int first = Rows.of(trial).firstPeriod();
    boolean[][] seen = new boolean[share.length][trial.periods()];
    for (int i = 0; i < seen.length; i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        seen[i][rows.period()[s] - first] = true;
      }
    }
    boolean empty = false;
    boolean unknown = false;
    for (int i = 0; i < seen.length; i++) {
      for (int k = 0; k < seen.length; k++) {
        for (int j = 0; stratum[i] == stratum[k] && j < seen[i].length; j++) {
          boolean gap = seen[i][j] && !seen[k][j];
          unknown |= gap && Double.isNaN(share[k][j]);
          empty |= gap && !(Double.isNaN(share[k][j]) && (transitions || !whole()));
        }
      }
    }
    if (empty) {
      notes.add(
          Note.warn(
                  "empty_cluster_periods",
                  Note.Subject.INFERENCE,
                  "Some cluster-periods are empty. The test assumes that they would be under any allocation.")
              .forReader());
    }
    if (unknown || pauses) {
      notes.add(
          Note.info(
              "transition_assumed",
              Note.Subject.INFERENCE,
              "A gap at a cluster's switch is taken as its transition. Other allocations would have"
                  + " left other gaps, so a test that reassigns the sequences is nearly exact, but not quite."
                  + (transitions || pauses
                      ? ""
                      : " If the gap is chance, give a 'start' column.")));
    }
    return notes;
  }
}
