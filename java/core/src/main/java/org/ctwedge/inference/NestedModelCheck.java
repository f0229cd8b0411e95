package org.ctwedge.inference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.reduction.ModelMatrix;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;

/** Checks that one fit is a special case of another, from the data and not from their names. */
final class NestedModelCheck {
  private static final double IN_SPAN = 1e-10;

  private final FittedModel small;
  private final FittedModel large;

  /** For each sorted row of the small fit, the same person's sorted row in the large one. */
  private final int[] partner;

  private NestedModelCheck(Fit small, Fit large) {
    this.small = FittedModel.of(small);
    this.large = FittedModel.of(large);
    partner =
        small.trial().hasFollowUp()
            ? SameRowsCheck.ofFollowUp(this.small.rows(), this.large.rows())
            : SameRowsCheck.of(small.trial(), large.trial());
  }

  /**
   * Throws unless the small fit is nested in the large one.
   *
   * @return whether they have the same fixed effects, so that REML deviances can be compared
   */
  static boolean check(Fit small, Fit large) {
    Model a = small.model();
    Model b = large.model();
    // A negative binomial of infinite θ is Poisson.
    boolean counts = a.family().counts() && b.family().hasTheta();
    if (!counts && a.family() != b.family()) {
      throw new InputException(
          "The fits are of the families '"
              + a.family()
              + "' and '"
              + b.family()
              + "', whose likelihoods cannot be compared. Fit both with one.");
    }
    if (a.link() != b.link()) {
      throw new InputException(
          "The fits have the links '"
              + a.link()
              + "' and '"
              + b.link()
              + "', so neither is a simpler case of the other. Compare them by AIC, fitted by ML.");
    }
    NestedModelCheck pair = new NestedModelCheck(small, large);
    boolean nested =
        small.parameters() < large.parameters()
            && pair.small.structure().within(pair.large.structure())
            && a.fixed().values().entrySet().containsAll(b.fixed().values().entrySet());
    if (nested) {
      pair.requireSameCovariance();
    }
    if (!nested || !pair.spans()) {
      throw new InputException(
          "The models "
              + describe(a)
              + " and "
              + describe(b)
              + " are not nested: neither is a simpler"
              + " case of the other. Compare them by AIC, fitted by ML.");
    }
    return small.coefficientNames().equals(large.coefficientNames())
        && Math.abs(
                pair.small.problem().devianceShift(true) - pair.large.problem().devianceShift(true))
            < 1e-6;
  }

  private static String describe(Model model) {
    return "(" + model.correlation() + ", " + model.effectName() + ", " + model.trend() + ")";
  }

  /** What the small model's covariance rests on must be the same in the large one. */
  private void requireSameCovariance() {
    CorrelationStructure structure = small.structure();
    Rows a = small.rows();
    Rows b = large.rows();
    if (structure.correlation().clustered()) {
      require(sameGroups(clusters(a), clusters(b)), "clusters");
    }
    if (structure.correlation().decays()) {
      double[] first = structure.continuous() ? a.times() : bySpell(a, s -> a.period()[s]);
      double[] second = structure.continuous() ? b.times() : bySpell(b, s -> b.period()[s]);
      require(sameGaps(first, second), structure.continuous() ? "times" : "periods");
    } else if (structure.correlation().hasProcess()) {
      require(
          sameGroups(
              within(a, bySpell(a, s -> a.period()[s])), within(b, bySpell(b, s -> b.period()[s]))),
          "periods");
    }
    if (structure.random() != RandomIntervention.NONE) {
      double[] first = bySpell(a, s -> a.treated()[s] ? 1 : 0);
      double[] second = bySpell(b, s -> b.treated()[s] ? 1 : 0);
      require(
          IntStream.range(0, partner.length).allMatch(row -> first[row] == second[partner[row]]),
          "conditions");
    }
    int[] first = a.person();
    int[] second = b.person();
    if (first != null && second != null) {
      require(
          sameGroups(
              within(a, Arrays.stream(first).asDoubleStream().toArray()),
              within(b, Arrays.stream(second).asDoubleStream().toArray())),
          "people");
    }
  }

  private static void require(boolean same, String what) {
    if (!same) {
      throw new InputException(
          "The fits have different "
              + what
              + ", so their covariances are not nested. Fit both with the same "
              + what
              + ", or compare them by AIC, fitted by ML.");
    }
  }

  private static double[] bySpell(Rows rows, IntToDoubleFunction value) {
    double[] values = new double[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(values, rows.spellRow()[s], rows.spellRow()[s + 1], value.applyAsDouble(s));
    }
    return values;
  }

  private static long[] clusters(Rows rows) {
    return within(rows, new double[rows.size()]);
  }

  /** A label for each whole number within each cluster. */
  private static long[] within(Rows rows, double[] codes) {
    long[] labels = new long[codes.length];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        labels[row] = ((long) i << 33) + (long) codes[row];
      }
    }
    return labels;
  }

  private boolean sameGroups(long[] first, long[] second) {
    Map<Long, Long> forth = new HashMap<>();
    Map<Long, Long> back = new HashMap<>();
    for (int row = 0; row < first.length; row++) {
      long own = first[row];
      long other = second[partner[row]];
      if (forth.computeIfAbsent(own, key -> other) != other
          || back.computeIfAbsent(other, key -> own) != own) {
        return false;
      }
    }
    return true;
  }

  private boolean sameGaps(double[] first, double[] second) {
    Rows rows = small.rows();
    for (int i = 0; i < rows.clusters(); i++) {
      int origin = rows.firstRow(i);
      for (int row = origin; row < rows.firstRow(i + 1); row++) {
        if (Math.abs(first[row] - first[origin] - second[partner[row]] + second[partner[origin]])
            > 1e-9) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * A span holds another if, and almost only if, it holds one arbitrary vector of it. Offsets may
   * differ by a vector of it too.
   */
  private boolean spans() {
    UniformRandomProvider random = RandomStreams.of(0);
    double[] mix = new double[small.problem().fixed().length];
    Arrays.setAll(mix, k -> 1 + random.nextDouble());
    double[] inner = small.problem().matrix().times(mix, new double[small.problem().rows().size()]);
    ModelMatrix outer = large.problem().matrix();
    double[] first = small.rows().offset();
    double[] second = large.rows().offset();
    int size = large.problem().fixed().length + 1;
    double[] products = new double[size * size];
    double[] joined = new double[size];
    for (int row = 0; row < partner.length; row++) {
      int other = large.rowOf(partner[row]);
      if (other >= 0 && small.rowOf(row) < 0) {
        return false;
      }
      if (other >= 0) {
        outer.row(other, joined);
        joined[size - 1] =
            inner[small.rowOf(row)]
                + (first == null ? 0 : first[row])
                - (second == null ? 0 : second[partner[row]]);
        Vectors.addOuter(products, size, 1, joined, size);
      }
    }
    Cholesky.factor(products, size, Cholesky.floors(products, size, IN_SPAN));
    return Cholesky.skipped(products, size, size - 1);
  }
}
