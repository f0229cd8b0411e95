package org.ctwedge.internal.allocation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ctwedge.internal.allocation.WithinPeriodSwitches.Switch;
import org.ctwedge.internal.rows.Rows;

/**
 * Trial time cut into <em>slots</em>, within which no sequence changes: the periods, cut again
 * wherever a cluster switches within one. Spells are cut alike, so that any allocation is a
 * condition for each spell, and one reduction of the rows serves them all.
 */
final class TimeSlots {
  /** The rows, with no spell that spans two slots. */
  final Rows rows;

  /** The slot of each spell of {@link #rows}. */
  final int[] ofSpell;

  private final int firstPeriod;
  private final int[] firstSlot;
  private final double[][] cuts;

  TimeSlots(Rows whole, int firstPeriod, int periods, List<Switch> switches) {
    this.firstPeriod = firstPeriod;
    cuts = new double[periods][];
    firstSlot = new int[periods + 1];
    for (int j = 0; j < periods; j++) {
      int period = j + firstPeriod;
      cuts[j] =
          switches.stream()
              .filter(one -> one.period() == period)
              .flatMapToDouble(one -> DoubleStream.of(one.from(), one.to()))
              .sorted()
              .distinct()
              .toArray();
      firstSlot[j + 1] = firstSlot[j] + cuts[j].length + 1;
    }
    rows = switches.isEmpty() ? whole : cut(whole);
    ofSpell = new int[rows.spells()];
    Arrays.setAll(
        ofSpell,
        s -> at(rows.period()[s], switches.isEmpty() ? 0 : rows.times()[rows.spellRow()[s]]));
  }

  private Rows cut(Rows whole) {
    int[] clusterSpell = new int[whole.clusters() + 1];
    int[] spellRow = new int[whole.size() + 1];
    int[] period = new int[whole.size()];
    boolean[] treated = new boolean[whole.size()];
    int spells = 0;
    for (int i = 0; i < whole.clusters(); i++) {
      for (int s = whole.clusterSpell()[i]; s < whole.clusterSpell()[i + 1]; s++) {
        int current = -1;
        for (int row = whole.spellRow()[s]; row < whole.spellRow()[s + 1]; row++) {
          int slot = at(whole.period()[s], whole.times()[row]);
          if (slot != current) {
            current = slot;
            period[spells] = whole.period()[s];
            treated[spells] = whole.treated()[s];
            spellRow[spells++] = row;
          }
        }
      }
      clusterSpell[i + 1] = spells;
    }
    spellRow[spells] = whole.size();
    return new Rows(
            clusterSpell,
            Arrays.copyOf(spellRow, spells + 1),
            Arrays.copyOf(period, spells),
            Arrays.copyOf(treated, spells),
            whole.start(),
            whole.time(),
            null,
            null,
            null,
            List.of())
        .withColumnsOf(whole, IntStream.range(0, whole.size()).toArray());
  }

  /** The slot of a time in a period. Like periods, slots hold their upper end. */
  int at(int period, double time) {
    int place = Arrays.binarySearch(cuts[period - firstPeriod], time);
    return first(period) + (place >= 0 ? place : -place - 1);
  }

  /** The first slot of a period, or their number for the period after the last. */
  int first(int period) {
    return firstSlot[period - firstPeriod];
  }

  int count() {
    return firstSlot[cuts.length];
  }
}
