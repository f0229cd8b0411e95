package org.ctwedge.search.internal.space;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lists every design that keeps the rules, if there are few. */
public final class DesignEnumerator {
  /** Closed, control and treated. */
  private static final int CONDITIONS = 3;

  /** Listing the possible rows takes 3 to the power of the periods. */
  private static final int MOST_PERIODS = 7;

  private final DesignRules rules;

  /** The rows that each cluster may have, the empty one among them. */
  private final List<List<ClusterSchedule>> choices;

  private final List<ClusterSchedule[]> designs = new ArrayList<>();

  private DesignEnumerator(DesignRules rules) {
    this.rules = rules;
    List<ClusterSchedule> all = rows(rules.space().periods);
    choices =
        IntStream.range(0, rules.rows())
            .mapToObj(i -> all.stream().filter(row -> rules.allow(i, row)).toList())
            .toList();
  }

  /** Empty if more than so many would have to be looked at. */
  public static List<ClusterSchedule[]> of(DesignRules rules, double most) {
    if (rules.space().periods > MOST_PERIODS) {
      return List.of();
    }
    DesignEnumerator enumerator = new DesignEnumerator(rules);
    if (enumerator.size() <= most) {
      enumerator.extend(new ClusterSchedule[rules.rows()], 0, 0);
    }
    return enumerator.designs;
  }

  /** The rows that never go back to control. */
  private static List<ClusterSchedule> rows(int periods) {
    List<ClusterSchedule> rows = new ArrayList<>();
    for (int code = 0; code < Math.pow(CONDITIONS, periods); code++) {
      byte[] cells = new byte[periods];
      for (int j = 0, rest = code; j < periods; j++, rest /= CONDITIONS) {
        cells[j] = (byte) (rest % CONDITIONS);
      }
      ClusterSchedule row = new ClusterSchedule(cells);
      if (row.lastControl < row.start) {
        rows.add(row);
      }
    }
    return rows;
  }

  /** Like clusters can change places, so their designs are counted as multisets. */
  private double size() {
    double size = 1;
    for (int i = 0; i < choices.size(); i++) {
      int count = choices.get(i).size();
      size *= rules.space().ownSizes ? count : (count + i) / (i + 1.0);
    }
    return size;
  }

  private void extend(ClusterSchedule[] rows, int cluster, int from) {
    if (cluster == rows.length) {
      if (rules.allow(rows)) {
        designs.add(rows.clone());
      }
      return;
    }
    for (int k = from; k < choices.get(cluster).size(); k++) {
      rows[cluster] = choices.get(cluster).get(k);
      extend(rows, cluster + 1, rules.space().ownSizes ? 0 : k);
    }
  }
}
