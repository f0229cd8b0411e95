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
   * @param infinite the trials with no finite estimate, which are not among the failed
   */
  public record Totals(
      int converged,
      int boundary,
      int failed,
      int firstFailed,
      String failure,
      List<List<Double>> sums,
      List<Kept> kept,
      int infinite) {
    /** Where every trial had a finite estimate. */
    public Totals(
        int converged,
        int boundary,
        int failed,
        int firstFailed,
        String failure,
        List<List<Double>> sums,
        List<Kept> kept) {
      this(converged, boundary, failed, firstFailed, failure, sums, kept, 0);
    }

    public Totals {
      sums = sums.stream().map(List::copyOf).toList();
      kept = List.copyOf(kept);
    }
  }

  /** One replicate's own results. */
  public record Kept(int replicate, Status status, List<Double> values, boolean infinite) {
    /** Of a trial that is not known to lack a finite estimate. */
    public Kept(int replicate, Status status, List<Double> values) {
      this(replicate, status, values, false);
    }

    public Kept {
      values = List.copyOf(values);
    }
  }
}
