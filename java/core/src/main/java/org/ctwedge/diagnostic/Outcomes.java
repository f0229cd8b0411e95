package org.ctwedge.diagnostic;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * The mean outcome of each cluster-period, which has a row for each condition if the cluster
 * switched within it. Counts with an exposure, and events over follow-up, are given as a rate.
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
    return observed(trial, rows, counts && rows.count() == null && rows.offset() != null).build();
  }

  /**
   * The same with fitted, which includes the cluster's own effects, and marginal, which does not.
   */
  public static Table of(Fit fit) {
    FittedModel estimated = FittedModel.of(fit);
    Rows rows = estimated.rows();
    boolean rate = fit.model().family().counts() && rows.offset() != null;
    double[] marginal = new Residuals(estimated, false).means();
    double[] fitted = new Residuals(estimated, true).means();
    return observed(fit.trial(), rows, rate)
        .number("fitted", part -> mean(rows, part, fitted, rate))
        .number("marginal", part -> mean(rows, part, marginal, rate))
        .build();
  }

  private static Table.Builder<ClusterPeriodRows> observed(Trial trial, Rows rows, boolean rate) {
    String measure = rate || trial.hasFollowUp() ? "rate" : trial.binary() ? "risk" : "mean";
    return Table.from(ClusterPeriodRows.of(rows))
        .text("cluster", part -> trial.clusters().get(part.cluster()))
        .integer("period", ClusterPeriodRows::period)
        .number("time", part -> (part.from() + part.to()) / 2)
        .integer("trt", part -> part.treated() ? 1 : 0)
        .number("switch", part -> part.switched() ? part.from() : Double.NaN)
        .number("people", part -> people(rows, part))
        .text("measure", part -> measure)
        .number("observed", part -> mean(rows, part, rows.outcomes(), rate));
  }

  /** One participant's follow-up may be in several rows. */
  private static double people(Rows rows, ClusterPeriodRows part) {
    FollowUp followUp = rows.followUp();
    return followUp == null
        ? part.sum(rows::weight)
        : (double)
            Arrays.stream(part.rows()).map(row -> followUp.participant()[row]).distinct().count();
  }

  private static double mean(Rows rows, ClusterPeriodRows part, double[] values, boolean rate) {
    double[] offset = rate ? rows.offset() : null;
    FollowUp followUp = rows.followUp();
    IntToDoubleFunction exposure =
        followUp != null
            ? row -> followUp.exit()[row] - followUp.entry()[row]
            : row -> offset == null ? 1 : Math.exp(offset[row]);
    return part.sum(row -> rows.weight(row) * values[row])
        / part.sum(row -> rows.weight(row) * exposure.applyAsDouble(row));
  }
}
