package org.ctwedge.internal.rows;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Sorts row numbers by cluster, period, time and condition. The JDK would have to box them. */
public final class RowOrder {
  private final int[] period;
  private final double @Nullable [] time;
  private final byte[] treated;

  public RowOrder(int[] period, double @Nullable [] time, byte[] treated) {
    this.period = period;
    this.time = time;
    this.treated = treated;
  }

  /** Sorts {@code rows}, whose clusters are {@code cluster}; fills in where each cluster starts. */
  public int[] sort(int[] rows, int[] cluster, int[] clusterRow) {
    for (int c : cluster) {
      clusterRow[c + 1]++;
    }
    for (int c = 1; c < clusterRow.length; c++) {
      clusterRow[c] += clusterRow[c - 1];
    }
    int[] next = clusterRow.clone();
    int[] sorted = new int[rows.length];
    for (int k = 0; k < rows.length; k++) {
      sorted[next[cluster[k]]++] = rows[k];
    }
    int[] spare = new int[rows.length];
    for (int c = 1; c < clusterRow.length; c++) {
      if (!ordered(sorted, clusterRow[c - 1], clusterRow[c])) {
        bucketSort(sorted, spare, clusterRow[c - 1], clusterRow[c]);
      }
    }
    return sorted;
  }

  /**
   * Deals the rows into as many stretches of time as there are rows, so few are left to compare.
   */
  private void bucketSort(int[] rows, int[] spare, int from, int to) {
    int first = Integer.MAX_VALUE;
    int last = Integer.MIN_VALUE;
    for (int k = from; k < to; k++) {
      first = Math.min(first, period[rows[k]]);
      last = Math.max(last, period[rows[k]]);
    }
    int each = time == null ? 1 : (to - from) / (last - first + 1) + 1;
    int[] bucket = new int[to - from];
    int[] next = new int[each * (last - first + 1) + 1];
    for (int k = from; k < to; k++) {
      int j = period[rows[k]];
      int within = time == null ? 0 : (int) ((time[rows[k]] - (j - 1)) * each);
      bucket[k - from] = (j - first) * each + Math.max(0, Math.min(each - 1, within));
      next[bucket[k - from] + 1]++;
    }
    for (int b = 1; b < next.length; b++) {
      next[b] += next[b - 1];
    }
    System.arraycopy(rows, from, spare, from, to - from);
    for (int k = from; k < to; k++) {
      rows[from + next[bucket[k - from]]++] = spare[k];
    }
    int begin = 0;
    for (int b = 0; b + 1 < next.length; b++) {
      if (next[b] > begin + 1) {
        mergeSort(rows, spare, from + begin, from + next[b]);
      }
      begin = next[b];
    }
  }

  /** Sorted rows with their clusters, periods, times and conditions, and no other column. */
  public static Rows design(
      int[] order,
      int[] clusterRow,
      int[] period,
      double @Nullable [] time,
      byte[] treated,
      int[] start) {
    int[] clusterSpell = new int[clusterRow.length];
    int[] spellRow = new int[order.length + 1];
    int spells = 0;
    for (int i = 0; i + 1 < clusterRow.length; i++) {
      spellRow[spells++] = clusterRow[i];
      for (int k = clusterRow[i] + 1; k < clusterRow[i + 1]; k++) {
        if (period[order[k]] != period[order[k - 1]]
            || treated[order[k]] != treated[order[k - 1]]) {
          spellRow[spells++] = k;
        }
      }
      clusterSpell[i + 1] = spells;
    }
    spellRow[spells] = order.length;
    int[] spellPeriod = new int[spells];
    boolean[] spellTreated = new boolean[spells];
    for (int s = 0; s < spells; s++) {
      spellPeriod[s] = period[order[spellRow[s]]];
      spellTreated[s] = treated[order[spellRow[s]]] == 1;
    }
    double[] sortedTime = time == null ? null : new double[order.length];
    for (int k = 0; time != null && sortedTime != null && k < order.length; k++) {
      sortedTime[k] = time[order[k]];
    }
    return new Rows(
        clusterSpell,
        Arrays.copyOf(spellRow, spells + 1),
        spellPeriod,
        spellTreated,
        start,
        sortedTime,
        null,
        null,
        null,
        List.of());
  }

  /** A column's values in sorted order. */
  public static double[] gather(Numbers column, int[] order) {
    double[] sorted = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      sorted[k] = column.get(order[k]);
    }
    return sorted;
  }

  private boolean ordered(int[] rows, int from, int to) {
    for (int k = from + 1; k < to; k++) {
      if (before(rows[k], rows[k - 1])) {
        return false;
      }
    }
    return true;
  }

  private void mergeSort(int[] rows, int[] spare, int from, int to) {
    if (ordered(rows, from, to)) {
      return;
    }
    int middle = (from + to) >>> 1;
    mergeSort(rows, spare, from, middle);
    mergeSort(rows, spare, middle, to);
    System.arraycopy(rows, from, spare, from, middle - from);
    int right = middle;
    int out = from;
    for (int left = from; left < middle; out++) {
      rows[out] = right < to && before(rows[right], spare[left]) ? rows[right++] : spare[left++];
    }
  }

  private boolean before(int a, int b) {
    if (period[a] != period[b]) {
      return period[a] < period[b];
    }
    return (time != null && time[a] != time[b]) ? time[a] < time[b] : treated[a] < treated[b];
  }
}
