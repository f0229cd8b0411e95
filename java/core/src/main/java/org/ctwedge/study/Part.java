package org.ctwedge.study;

import java.util.List;
import org.ctwedge.fit.Status;

/**
 * The results of a range of replicates, as plain values that can be saved or sent elsewhere.
 *
 * @param totals for each analysis of each scenario, in the study's order
 */
public record Part(Range range, List<Totals> totals) {
  public Part {
    totals = List.copyOf(totals);
  }

  /**
   * The counts and exact sums of one analysis.
   *
   * @param firstFailed the first replicate that failed, or 0
   * @param failure its reason
   */
  public record Totals(
      int converged,
      int boundary,
      int failed,
      int firstFailed,
      String failure,
      List<List<Double>> sums,
      List<Kept> kept) {
    public Totals {
      sums = sums.stream().map(List::copyOf).toList();
      kept = List.copyOf(kept);
    }
  }

  /** One replicate's own results. */
  public record Kept(int replicate, Status status, List<Double> values) {
    public Kept {
      values = List.copyOf(values);
    }
  }
}
