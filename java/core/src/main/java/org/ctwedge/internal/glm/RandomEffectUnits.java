package org.ctwedge.internal.glm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;
import org.ctwedge.internal.numeric.Vectors;

/**
 * The sets of rows that share one value of the random part: a cluster at one time or, in a cohort,
 * a single visit. The search for the mode needs only each unit's totals, which saves most of the
 * passes over the rows. An instance is one thread's workspace.
 */
final class RandomEffectUnits {
  /** Receives neighbouring rows of one unit. */
  @FunctionalInterface
  interface RunVisitor {
    void visit(int unit, int from, int to);
  }

  /** Its arrays have a value a unit. */
  final RandomEffectSmoother smoother;

  final int count;

  /** Each run's first row, with the number of rows at the end, and each run's unit. */
  private final int[] runRow;

  private final int[] runUnit;

  RandomEffectUnits(LeastSquaresProblem problem) {
    RandomEffectSmoother byRow = problem.smoother();
    int size = problem.rows().size();
    int[] unit = problem.cohort() ? IntStream.range(0, size).toArray() : byRow.sites().ofRow();
    smoother = problem.cohort() ? byRow : RandomEffectSmoother.overSites(byRow.sites());
    count = problem.cohort() ? size : byRow.sites().count();
    int runs = 0;
    for (int row = 0; row < size; row++) {
      runs += row == 0 || unit[row] != unit[row - 1] ? 1 : 0;
    }
    runRow = new int[runs + 1];
    runUnit = new int[runs];
    for (int row = 0, run = -1; row < size; row++) {
      run += row == 0 || unit[row] != unit[row - 1] ? 1 : 0;
      runUnit[run] = unit[row];
      runRow[run + 1] = row + 1;
    }
  }

  /** Visits the rows of whole clusters. */
  void forEachRun(int from, int to, RunVisitor visitor) {
    for (int run = Arrays.binarySearch(runRow, from); runRow[run] < to; run++) {
      visitor.visit(runUnit[run], runRow[run], runRow[run + 1]);
    }
  }

  /** Overwrites out with each unit's total of a value a row, and returns it. */
  double[] sum(double[] byRow, double[] out) {
    if (count == byRow.length) {
      System.arraycopy(byRow, 0, out, 0, count);
      return out;
    }
    Arrays.fill(out, 0);
    for (int run = 0; run < runUnit.length; run++) {
      out[runUnit[run]] += Vectors.interleavedSum(byRow, runRow[run], runRow[run + 1]);
    }
    return out;
  }

  /** Adds to each row the value of its unit. */
  void add(double[] byUnit, double[] byRow) {
    if (count == byRow.length) {
      Vectors.addMultiple(byRow, 1, byUnit, count);
      return;
    }
    for (int run = 0; run < runUnit.length; run++) {
      double value = byUnit[runUnit[run]];
      for (int row = runRow[run], end = runRow[run + 1]; row < end; row++) {
        byRow[row] += value;
      }
    }
  }

  /** Overwrites out with the smoother's mean for each row, given Wz by row. */
  void mean(double[] weighted, double[] out) {
    double[] mean = new double[count];
    smoother.mean(sum(weighted, new double[count]), mean);
    Arrays.fill(out, 0);
    add(mean, out);
  }
}
