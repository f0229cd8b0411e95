package org.ctwedge.internal.allocation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.trial.Trial;

/**
 * Changes of condition within a period. The data bracket each one between the last person before it
 * and the first after. Rows that no moment separates by condition cannot be given to another
 * sequence, and are set aside.
 */
final class WithinPeriodSwitches {
  /** The change lies after {@code from} and no later than {@code to}. */
  record Switch(int cluster, int period, boolean rises, double from, double to) {}

  /** Twice the two participants for whom chance leaves room in a bracket. */
  private static final double PAUSE_ROOM = 4;

  private final Rows rows;
  private final boolean[] aside;
  private final List<Switch> found = new ArrayList<>();
  private double emptyRoom;

  WithinPeriodSwitches(Trial trial) {
    rows = Rows.of(trial);
    aside = new boolean[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      int mixed = 0;
      int last = rows.clusterSpell()[i + 1];
      int end;
      for (int s = rows.clusterSpell()[i]; s < last; s = end) {
        end = s + 1;
        while (end < last && rows.period()[end] == rows.period()[s]) {
          end++;
        }
        mixed += end > s + 1 && !bracket(i, s, end) ? 1 : 0;
      }
      if (mixed > 1 || kept(rows.firstRow(i), rows.firstRow(i + 1)).findAny().isEmpty()) {
        throw new InputException(
            "Sequences cannot be exchanged: cluster '"
                + trial.clusters().get(i)
                + "' holds both conditions at once in "
                + (mixed > 1 ? mixed + " periods" : "all its rows")
                + ". Give the condition that was allocated to the cluster, not the one that each"
                + " person received.");
      }
    }
  }

  /** Returns whether the conditions of a cell overlap for one moment at most. */
  private boolean bracket(int cluster, int firstSpell, int endSpell) {
    int firstRow = rows.spellRow()[firstSpell];
    int endRow = rows.spellRow()[endSpell];
    double[] time = rows.time();
    double[] earliest = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    double[] latest = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int s = firstSpell; s < endSpell; s++) {
      int side = rows.treated()[s] ? 1 : 0;
      earliest[side] = Math.min(earliest[side], time == null ? 0 : time[rows.spellRow()[s]]);
      latest[side] = Math.max(latest[side], time == null ? 0 : time[rows.spellRow()[s + 1] - 1]);
    }
    boolean rises = latest[0] - earliest[1] <= latest[1] - earliest[0];
    double lastBefore = latest[rises ? 0 : 1];
    double firstAfter = earliest[rises ? 1 : 0];
    boolean apart = lastBefore < firstAfter;
    double from = apart ? lastBefore : Math.nextDown(firstAfter);
    double to = apart ? Math.nextDown(firstAfter) : lastBefore;
    for (int row = firstRow; row < endRow; row++) {
      aside[row] = time == null || (time[row] > from && time[row] <= to);
    }
    boolean any = kept(firstRow, endRow).findAny().isPresent();
    if (any) {
      found.add(new Switch(cluster, rows.period()[firstSpell], rises, from, to));
      emptyRoom += (to - from) * (endRow - firstRow);
    }
    return any && lastBefore <= firstAfter;
  }

  private IntStream kept(int from, int to) {
    return IntStream.range(from, to).filter(row -> !aside[row]);
  }

  /** The trial's rows that are not set aside. */
  int[] kept() {
    return kept(0, aside.length).toArray();
  }

  /** Whether far more people would fit in the brackets than the two that chance leaves room for. */
  boolean pauses() {
    return emptyRoom > PAUSE_ROOM * found.size();
  }

  /**
   * The switches, where those of a stratum whose brackets share a moment are taken to be one.
   * Otherwise clusters that switched on one day would pass for different sequences.
   */
  List<Switch> pooled(int[] stratum) {
    List<Switch> left = new ArrayList<>(found);
    left.sort(Comparator.comparingDouble(Switch::to));
    List<Switch> pooled = new ArrayList<>();
    while (!left.isEmpty()) {
      Switch first = left.get(0);
      List<Switch> group =
          left.stream()
              .filter(other -> stratum[other.cluster] == stratum[first.cluster])
              .filter(other -> other.period == first.period && other.rises == first.rises)
              .filter(other -> other.from <= first.to)
              .toList();
      double from = group.stream().mapToDouble(Switch::from).max().orElseThrow();
      group.forEach(
          one -> pooled.add(new Switch(one.cluster, one.period, one.rises, from, first.to)));
      left.removeAll(group);
    }
    return pooled;
  }
}
