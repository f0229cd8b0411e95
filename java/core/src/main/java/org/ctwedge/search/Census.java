package org.ctwedge.search;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lists every design that keeps the rules, if there are few. */
final class Census {
  private static final int CONDITIONS = 3;
  private static final int MOST_PERIODS = 7;

  private final Rules rules;

  /** The rows that each cluster may have, the empty one among them. */
  private final List<List<Schedule>> choices;

  private final List<Schedule[]> designs = new ArrayList<>();

  private Census(Rules rules) {
    this.rules = rules;
    List<Schedule> all = rows(rules.frame().periods);
    choices =
        IntStream.range(0, rules.rows())
            .mapToObj(i -> all.stream().filter(row -> rules.allow(i, row)).toList())
            .toList();
  }

  /** Empty if more than so many would have to be looked at. */
  static List<Schedule[]> of(Rules rules, double most) {
    if (rules.frame().periods > MOST_PERIODS) {
      return List.of();
    }
    Census census = new Census(rules);
    if (census.size() <= most) {
      census.extend(new Schedule[rules.rows()], 0, 0);
    }
    return census.designs;
  }

  /** The rows that never go back to control. */
  private static List<Schedule> rows(int periods) {
    List<Schedule> rows = new ArrayList<>();
    for (int code = 0; code < Math.pow(CONDITIONS, periods); code++) {
      byte[] cells = new byte[periods];
      for (int j = 0, rest = code; j < periods; j++, rest /= CONDITIONS) {
        cells[j] = (byte) (rest % CONDITIONS);
      }
      Schedule row = new Schedule(cells);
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
      size *= rules.frame().tied ? count : (count + i) / (i + 1.0);
    }
    return size;
  }

  private void extend(Schedule[] rows, int cluster, int from) {
    if (cluster == rows.length) {
      if (rules.allow(rows)) {
        designs.add(rows.clone());
      }
      return;
    }
    for (int k = from; k < choices.get(cluster).size(); k++) {
      rows[cluster] = choices.get(cluster).get(k);
      extend(rows, cluster + 1, rules.frame().tied ? 0 : k);
    }
  }
}
