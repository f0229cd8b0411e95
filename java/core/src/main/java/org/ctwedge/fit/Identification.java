package org.ctwedge.fit;

import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;

/**
 * Which correlations a design says anything about.
 *
 * @param icc false if nobody shares a cell with anyone, in a structure that needs that
 * @param cac false if no cluster is seen at two times
 */
record Identification(boolean icc, boolean cac) {
  static Identification of(Rows rows, Correlation correlation) {
    boolean sharedPeriod = false;
    boolean twoTimes = false;
    for (int i = 0; i < rows.clusters(); i++) {
      int first = rows.clusterSpell()[i];
      int last = rows.clusterSpell()[i + 1] - 1;
      twoTimes |=
          correlation == Correlation.CTD
              ? rows.times()[rows.firstRow(i)] < rows.times()[rows.firstRow(i + 1) - 1]
              : rows.period()[first] < rows.period()[last];
      for (int s = first; s <= last && !sharedPeriod; s++) {
        sharedPeriod =
            rows.people(rows.spellRow()[s], rows.spellRow()[s + 1]) > 1
                || (s > first && rows.period()[s] == rows.period()[s - 1]);
      }
    }
    boolean icc = sharedPeriod || (twoTimes && correlation != Correlation.NE);
    return new Identification(icc, correlation == Correlation.EXCH || (icc && twoTimes));
  }
}
