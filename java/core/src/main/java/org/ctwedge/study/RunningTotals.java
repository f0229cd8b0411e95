package org.ctwedge.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.fit.Status;
import org.ctwedge.internal.numeric.ExactSum;

/**
 * Running totals for one analysis of one scenario. Their size does not depend on the replicates.
 */
final class RunningTotals {
  /** The totals that each measure has. Saved parts depend on this order. */
  enum Total {
    ESTIMATES,
    ERROR,
    ERROR_SQUARED,
    STD_ERRORS,
    STD_ERROR,
    STD_ERROR_SQUARED,
    INTERVALS,
    COVERED,
    TESTS,
    REJECTED
  }

  private static final int TOTALS = Total.values().length;

  private final ExactSum[] sums;
  private final List<Part.Kept> kept = new ArrayList<>();
  private int converged;
  private int boundary;
  private int failed;
  private int infinite;
  private int firstFailed;
  private String failure = "";

  RunningTotals(int measures) {
    sums = new ExactSum[measures * TOTALS];
    Arrays.setAll(sums, k -> new ExactSum());
  }

  synchronized void add(
      int replicate, ReplicateResult outcome, List<PerformanceTarget> measures, boolean keep) {
    converged += outcome.status() == Status.CONVERGED ? 1 : 0;
    boundary += outcome.status() == Status.BOUNDARY ? 1 : 0;
    infinite += outcome.infinite() ? 1 : 0;
    String why = outcome.failure();
    if (why != null) {
      failed++;
      noteFailure(replicate, why);
    }
    for (int m = 0; m < measures.size(); m++) {
      double[] values = outcome.values();
      int at = m * ReplicateResult.WIDTH;
      double truth = measures.get(m).truth();
      double p = values[at + ReplicateResult.P_VALUE];
      count(
          m,
          Total.ESTIMATES,
          values[at + ReplicateResult.ESTIMATE] - (Double.isNaN(truth) ? 0 : truth),
          true);
      count(m, Total.STD_ERRORS, values[at + ReplicateResult.STD_ERROR], true);
      count(m, Total.INTERVALS, values[at + ReplicateResult.COVERED], false);
      count(
          m,
          Total.TESTS,
          Double.isNaN(p) ? p : ReplicateResult.rejects(p, measures.get(m).alpha()) ? 1 : 0,
          false);
    }
    if (keep) {
      kept.add(
          new Part.Kept(
              replicate,
              outcome.status(),
              Arrays.stream(outcome.values()).boxed().toList(),
              outcome.infinite()));
    }
  }

  /** Adds to a count, and to the sum and perhaps the sum of squares that follow it. */
  @SuppressWarnings("EnumOrdinal")
  private void count(int measure, Total counter, double value, boolean squares) {
    if (!Double.isNaN(value)) {
      int at = measure * TOTALS + counter.ordinal();
      sums[at].add(1);
      sums[at + 1].add(value);
      if (squares) {
        sums[at + 2].add(value * value);
      }
    }
  }

  private void noteFailure(int replicate, String why) {
    if (firstFailed == 0 || replicate < firstFailed) {
      firstFailed = replicate;
      failure = why;
    }
  }

  boolean fits(Part.Totals other) {
    int values = sums.length / TOTALS * ReplicateResult.WIDTH;
    return other.sums().size() == sums.length
        && other.kept().stream().allMatch(row -> row.values().size() == values);
  }

  synchronized void merge(Part.Totals other) {
    converged += other.converged();
    boundary += other.boundary();
    failed += other.failed();
    infinite += other.infinite();
    if (other.failed() > 0) {
      noteFailure(other.firstFailed(), other.failure());
    }
    for (int k = 0; k < sums.length; k++) {
      other.sums().get(k).forEach(sums[k]::add);
    }
    kept.addAll(other.kept());
  }

  synchronized Part.Totals totals() {
    kept.sort((a, b) -> Integer.compare(a.replicate(), b.replicate()));
    List<List<Double>> parts =
        Arrays.stream(sums).map(sum -> Arrays.stream(sum.parts()).boxed().toList()).toList();
    return new Part.Totals(
        converged, boundary, failed, firstFailed, failure, parts, kept, infinite);
  }

  @SuppressWarnings("EnumOrdinal")
  double get(int measure, Total total) {
    return sums[measure * TOTALS + total.ordinal()].value();
  }
}
