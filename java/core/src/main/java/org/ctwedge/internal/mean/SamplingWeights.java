package org.ctwedge.internal.mean;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;

/**
 * Sampling or inverse-probability weights. Under working independence they multiply each row's term
 * in the estimating equations, just as a number of participants does.
 */
public final class SamplingWeights {
  private SamplingWeights() {}

  /**
   * Rows whose counts hold the weights, scaled so that the total stays N. Their own weights are
   * then all 1, which marks them as weighted and makes a second call change nothing.
   */
  public static Rows intoCounts(Rows rows) {
    double[] given = rows.samplingWeights();
    if (given == null) {
      return rows;
    }
    double largest = Arrays.stream(given).max().orElseThrow();
    double[] count = new double[given.length];
    Arrays.setAll(count, row -> given[row] / largest * rows.weight(row));
    double factor = rows.people(0, given.length) / Arrays.stream(count).sum();
    Arrays.setAll(count, row -> factor * count[row]);
    double[] own = rows.squares();
    double[] squares = own == null ? null : own.clone();
    for (int row = 0; squares != null && row < squares.length; row++) {
      squares[row] *= count[row] / rows.weight(row);
    }
    double[] ones = new double[given.length];
    Arrays.fill(ones, 1);
    return rows.withSummaries(rows.outcomes(), count, squares).withSamplingWeights(ones);
  }

  /** With a correlation, one participant's weight would act on the residuals of the others. */
  public static void requireIndependence(Rows rows, Model model) {
    if (rows.samplingWeights() == null) {
      return;
    }
    if (model.correlation().clustered()) {
      throw new InputException(
          "'weights' cannot be used with the correlation '"
              + model.correlation()
              + "', because the weighted estimate would be biased. Use the correlation 'independence'. The cluster-robust standard errors still allow for clustering.");
    }
    if (rows.person() != null) {
      throw new InputException(
          "'weights' cannot be used with 'person', which adds a correlation between one participant's visits. Leave out 'person'. The cluster-robust standard errors still allow for repeated visits.");
    }
  }
}
