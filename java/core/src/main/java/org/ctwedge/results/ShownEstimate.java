package org.ctwedge.results;

import java.util.function.DoubleUnaryOperator;
import org.ctwedge.inference.Estimate;
import org.jspecify.annotations.Nullable;

/** An estimate and its confidence interval as they are reported: a ratio is not its logarithm. */
record ShownEstimate(
    @Nullable String measure, double estimate, double low, double high, double nullValue) {
  static final ShownEstimate NONE =
      new ShownEstimate(null, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  static ShownEstimate of(String measure, Estimate row, DoubleUnaryOperator shown) {
    return new ShownEstimate(
        measure,
        shown.applyAsDouble(row.estimate()),
        shown.applyAsDouble(row.confLow()),
        shown.applyAsDouble(row.confHigh()),
        row.hasMargin() ? shown.applyAsDouble(row.nullValue()) : Double.NaN);
  }
}
