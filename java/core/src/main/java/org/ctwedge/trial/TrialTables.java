package org.ctwedge.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.InputRowDesign;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** A trial's data as tables. */
final class TrialTables {
  private TrialTables() {}

  static Table design(Trial trial) {
    Rows rows = SortedTrial.of(trial).atEntry().rows();
    List<int[]> cells = new ArrayList<>();
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        if (s == rows.clusterSpell()[i] || rows.period()[s] != rows.period()[s - 1]) {
          cells.add(new int[] {i, rows.period()[s], 0, 0});
        }
        int people = (int) rows.people(rows.spellRow()[s], rows.spellRow()[s + 1]);
        int[] cell = cells.get(cells.size() - 1);
        cell[2] += people;
        cell[3] += rows.treated()[s] ? people : 0;
      }
    }
    return Table.from(cells)
        .text("cluster", cell -> trial.clusters().get(cell[0]))
        .integer("period", cell -> cell[1])
        .text("label", cell -> trial.periodName(cell[1]))
        .integer("people", cell -> cell[2])
        .integer("treated", cell -> cell[3])
        .build();
  }

  static Table rows(Trial trial) {
    SortedTrial sorted = SortedTrial.of(trial).atEntry();
    Rows rows = sorted.rows();
    int[] cluster = new int[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.fill(cluster, rows.firstRow(i), rows.firstRow(i + 1), i);
    }
    List<Column> columns = new ArrayList<>();
    columns.add(text("cluster", sorted, row -> trial.clusters().get(cluster[row])));
    columns.add(Numbers.of("period", trial.periodNumbers()));
    add(columns, "time", sorted, rows.time());
    columns.add(Numbers.of("trt", trial.conditions()));
    add(columns, "y", sorted, rows.outcome());
    FollowUp followUp = rows.followUp();
    if (followUp != null) {
      add(columns, "follow_up_start", sorted, followUp.entry());
      add(columns, "follow_up", sorted, followUp.exit());
      add(columns, "cause", sorted, Arrays.stream(followUp.cause()).asDoubleStream().toArray());
    }
    add(columns, trial.hasTrials() ? "trials" : "count", sorted, rows.count());
    InputRowDesign source = sorted.origin().source();
    if (source != null && source.frequency() != null) {
      double[] copies = new double[rows.size()];
      Numbers frequency = source.frequency();
      Arrays.setAll(copies, row -> Math.rint(frequency.get(sorted.sourceRow(row))));
      add(columns, "frequency", sorted, copies);
    }
    add(columns, "offset", sorted, rows.offset());
    add(columns, "weights", sorted, rows.samplingWeights());
    if (trial.cohort()) {
      columns.add(text("person", sorted, sorted::personName));
    }
    Rows.Covariate by = rows.subgroup();
    if (by != null) {
      columns.add(text("subgroup", sorted, row -> by.levels().get((int) by.values()[row])));
    }
    Rows.Covariate stratum = rows.trendStratum();
    if (stratum != null) {
      columns.add(
          text("trend_by", sorted, row -> stratum.levels().get((int) stratum.values()[row])));
    }
    return new Table(columns);
  }

  static Table intervals(Trial trial) {
    SortedTrial sorted = SortedTrial.of(trial);
    Rows rows = sorted.rows();
    FollowUp followUp = rows.followUp();
    if (followUp == null) {
      throw new InputException(
          "The trial's outcome is not a time to an event. Give it a follow-up.");
    }
    int[] cluster = new int[rows.size()];
    int[] period = new int[rows.size()];
    int[] treated = new int[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.fill(cluster, rows.firstRow(i), rows.firstRow(i + 1), i);
    }
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(period, rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s]);
      Arrays.fill(treated, rows.spellRow()[s], rows.spellRow()[s + 1], rows.treated()[s] ? 1 : 0);
    }
    return Table.from(IntStream.range(0, rows.size()).boxed().toList())
        .integer("row", row -> sorted.sourceRow(row) + 1)
        .integer("participant", row -> followUp.participant()[row] + 1)
        .text("cluster", row -> trial.clusters().get(cluster[row]))
        .integer("period", row -> period[row])
        .number("time", row -> trial.hasTime() ? rows.times()[row] : Double.NaN)
        .integer("trt", row -> treated[row])
        .number("start", row -> followUp.entry()[row])
        .number("stop", row -> followUp.exit()[row])
        .number("y", row -> rows.outcomes()[row])
        .integer("cause", row -> followUp.cause()[row])
        .build();
  }

  private static void add(
      List<Column> columns, String name, SortedTrial sorted, double @Nullable [] values) {
    if (values != null) {
      columns.add(Numbers.of(name, sorted.inSourceOrder(values)));
    }
  }

  private static Labels text(String name, SortedTrial sorted, IntFunction<String> value) {
    @Nullable String[] values = new String[sorted.sourceSize()];
    for (int row = 0; row < sorted.rows().size(); row++) {
      values[sorted.sourceRow(row)] = value.apply(row);
    }
    return Labels.of(name, values);
  }
}
