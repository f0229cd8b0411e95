package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.Note;
import org.ctwedge.fit.Components;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.Distributions;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.optimise.Profile;
import org.ctwedge.internal.optimise.Space;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.table.Table;

/**
 * The ICC and CAC, with profile likelihood intervals: the values whose least deviance is within the
 * χ² quantile of the fit's own. A REML fit is profiled by REML.
 */
public record Correlations(List<Interval> rows, List<Note> notes) {
  private static final int CAC_STEPS = 8;
  private static final double ACCURACY = 1e-6;

  /** One correlation. Its limits are NaN if the structure fixes it. */
  public record Interval(String parameter, double estimate, double confLow, double confHigh) {}

  public Correlations {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }

  /** The rows icc and cac and, with a random intervention effect, icc_treated and cac_treated. */
  public static Correlations of(Fit fit, double level) {
    double z =
        Distributions.critical(Distributions.probability("level", level), Double.POSITIVE_INFINITY);
    fit.optimum().successful();
    Components at = fit.components();
    List<Interval> rows = new ArrayList<>();
    rows.add(icc(fit, "icc", at.icc(), false, z));
    rows.add(cac(fit, "cac", at.cac(), false, z));
    if (fit.model().randomIntervention() != RandomIntervention.NONE) {
      rows.add(icc(fit, "icc_treated", at.iccTreated(), true, z));
      rows.add(cac(fit, "cac_treated", at.cacTreated(), true, z));
    }
    List<Note> notes = new ArrayList<>();
    for (Interval row : rows) {
      if (row.confLow == 0 && row.confHigh == 1) {
        notes.add(
            Note.info(
                "'"
                    + row.parameter
                    + "' is not identified: the data allow every value from 0 to 1."
                    + " Plan with a range of values."));
      }
    }
    return new Correlations(rows, notes);
  }

  /** The profile's signed root is nearly straight, which the root finder likes. */
  private static DoubleUnaryOperator excess(Fit fit, boolean cac, boolean treated, double z) {
    Profile profile = new Profile(fit.optimum(), fit.model(), cac, treated);
    return value ->
        Math.sqrt(Math.max(0, profile.at(value) - fit.optimum().solution().deviance())) - z;
  }

  private static Interval icc(Fit fit, String name, double estimate, boolean treated, double z) {
    if (Double.isNaN(estimate)) {
      return new Interval(name, estimate, 0, 1);
    }
    double n = fit.optimum().space().perCluster();
    DoubleUnaryOperator byTotal = excess(fit, false, treated, z);
    DoubleUnaryOperator excess = x -> byTotal.applyAsDouble(Math.expm1(x) / n);
    DoubleUnaryOperator icc = x -> Math.expm1(x) / (n + Math.expm1(x));
    double centre = Math.log1p(n * estimate / (1 - estimate));
    double low = excess.applyAsDouble(0) <= 0 ? 0 : icc.applyAsDouble(root(excess, 0, centre));
    double inside = centre;
    for (double step = 1; inside < Math.log1p(n * Space.LARGEST_RATIO); step *= 1.5) {
      if (excess.applyAsDouble(inside + step) > 0) {
        return new Interval(
            name, estimate, low, icc.applyAsDouble(root(excess, inside + step, inside)));
      }
      inside += step;
    }
    return new Interval(name, estimate, low, 1);
  }

  private static Interval cac(Fit fit, String name, double estimate, boolean treated, double z) {
    if (fit.model().correlation() == Correlation.EXCH) {
      return new Interval(name, estimate, Double.NaN, Double.NaN);
    }
    if (Double.isNaN(estimate)) {
      return new Interval(name, estimate, 0, 1);
    }
    DoubleUnaryOperator excess = excess(fit, true, treated, z);
    return new Interval(
        name,
        estimate,
        cacLimit(fit.optimum(), excess, estimate, 0),
        cacLimit(fit.optimum(), excess, estimate, 1));
  }

  /** Walks in from a bound, so that a second dip in the profile lies inside the interval. */
  private static double cacLimit(
      Optimum optimum, DoubleUnaryOperator excess, double estimate, int bound) {
    if (excess.applyAsDouble(bound) <= 0) {
      return bound;
    }
    Space space = optimum.space();
    double growth = 1 + space.perCell() * optimum.solution().covariance().theta();
    DoubleUnaryOperator cac = share -> Math.exp(-space.lambda(share, growth));
    double centre = estimate <= cac.applyAsDouble(1) ? 1 : shareOf(cac, estimate);
    DoubleUnaryOperator byShare = cac.andThen(excess);
    double outside = 1 - bound;
    for (int step = 1; step < CAC_STEPS; step++) {
      double share = bound == 0 ? 1 - (double) step / CAC_STEPS : (double) step / CAC_STEPS;
      if ((share - centre) * (outside - centre) <= 0) {
        break;
      }
      if (byShare.applyAsDouble(share) <= 0) {
        return cac.applyAsDouble(root(byShare, outside, share));
      }
      outside = share;
    }
    return cac.applyAsDouble(root(byShare, outside, centre));
  }

  private static double shareOf(DoubleUnaryOperator cac, double value) {
    return new BrentSolver(1e-15, 1e-13, 0)
        .solve(500, share -> cac.applyAsDouble(share) - value, 0, 1);
  }

  /** The ends are taken as known, which spares two searches and guarantees a bracket. */
  private static double root(DoubleUnaryOperator excess, double outside, double inside) {
    return new BrentSolver(ACCURACY)
        .solve(
            500,
            x -> x == outside ? 1 : x == inside ? -1 : excess.applyAsDouble(x),
            Math.min(inside, outside),
            Math.max(inside, outside));
  }

  public Table table() {
    return Table.from(rows)
        .text("parameter", Interval::parameter)
        .number("estimate", Interval::estimate)
        .number("conf.low", Interval::confLow)
        .number("conf.high", Interval::confHigh)
        .build();
  }
}
