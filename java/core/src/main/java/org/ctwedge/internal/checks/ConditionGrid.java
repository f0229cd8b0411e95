package org.ctwedge.internal.checks;

import org.ctwedge.internal.rows.Rows;

/** The design as a grid: which conditions each cluster holds in each period. */
final class ConditionGrid {
  static final byte CONTROL = 1;
  static final byte TREATED = 2;
  static final byte BOTH = CONTROL | TREATED;

  /** The number of the first period. */
  final int first;

  final int periods;

  /** By cluster and period from the first; 0 where nobody was seen. */
  final byte[][] held;

  ConditionGrid(Rows rows) {
    first = rows.firstPeriod();
    periods = rows.lastPeriod() - first + 1;
    held = new byte[rows.clusters()][periods];
    for (int i = 0; i < held.length; i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        held[i][rows.period()[s] - first] |= rows.treated()[s] ? TREATED : CONTROL;
      }
    }
  }

  /** The cluster-periods with somebody in them. */
  int cells() {
    int cells = 0;
    for (byte[] cluster : held) {
      for (byte cell : cluster) {
        cells += cell == 0 ? 0 : 1;
      }
    }
    return cells;
  }

  /** The clusters that hold one condition and later the other, with the periods in this order. */
  int going(byte from, byte to, int[] order) {
    int count = 0;
    for (byte[] cluster : held) {
      boolean begun = false;
      for (int j : order) {
        if (begun && cluster[j] == to) {
          count++;
          break;
        }
        begun |= cluster[j] == from;
      }
    }
    return count;
  }

  /** How many different periods clusters are first treated in, with the periods in this order. */
  int starts(int[] order) {
    boolean[] start = new boolean[periods];
    int count = 0;
    for (byte[] cluster : held) {
      for (int j : order) {
        if ((cluster[j] & TREATED) != 0) {
          count += start[j] ? 0 : 1;
          start[j] = true;
          break;
        }
      }
    }
    return count;
  }

  /** The share of a period's clusters that are treated; NaN if it has none. */
  double share(int j) {
    double treated = 0;
    int seen = 0;
    for (byte[] cluster : held) {
      seen += cluster[j] == 0 ? 0 : 1;
      treated += cluster[j] == TREATED ? 1 : cluster[j] == BOTH ? 0.5 : 0;
    }
    return treated / seen;
  }
}
