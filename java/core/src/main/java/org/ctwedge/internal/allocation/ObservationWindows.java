package org.ctwedge.internal.allocation;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.trial.Trial;

/** The periods over which clusters are observed, and the gaps in them. */
final class ObservationWindows {
  /** Up to a quarter of a stratum may join late or drop out before it looks like another design. */
  private static final double WHOLE_SHARE = 0.75;

  private static final int PERIODS_PER_CHANCE_GAP = 10;

  private ObservationWindows() {}

  /** Whether most switches have a period beside them in which only other clusters are seen. */
  static boolean haveTransitions(Rows rows) {
    int first = rows.firstPeriod();
    boolean[] open = new boolean[rows.lastPeriod() - first + 1];
    for (int period : rows.period()) {
      open[period - first] = true;
    }
    int lead = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i] + 1; s < rows.clusterSpell()[i + 1]; s++) {
        boolean gap = false;
        for (int period = rows.period()[s - 1] + 1; period < rows.period()[s]; period++) {
          gap |= open[period - first];
        }
        lead += rows.treated()[s] == rows.treated()[s - 1] ? 0 : gap ? 1 : -1;
      }
    }
    return lead > 0;
  }

  /** Whether a stratum's short windows are few, as when clusters join late or drop out. */
  private static boolean mostlyWhole(Rows rows, int[] stratum, int which) {
    int[] members = IntStream.range(0, stratum.length).filter(i -> stratum[i] == which).toArray();
    IntUnaryOperator first = i -> rows.period()[rows.clusterSpell()[i]];
    IntUnaryOperator last = i -> rows.period()[rows.clusterSpell()[i + 1] - 1];
    int opens = Arrays.stream(members).map(first).min().orElseThrow();
    int closes = Arrays.stream(members).map(last).max().orElseThrow();
    long whole =
        Arrays.stream(members)
            .filter(i -> first.applyAsInt(i) == opens && last.applyAsInt(i) == closes)
            .count();
    return whole >= WHOLE_SHARE * members.length;
  }

  /** Refuses clusters of one stratum whose sequences do not cover each other's periods. */
  static void requireShared(Trial trial, int[] stratum, boolean transitions) {
    Rows rows = Rows.of(trial);
    int[] spell = rows.clusterSpell();
    // A few empty periods at an end may be chance; more is a different window.
    int chance = Math.max(1, trial.periods() / PERIODS_PER_CHANCE_GAP);
    for (int i = 0; i < stratum.length; i++) {
      if (mostlyWhole(rows, stratum, stratum[i])) {
        continue;
      }
      for (int k = i + 1; k < stratum.length; k++) {
        int starts = rows.period()[spell[i]] - rows.period()[spell[k]];
        int ends = rows.period()[spell[i + 1] - 1] - rows.period()[spell[k + 1] - 1];
        // A trial may open or close in a cluster's transition.
        if (transitions && (rows.treated()[spell[i]] || rows.treated()[spell[k]])) {
          starts = 0;
        }
        if (transitions
            && !(rows.treated()[spell[i + 1] - 1] && rows.treated()[spell[k + 1] - 1])) {
          ends = 0;
        }
        int apart =
            starts * ends > 0
                ? Math.abs(starts + ends)
                : Math.max(Math.abs(starts), Math.abs(ends));
        if (stratum[i] == stratum[k] && apart > chance) {
          throw new InputException(
              "Sequences cannot be exchanged between clusters '"
                  + trial.clusters().get(i)
                  + "' and '"
                  + trial.clusters().get(k)
                  + "': they are observed over different periods. If they were randomised"
                  + " separately, name the strata.");
        }
      }
    }
  }
}
