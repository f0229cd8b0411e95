package org.ctwedge.internal.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.ctwedge.InputException;
import org.ctwedge.internal.mean.Layout.Role;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;

/**
 * The columns that vary from person to person: the smooth part of the trend, what sets each later
 * subgroup apart from the first, and the covariates.
 *
 * @param bins the equal parts of a period that have levels of their own
 * @param scaled whether rows are scaled, as under GEE. The first column is then the intercept, and
 *     so holds each row's scale.
 */
public record Regressors(
    List<Regressor> columns, List<Role> roles, int bins, boolean periodLevels, boolean scaled) {
  public static Regressors of(Rows rows, Model model) {
    Trend trend = model.trend();
    if (trend.needsTime() && rows.time() == null) {
      throw new InputException(
          "The trend '"
              + trend
              + "' needs each person's time of recruitment. Give a time column,"
              + " or use the trend 'period'.");
    }
    Regressors all =
        new Regressors(
            new ArrayList<>(),
            new ArrayList<>(),
            trend.kind() == Trend.Kind.PERIOD_BINS ? trend.size() : 1,
            trend.hasPeriodIndicators(),
            model.approach() == Approach.GEE && model.family() != Family.GAUSSIAN);
    if (all.scaled) {
      all.add(new Regressor.One("(Intercept)"), Role.INTERCEPT);
    }
    List<Regressor> smooth = smooth(rows, trend);
    for (Regressor column : smooth) {
      all.add(column, Role.TREND);
    }
    Rows.Covariate subgroup = rows.subgroup();
    if (subgroup != null) {
      all.addSubgroups(rows, model, subgroup, smooth);
    }
    for (int k = 0; k < rows.covariates().size(); k++) {
      Rows.Covariate covariate = rows.covariates().get(k);
      // A modifier is in the model already.
      if (subgroup == null || !subgroup.name().equals(covariate.name())) {
        all.addCovariate(covariate, k);
      }
    }
    return all;
  }

  /** The same columns for other rows. */
  public Regressors on(Rows rows) {
    return new Regressors(
        columns.stream().map(column -> column.on(rows)).toList(),
        roles,
        bins,
        periodLevels,
        scaled);
  }

  /** The bin of a time, from 0. Like periods, bins hold their upper end. */
  public static int bin(double time, int period, int bins) {
    // The margin keeps a time that is on an edge but for rounding in the bin below.
    return Math.max(0, Math.min(bins, (int) Math.ceil((time - period + 1) * bins - 1e-9)) - 1);
  }

  private void add(Regressor column, Role role) {
    columns.add(column);
    roles.add(role);
  }

  private void addCovariate(Rows.Covariate covariate, int index) {
    Function<Rows, double[]> source = rows -> rows.covariates().get(index).values();
    List<String> levels = covariate.levels();
    if (levels.size() < 2) {
      add(Regressor.Standardised.of(covariate.name(), source, covariate.values()), Role.COVARIATE);
    }
    for (int level = 1; level < levels.size(); level++) {
      add(
          new Regressor.Level(
              covariate.name() + levels.get(level), source, covariate.values(), level),
          Role.COVARIATE);
    }
  }

  private void addSubgroups(
      Rows rows, Model model, Rows.Covariate subgroup, List<Regressor> smooth) {
    List<Regressor> trend = new ArrayList<>();
    if (!model.sharedTrend()) {
      int[] periods = periodLevels ? periods(rows) : new int[0];
      for (int j : periods) {
        if (j != periods[0]) {
          trend.add(new Regressor.Part("period" + j, j, null, 0, 1));
        }
        for (int bin = 1; bin < bins; bin++) {
          trend.add(
              new Regressor.Part("period" + j + ":bin" + (bin + 1), j, rows.times(), bin, bins));
        }
      }
      trend.addAll(smooth);
    }
    Effects effects = new Effects(rows, model);
    int[] slots = effects.slots(rows);
    for (int level = 1; level < subgroup.levels().size(); level++) {
      String label = subgroup.levels().get(level);
      Regressor own =
          new Regressor.Level(
              subgroup.name() + label,
              other -> Objects.requireNonNull(other.subgroup()).values(),
              subgroup.values(),
              level);
      add(own, Role.TREND);
      for (Regressor column : trend) {
        add(new Regressor.Within(own.name() + ":" + column.name(), own, column), Role.TREND);
      }
      for (int c = 0; c < effects.columns(); c++) {
        String stem = effects.kind() == Effect.CONSTANT ? "" : effects.columnName(c) + ":";
        add(
            new Regressor.Within(
                stem + "difference:" + label, own, new Regressor.Treated(effects, slots, c)),
            Role.DIFFERENCE);
      }
    }
  }

  private static List<Regressor> smooth(Rows rows, Trend trend) {
    return switch (trend.kind()) {
      case PERIOD_LINEAR ->
          Arrays.stream(periods(rows))
              .<Regressor>mapToObj(
                  j -> new Regressor.Slope("period" + j + ":slope", rows.times(), j))
              .toList();
      case LINEAR -> List.of(Regressor.Standardised.of("time", Regressors::clock, clock(rows)));
      case POLY -> curves("poly", Curves.polynomials(clock(rows), trend.size()), rows);
      case SPLINE -> curves("spline", Curves.naturalSpline(clock(rows), rows, trend.size()), rows);
      case ORACLE -> curves("oracle", Curves::oracle, rows);
      case PERIOD, PERIOD_BINS, NONE -> List.of();
    };
  }

  private static int[] periods(Rows rows) {
    return Arrays.stream(rows.period()).distinct().sorted().toArray();
  }

  private static List<Regressor> curves(String stem, Curves.Basis basis, Rows rows) {
    List<Regressor> curves = new ArrayList<>();
    for (double[] values : basis.at(clock(rows))) {
      int k = curves.size();
      curves.add(
          Regressor.Standardised.of(stem + (k + 1), other -> basis.at(clock(other))[k], values));
    }
    return curves;
  }

  /** Each row's time or, without times, the number of its period. */
  private static double[] clock(Rows rows) {
    if (rows.time() != null) {
      return rows.times();
    }
    double[] clock = new double[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(clock, rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s]);
    }
    return clock;
  }
}
