package org.ctwedge.inference;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.Sorted;
import org.ctwedge.internal.support.Streams;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.trial.Trial;

/** Checks that one fit is a special case of another, from the data and not from their names. */
final class Nesting {
  private static final double IN_SPAN = 1e-10;

  private Nesting() {}

  /**
   * Throws unless the small fit is nested in the large one.
   *
   * @return whether they have the same fixed effects, so that REML deviances can be compared
   */
  static boolean check(Fit small, Fit large) {
    int[] partner = pairRows(small.trial(), large.trial());
    Model a = small.model();
    Model b = large.model();
    Problem inner = small.optimum().solution().problem();
    Problem outer = large.optimum().solution().problem();
    boolean nested =
        small.parameters() < large.parameters()
            && (a.correlation() == b.correlation() || a.correlation() == Correlation.EXCH)
            && a.randomIntervention().compareTo(b.randomIntervention()) <= 0
            && spans(outer, inner, partner);
    if (!nested) {
      throw new InputException(
          "The models "
              + describe(a)
              + " and "
              + describe(b)
              + " are not nested: neither is a simpler"
              + " case of the other. Compare them by AIC, fitted by ML.");
    }
    return small.coefficientNames().equals(large.coefficientNames())
        && Math.abs(inner.devianceShift(true) - outer.devianceShift(true)) < 1e-6;
  }

  private static String describe(Model model) {
    return "(" + model.correlation() + ", " + model.effect() + ", " + model.trend() + ")";
  }

  /** For each sorted row of the first trial, the same person's sorted row in the second. */
  private static int[] pairRows(Trial first, Trial second) {
    Rows a = Rows.of(first);
    Rows b = Rows.of(second);
    boolean same = a.size() == b.size() && a.clusters() == b.clusters();
    int[] rowsA = same ? byOutcome(a) : new int[0];
    int[] rowsB = same ? byOutcome(b) : new int[0];
    int[] partner = new int[rowsA.length];
    for (int k = 0; k < partner.length; k++) {
      partner[rowsA[k]] = rowsB[k];
      same &=
          a.outcomes()[rowsA[k]] == b.outcomes()[rowsB[k]]
              && a.weight(rowsA[k]) == b.weight(rowsB[k]);
    }
    if (same && first.sourceSize() == second.sourceSize()) {
      pairBySource(first, second, partner);
    }
    if (!same) {
      throw new InputException(
          "The fits are of different data ("
              + first.people()
              + " and "
              + second.people()
              + " people)."
              + " Fit both to the same outcome and the same complete rows.");
    }
    return partner;
  }

  /** Equal outcomes make the pairing ambiguous, so rows given in one order are paired by that. */
  private static void pairBySource(Trial first, Trial second, int[] partner) {
    int[] sorted = new int[second.sourceSize()];
    for (int row = 0; row < partner.length; row++) {
      sorted[Sorted.of(second).sourceRow(row)] = row;
    }
    double[] a = Sorted.of(first).inSourceOrder(Rows.of(first).outcomes());
    if (Arrays.equals(a, Sorted.of(second).inSourceOrder(Rows.of(second).outcomes()))) {
      Arrays.setAll(partner, row -> sorted[Sorted.of(first).sourceRow(row)]);
    }
  }

  private static int[] byOutcome(Rows rows) {
    Integer[] order = new Integer[rows.size()];
    Arrays.setAll(order, row -> row);
    double[] y = rows.outcomes();
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.sort(
          order, rows.firstRow(i), rows.firstRow(i + 1), (p, q) -> Double.compare(y[p], y[q]));
    }
    return Arrays.stream(order).mapToInt(Integer::intValue).toArray();
  }

  /** A span holds another if, and almost only if, it holds one arbitrary vector of it. */
  private static boolean spans(Problem outer, Problem inner, int[] partner) {
    UniformRandomProvider random = Streams.of(0);
    double[] mix = new double[inner.fixed().length];
    Arrays.setAll(mix, k -> 1 + random.nextDouble());
    double[] target = new double[partner.length];
    inner.forEachRow((row, x) -> target[partner[row]] = Vectors.dot(x, mix));
    int size = outer.fixed().length + 1;
    double[] products = new double[size * size];
    double[] joined = new double[size];
    outer.forEachRow(
        (row, x) -> {
          System.arraycopy(x, 0, joined, 0, x.length);
          joined[x.length] = target[row];
          Vectors.addOuter(products, size, 1, joined, size);
        });
    Cholesky.factor(products, size, Cholesky.floors(products, size, IN_SPAN));
    return Cholesky.skipped(products, size, size - 1);
  }
}
