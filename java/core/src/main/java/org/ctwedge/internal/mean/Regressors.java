package org.ctwedge.internal.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Trend;

/**
 * The columns that vary from person to person: the smooth part of the trend, then the covariates.
 *
 * @param trendCount how many belong to the trend
 * @param bins the equal parts of a period that have levels of their own
 */
public record Regressors(List<Regressor> columns, int trendCount, int bins, boolean periodLevels) {
  public static Regressors of(Rows rows, Trend trend) {
    if (trend.needsTime() && rows.time() == null) {
      throw new InputException(
          "The trend '"
              + trend
              + "' needs each person's time of recruitment. Give a time column,"
              + " or use the trend 'period'.");
    }
    List<Regressor> columns = new ArrayList<>();
    switch (trend.kind()) {
      case PERIOD_LINEAR -> {
        for (int j : Arrays.stream(rows.period()).distinct().sorted().toArray()) {
          columns.add(new Regressor.Slope("period" + j + ":slope", rows.times(), j));
        }
      }
      case LINEAR -> columns.add(Regressor.Standardised.of("time", clock(rows)));
      case POLY -> addAll(columns, "poly", Curves.polynomials(clock(rows), trend.size()));
      case SPLINE ->
          addAll(columns, "spline", Curves.naturalSpline(clock(rows), rows, trend.size()));
      case ORACLE -> addAll(columns, "oracle", Curves.oracle(rows.times()));
      case PERIOD, PERIOD_BINS, NONE -> {}
    }
    int trendCount = columns.size();
    for (Rows.Covariate covariate : rows.covariates()) {
      List<String> levels = covariate.levels();
      if (levels.size() < 2) {
        columns.add(Regressor.Standardised.of(covariate.name(), covariate.values()));
      }
      for (int level = 1; level < levels.size(); level++) {
        columns.add(
            new Regressor.Level(covariate.name() + levels.get(level), covariate.values(), level));
      }
    }
    int bins = trend.kind() == Trend.Kind.PERIOD_BINS ? trend.size() : 1;
    return new Regressors(columns, trendCount, bins, trend.hasPeriodIndicators());
  }

  /** The bin of a time, from 0. Like periods, bins hold their upper end. */
  public static int bin(double time, int period, int bins) {
    // The margin keeps a time that is on an edge but for rounding in the bin below.
    return Math.max(0, Math.min(bins, (int) Math.ceil((time - period + 1) * bins - 1e-9)) - 1);
  }

  private static void addAll(List<Regressor> columns, String stem, double[][] values) {
    for (int k = 0; k < values.length; k++) {
      columns.add(Regressor.Standardised.of(stem + (k + 1), values[k]));
    }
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
