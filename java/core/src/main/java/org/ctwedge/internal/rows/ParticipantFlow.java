package org.ctwedge.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ctwedge.internal.rows.selection.RowFilter;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows used and left out, by sequence, period, condition and reason. Clusters share a
 * sequence if they start the intervention in one period and, in a crossover, stop it in one.
 */
public final class ParticipantFlow {
  private static final int UNKNOWN = Integer.MAX_VALUE;

  private final SortedTrial trial;
  private final InputRowDesign source;
  private final int[] start;
  private final int[] sequence;

  private static final class Count {
    private final BitSet clusters = new BitSet();
    private int start = UNKNOWN;
    private int rows;
    private double people;
  }

  public ParticipantFlow(SortedTrial trial) {
    this.trial = trial;
    InputRowDesign given = trial.origin().source();
    source = given != null ? given : made(trial);
    Labels cluster = source.cluster();
    start = new int[cluster.levels().size()];
    int[] stop = new int[start.length];
    Arrays.fill(start, Rows.NEVER);
    Arrays.fill(stop, Rows.NEVER);
    boolean[] seen = new boolean[start.length];
    for (int row = 0; row < cluster.size(); row++) {
      int i = cluster.code(row);
      if (i >= 0
          && source.period()[row] != InputRowDesign.NO_PERIOD
          && source.treated()[row] >= 0) {
        seen[i] = true;
        start[i] = source.treated()[row] == 1 ? Math.min(start[i], source.period()[row]) : start[i];
      }
    }
    Rows rows = trial.rows();
    for (int i = 0; i < rows.clusters(); i++) {
      start[code(i)] = rows.start()[i];
      for (int s = rows.clusterSpell()[i + 1] - 1; s >= rows.clusterSpell()[i]; s--) {
        if (!rows.treated()[s] && rows.period()[s] > rows.start()[i]) {
          stop[code(i)] = rows.period()[s];
        }
      }
    }
    TreeMap<int[], Boolean> kinds = new TreeMap<>(Arrays::compare);
    for (int i = 0; i < start.length; i++) {
      if (seen[i]) {
        kinds.put(new int[] {start[i], stop[i]}, true);
      }
    }
    sequence = new int[start.length];
    Arrays.setAll(
        sequence, i -> seen[i] ? kinds.headMap(new int[] {start[i], stop[i]}).size() + 1 : UNKNOWN);
  }

  private int code(int cluster) {
    return source.cluster().code(trial.sourceRow(trial.rows().firstRow(cluster)));
  }

  /** The sequence of one of the trial's clusters, from 1. */
  public int sequence(int cluster) {
    return sequence[code(cluster)];
  }

  public Table table() {
    Map<int[], Count> counts = new TreeMap<>(Arrays::compare);

    for (int row = 0; row < trial.sourceSize(); row++) {
      int i = source.cluster().code(row);
      int[] key = {
        i < 0 ? UNKNOWN : sequence[i],
        source.period()[row] == InputRowDesign.NO_PERIOD ? UNKNOWN : source.period()[row],
        source.treated()[row] < 0 ? UNKNOWN : source.treated()[row],
        source.filter().reason(row)
      };
      Count count = counts.computeIfAbsent(key, unused -> new Count());
      count.rows++;
      count.people += size(source.people(), row) * size(source.frequency(), row);
      if (i >= 0) {
        count.clusters.set(i);
        count.start = start[i];
      }
    }
    return Table.from(new ArrayList<>(counts.entrySet()))
        .integer("sequence", line -> known(line.getKey()[0]))
        .integer("start", line -> known(line.getValue().start))
        .integer("period", line -> known(line.getKey()[1]))
        .text(
            "label",
            line ->
                line.getKey()[1] == UNKNOWN ? null : trial.origin().periodName(line.getKey()[1]))
        .text(
            "condition",
            line ->
                line.getKey()[2] == UNKNOWN
                    ? null
                    : line.getKey()[2] == 1 ? "intervention" : "control")
        .text("reason", line -> source.filter().reasons().get(line.getKey()[3]))
        .integer("clusters", line -> line.getValue().clusters.cardinality())
        .integer("rows", line -> line.getValue().rows)
        .number("people", line -> line.getValue().people)
        .build();
  }

  private static double size(@Nullable Numbers column, int row) {
    return column == null ? 1 : column.missing(row) ? 0 : column.get(row);
  }

  private static int known(int value) {
    return value == UNKNOWN ? Integer.MIN_VALUE : value;
  }

  /** A trial that the core made has no rows but its own. */
  private static InputRowDesign made(SortedTrial trial) {
    Rows rows = trial.rows();
    int[] cluster = new int[rows.size()];
    int[] period = new int[rows.size()];
    byte[] treated = new byte[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.fill(cluster, rows.firstRow(i), rows.firstRow(i + 1), i);
    }
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(period, rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s]);
      Arrays.fill(
          treated, rows.spellRow()[s], rows.spellRow()[s + 1], (byte) (rows.treated()[s] ? 1 : 0));
    }
    double[] count = rows.count();
    return new InputRowDesign(
        Labels.coded("cluster", cluster, trial.origin().clusters(), Labels.Order.LISTED),
        period,
        treated,
        new RowFilter(rows.size(), List.of()),
        count == null ? null : Numbers.of("count", count),
        null,
        null,
        null,
        true);
  }
}
