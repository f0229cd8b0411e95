package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.rows.OutcomeCoding;
import org.ctwedge.table.Table;

/** The table of what a family estimates beside the coefficients: θ, or the cut points. */
final class FamilyParameters {
  private record Row(String name, double estimate, double[] limits) {}

  private FamilyParameters() {}

  /** Without a level, θ gets no confidence interval. */
  static Table table(FittedModel fit, OutcomeCoding.Meaning outcome, double level) {
    OutcomeFamily family = fit.family();
    double[] none = {Double.NaN, Double.NaN};
    List<Row> rows = new ArrayList<>();
    if (!Double.isNaN(family.theta())) {
      rows.add(
          new Row("theta", family.theta(), Double.isNaN(level) ? none : fit.thetaInterval(level)));
    }
    double[] categories = family.categories();
    double[] cuts = family.cutPoints();
    for (int j = 0; j < cuts.length; j++) {
      double intercept = fit.optimum().solution().estimate(fit.problem().coefficient(0));
      String name =
          outcome.categoryName(categories[j]) + "|" + outcome.categoryName(categories[j + 1]);
      rows.add(new Row(name, cuts[j] - intercept, none));
    }
    return Table.from(rows)
        .text("parameter", Row::name)
        .number("estimate", Row::estimate)
        .number("conf.low", row -> row.limits[0])
        .number("conf.high", row -> row.limits[1])
        .build();
  }
}
