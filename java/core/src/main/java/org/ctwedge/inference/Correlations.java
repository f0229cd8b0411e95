package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.Note;
import org.ctwedge.fit.Components;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.optimise.Profile;
import org.ctwedge.internal.optimise.Space;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.table.Table;

/**
 * The ICC and CAC, with profile likelihood intervals: the values whose least deviance is within the
 * χ² quantile of the fit's own. A REML fit is profiled by REML.
 */
public record Correlations(List<Interval> rows, List<Note> notes) {
  private static final List<String> NAMES = List.of("icc", "cac", "icc_treated", "cac_treated");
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
    double[] estimates = {at.icc(), at.cac(), at.iccTreated(), at.cacTreated()};
    double[] limits =
        new double[fit.model().randomIntervention() == RandomIntervention.NONE ? 4 : 8];
    Parallel.forEach(
        limits.length,
        Parallel.spare(),
        k -> limits[k] = limit(fit, k / 2, estimates[k / 2], k % 2, z));
    List<Interval> rows = new ArrayList<>();
    for (int k = 0; k < limits.length / 2; k++) {
      rows.add(new Interval(NAMES.get(k), estimates[k], limits[2 * k], limits[2 * k + 1]));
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

  /** The limit of one of {@link #NAMES} on the side of a bound, which is 0 or 1. */
  private static double limit(Fit fit, int parameter, double estimate, int bound, double z) {
    boolean cac = parameter % 2 == 1;
    if (cac && fit.model().correlation() == Correlation.EXCH) {
      return Double.NaN;
    }
    if (Double.isNaN(estimate)) {
      return bound;
    }
    Profile profile = new Profile(fit.optimum(), fit.model(), cac, parameter >= 2);
    // The profile's square root is nearly straight, which the root finder likes.
    Map<Double, Double> known = new HashMap<>();
    double least = fit.optimum().solution().deviance();
    DoubleUnaryOperator excess =
        value ->
            known.computeIfAbsent(value, at -> Math.sqrt(Math.max(0, profile.at(at) - least)) - z);
    return cac
        ? cacLimit(fit.optimum(), excess, estimate, bound)
        : iccLimit(fit.optimum(), excess, estimate, bound);
  }

  private static double iccLimit(
      Optimum optimum, DoubleUnaryOperator byTotal, double estimate, int bound) {
    double n = optimum.space().perCluster();
    DoubleUnaryOperator excess = x -> byTotal.applyAsDouble(Math.expm1(x) / n);
    DoubleUnaryOperator icc = x -> Math.expm1(x) / (n + Math.expm1(x));
    double inside = Math.log1p(n * estimate / (1 - estimate));
    if (bound == 0) {
      return excess.applyAsDouble(0) <= 0 ? 0 : icc.applyAsDouble(root(excess, 0, inside));
    }
    for (double step = 1; inside < Math.log1p(n * Space.LARGEST_RATIO); step *= 1.5) {
      if (excess.applyAsDouble(inside + step) > 0) {
        return icc.applyAsDouble(root(excess, inside + step, inside));
      }
      inside += step;
    }
    return 1;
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

  /** The inside is the estimate or a point found to be inside, whatever rounding now says. */
  private static double root(DoubleUnaryOperator excess, double outside, double inside) {
    return new BrentSolver(ACCURACY)
        .solve(
            500,
            x ->
                x == inside
                    ? Math.min(-ACCURACY, excess.applyAsDouble(x))
                    : x == outside
                        ? Math.max(ACCURACY, excess.applyAsDouble(x))
                        : excess.applyAsDouble(x),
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
