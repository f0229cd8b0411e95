package org.ctwedge.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.internal.cox.CoxModel;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Table;

/** The table of the stretches of follow-up that a model of a time to an event was fitted to. */
final class FittedFollowUp {
  private FittedFollowUp() {}

  static Table table(FittedModel fit, int[] source, List<String> clusters) {
    Rows rows = fit.rows();
    FollowUp followUp = Objects.requireNonNull(rows.followUp());
    int[] cluster = new int[rows.size()];
    int[] spell = new int[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.fill(cluster, rows.firstRow(i), rows.firstRow(i + 1), i);
    }
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(spell, rows.spellRow()[s], rows.spellRow()[s + 1], s);
    }
    CoxModel cox = fit.cox();
    int[] stratum = cox == null ? new int[rows.size()] : cox.hazards().stratumOf(rows);
    double[] time = rows.time();
    double[] offset = rows.offset();
    return Table.from(IntStream.range(0, rows.size()).boxed().toList())
        .integer("row", row -> source[row] + 1)
        .text("cluster", row -> clusters.get(cluster[row]))
        .integer("period", row -> rows.period()[spell[row]])
        .number("time", row -> time == null ? Double.NaN : time[row])
        .integer("trt", row -> rows.treated()[spell[row]] ? 1 : 0)
        .number("start", row -> followUp.entry()[row])
        .number("stop", row -> followUp.exit()[row])
        .number("y", row -> rows.outcomes()[row])
        .number("offset", row -> offset == null ? 0 : offset[row])
        .number("weights", rows::weight)
        .integer("baseline", row -> stratum[row] + 1)
        .build();
  }
}
