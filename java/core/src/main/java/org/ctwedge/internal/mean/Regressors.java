package org.ctwedge.internal.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.ctwedge.InputException;
import org.ctwedge.internal.mean.ColumnLayout.Role;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.jspecify.annotations.Nullable;

/**
 * The columns that vary from person to person: the smooth part of the trend, what sets each later
 * stratum or subgroup apart from the first, and the covariates.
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
              + "' needs each participant's time of recruitment. Give a time column,"
              + " or use the trend 'period'.");
    }
    Regressors all =
        new Regressors(
            new ArrayList<>(),
            new ArrayList<>(),
            trend.kind() == Trend.Kind.PERIOD_BINS ? trend.size() : 1,
            trend.hasPeriodIndicators(),
            model.approach() == Approach.GEE && !model.family().continuous());
    if (all.scaled) {
      all.add(new Regressor.One("(Intercept)"), Role.INTERCEPT);
    }
    List<Regressor> smooth = smooth(rows, trend);
    for (Regressor column : smooth) {
      all.add(column, Role.TREND);
    }
    Rows.Covariate stratum = rows.trendStratum();
    Rows.Covariate subgroup = rows.subgroup();
    if (stratum != null || subgroup != null) {
      List<Regressor> whole = all.levels(rows);
      whole.addAll(smooth);
      if (stratum != null && !same(stratum, subgroup)) {
        whole.addAll(all.addStrata(stratum, whole));
      } else if (stratum != null && model.sharedTrend()) {
        throw new InputException(
            "'trend_by' gives each level of '"
                + stratum.name()
                + "' its own trend, and 'shared_trend' gives them all one. Leave out one of the two.");
      }
      if (subgroup != null) {
        all.addSubgroups(rows, model, subgroup, model.sharedTrend() ? List.of() : whole);
      }
    }
    int given = rows.covariates().size() - (model.fixedClusters() ? 1 : 0);
    // The clusters go first, so that a covariate which they imply is the column that is dropped.
    if (model.fixedClusters()) {
      all.addCovariate(rows.covariates().get(given), given);
    }
    for (int k = 0; k < given; k++) {
      Rows.Covariate covariate = rows.covariates().get(k);
      // A modifier or a stratum is in the model already.
      if (!same(covariate, subgroup) && !same(covariate, stratum)) {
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
    // One unnamed level marks a factor that needs no column, such as a single interval of
    // follow-up.
    if (levels.size() < 2 && !levels.equals(List.of(""))) {
      add(Regressor.Standardised.of(covariate.name(), source, covariate.values()), Role.COVARIATE);
    }
    for (int level = 1; level < levels.size(); level++) {
      add(
          new Regressor.Level(
              covariate.name() + levels.get(level), source, covariate.values(), level),
          Role.COVARIATE);
    }
  }

  private static boolean same(Rows.Covariate one, Rows.@Nullable Covariate other) {
    return other != null && one.name().equals(other.name());
  }

  /** The indicators of periods and bins, written as columns so that a group can have its own. */
  private List<Regressor> levels(Rows rows) {
    List<Regressor> levels = new ArrayList<>();
    int[] periods = periodLevels ? periods(rows) : new int[0];
    for (int j : periods) {
      if (j != periods[0]) {
        levels.add(new Regressor.Part("period" + j, j, null, 0, 1));
      }
      for (int bin = 1; bin < bins; bin++) {
        levels.add(
            new Regressor.Part("period" + j + ":bin" + (bin + 1), j, rows.times(), bin, bins));
      }
    }
    return levels;
  }

  /** Adds and returns the columns by which each later stratum's trend differs from the first's. */
  private List<Regressor> addStrata(Rows.Covariate stratum, List<Regressor> trend) {
    int before = columns.size();
    for (int level = 1; level < stratum.levels().size(); level++) {
      addOwnTrend(stratum, Rows::trendStratum, level, trend);
    }
    return List.copyOf(columns.subList(before, columns.size()));
  }

  /** Adds a level's indicator, which it returns, and its products with the trend. */
  private Regressor addOwnTrend(
      Rows.Covariate groups,
      Function<Rows, Rows.@Nullable Covariate> source,
      int level,
      List<Regressor> trend) {
    Regressor own =
        new Regressor.Level(
            groups.name() + groups.levels().get(level),
            other -> Objects.requireNonNull(source.apply(other)).values(),
            groups.values(),
            level);
    add(own, Role.TREND);
    for (Regressor column : trend) {
      add(new Regressor.Within(own.name() + ":" + column.name(), own, column), Role.TREND);
    }
    return own;
  }

  private void addSubgroups(
      Rows rows, Model model, Rows.Covariate subgroup, List<Regressor> trend) {
    EffectIndicators effects = new EffectIndicators(rows, model);
    int[] slots = effects.slots(rows);
    for (int level = 1; level < subgroup.levels().size(); level++) {
      String label = subgroup.levels().get(level);
      Regressor own = addOwnTrend(subgroup, Rows::subgroup, level, trend);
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
      case POLY -> curves("poly", SmoothTrendBases.polynomials(clock(rows), trend.size()), rows);
      case SPLINE ->
          curves("spline", SmoothTrendBases.naturalSpline(clock(rows), rows, trend.size()), rows);
      case ORACLE -> curves("oracle", SmoothTrendBases::oracle, rows);
      case PERIOD, PERIOD_BINS, NONE -> List.of();
    };
  }

  private static int[] periods(Rows rows) {
    return Arrays.stream(rows.period()).distinct().sorted().toArray();
  }

  private static List<Regressor> curves(String stem, SmoothTrendBases.Basis basis, Rows rows) {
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
