package org.ctwedge.diagnostic;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.Sorted;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * The mean outcome of each cluster-period, which has a row for each condition if the cluster
 * switched within it. Counts with an exposure are given as a rate.
 */
public final class Outcomes {
  private Outcomes() {}

  /**
   * The columns are cluster, period, time (the middle of the row's span), trt, switch (the time at
   * which the cluster came to this condition, if it just has), people, measure and observed.
   */
  public static Table of(Trial trial) {
    Rows rows = Rows.of(trial);
    if (rows.outcome() == null) {
      throw new InputException("There is no outcome to summarise. Name its column.");
    }
    boolean counts = Arrays.stream(rows.outcomes()).allMatch(y -> y >= 0 && y == Math.rint(y));
    return observed(trial, counts && rows.count() == null && rows.offset() != null).build();
  }

  /**
   * The same with fitted, which includes the cluster's own effects, and marginal, which does not.
   */
  public static Table of(Fit fit) {
    Trial trial = fit.trial();
    boolean rate = fit.model().family().counts() && Rows.of(trial).offset() != null;
    Sorted sorted = Sorted.of(trial);
    double[] marginal = fit.fitted(false);
    double[] fitted = fit.fitted(true);
    return observed(trial, rate)
        .number(
            "fitted", part -> mean(sorted.rows(), part, row -> fitted[sorted.sourceRow(row)], rate))
        .number(
            "marginal",
            part -> mean(sorted.rows(), part, row -> marginal[sorted.sourceRow(row)], rate))
        .build();
  }

  private static Table.Builder<Part> observed(Trial trial, boolean rate) {
    Rows rows = Rows.of(trial);
    String measure = rate ? "rate" : trial.binary() ? "risk" : "mean";
    return Table.from(Part.of(rows))
        .text("cluster", part -> trial.clusters().get(part.cluster()))
        .integer("period", Part::period)
        .number("time", part -> (part.from() + part.to()) / 2)
        .integer("trt", part -> part.treated() ? 1 : 0)
        .number("switch", part -> part.switched() ? part.from() : Double.NaN)
        .number("people", part -> part.sum(rows::weight))
        .text("measure", part -> measure)
        .number("observed", part -> mean(rows, part, row -> rows.outcomes()[row], rate));
  }

  private static double mean(Rows rows, Part part, IntToDoubleFunction value, boolean rate) {
    double[] offset = rate ? rows.offset() : null;
    return part.sum(row -> rows.weight(row) * value.applyAsDouble(row))
        / part.sum(row -> rows.weight(row) * (offset == null ? 1 : Math.exp(offset[row])));
  }
}
