package org.ctwedge.internal.rows;

import org.jspecify.annotations.Nullable;

/** Sorts row numbers by cluster, period, time and condition. The JDK would have to box them. */
final class RowOrder {
  private final int[] period;
  private final double @Nullable [] time;
  private final byte[] treated;

  RowOrder(int[] period, double @Nullable [] time, byte[] treated) {
    this.period = period;
    this.time = time;
    this.treated = treated;
  }

  /** Sorts {@code rows}, whose clusters are {@code cluster}; fills in where each cluster starts. */
  int[] sort(int[] rows, int[] cluster, int[] clusterRow) {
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
      mergeSort(sorted, spare, clusterRow[c - 1], clusterRow[c]);
    }
    return sorted;
  }

  private void mergeSort(int[] rows, int[] spare, int from, int to) {
    int ordered = from + 1;
    while (ordered < to && !before(rows[ordered], rows[ordered - 1])) {
      ordered++;
    }
    if (ordered >= to) {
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
