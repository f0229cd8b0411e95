package org.ctwedge.internal.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.jspecify.annotations.Nullable;

/**
 * The stacked columns C = [U X y], in the order that the filter wants them:
 *
 * <pre>intercept, (treated), y, regressors, effects, levels of periods and bins</pre>
 *
 * <p>The intercept serves both U and X, unless rows are scaled. Levels come last and in time order,
 * so that early in a cluster the filter can leave out the columns that are still zero.
 */
public final class ColumnLayout {
  private static final int COLUMN_LIMIT = 1000;

  /** What a column is for. */
  public enum Role {
    INTERCEPT,
    EFFECT,
    /** How a later subgroup's effect differs from the first's. */
    DIFFERENCE,
    TREND,
    COVARIATE,
    /** y, and the treatment indicator of U. */
    NOT_FIXED
  }

  private final List<String> names = new ArrayList<>();
  private final List<Role> roles = new ArrayList<>();
  private final List<String> emptyBins = new ArrayList<>();
  private final Regressors regressors;
  private final EffectIndicators effects;
  private final List<String> subgroups;
  private final @Nullable String trendStrata;
  private final int clusterLevels;
  private final int outcome;
  private final int firstPeriod;
  private final int firstEffect;
  private final int[] periodColumn;
  private final int[] binColumn;
  private final boolean[] occupied;

  /**
   * Lays out the columns.
   *
   * @param occupied for each bin of each period from the first, whether anyone is in it
   */
  public ColumnLayout(Rows rows, Regressors regressors, boolean[] occupied, Model model) {
    this.regressors = regressors;
    this.occupied = occupied;
    effects = new EffectIndicators(rows, model);
    firstPeriod = rows.firstPeriod();
    Rows.Covariate subgroup = rows.subgroup();
    subgroups = subgroup == null ? List.of() : subgroup.levels();
    Rows.Covariate stratum = rows.trendStratum();
    trendStrata = stratum == null ? null : stratum.name();
    clusterLevels =
        model.fixedClusters()
            ? rows.covariates().get(rows.covariates().size() - 1).levels().size() - 1
            : 0;
    add("(Intercept)", regressors.scaled() ? Role.NOT_FIXED : Role.INTERCEPT);
    if (model.randomIntervention() != RandomIntervention.NONE) {
      add("treated", Role.NOT_FIXED);
    }
    outcome = add("y", Role.NOT_FIXED);
    for (int k = 0; k < regressors.columns().size(); k++) {
      add(regressors.columns().get(k).name(), regressors.roles().get(k));
    }
    firstEffect = width();
    for (int c = 0; c < effects.columns(); c++) {
      add(effects.columnName(c) + (subgroups.isEmpty() ? "" : ":" + subgroups.get(0)), Role.EFFECT);
    }
    periodColumn = new int[occupied.length / regressors.bins()];
    binColumn = new int[occupied.length];
    if (regressors.periodLevels()) {
      addLevels(occupied);
    }
    if (width() > COLUMN_LIMIT) {
      throw new InputException(
          "The model has "
              + width()
              + " columns, and the limit is "
              + COLUMN_LIMIT
              + ". Use fewer bins, covariates or categories, or a smoother trend.");
    }
  }

  private int add(String name, Role role) {
    names.add(name);
    roles.add(role);
    return names.size() - 1;
  }

  /** The first period, and each period's first occupied bin, are references. */
  private void addLevels(boolean[] occupied) {
    int bins = regressors.bins();
    for (int j = 0; j < periodColumn.length; j++) {
      String period = "period" + (j + firstPeriod);
      boolean observed = false;
      List<String> empty = new ArrayList<>();
      for (int bin = 0; bin < bins; bin++) {
        if (!occupied[j * bins + bin]) {
          empty.add(period + ":bin" + (bin + 1));
        } else if (observed) {
          binColumn[j * bins + bin] = add(period + ":bin" + (bin + 1), Role.TREND);
        } else {
          observed = true;
          periodColumn[j] = j == 0 ? 0 : add(period, Role.TREND);
        }
      }
      if (observed) {
        emptyBins.addAll(empty);
      }
    }
  }

  /**
   * Sets the indicator columns of one row, which must be zero beforehand.
   *
   * @return the number of leading columns beyond which the row is zero
   */
  public int indicators(double[] out, int period, int bin, boolean treated, int start) {
    boolean levels = regressors.periodLevels();
    int level = levels ? periodColumn[period - firstPeriod] : 0;
    int part = levels ? binColumn[(period - firstPeriod) * regressors.bins() + bin] : 0;
    // Column 0 is the intercept, so "no column" can point there.
    out[0] = 1;
    out[level] = 1;
    out[part] = 1;
    int reach = Math.max(firstEffect, Math.max(level, part) + 1);
    if (treated) {
      out[outcome - 1] = 1;
      double[] basis = effects.basis(effects.slot(period, start));
      for (int c = 0; c < basis.length; c++) {
        out[firstEffect + c] = basis[c];
        reach = basis[c] == 0 ? reach : Math.max(reach, firstEffect + c + 1);
      }
    }
    return reach;
  }

  /** Whether the trend has a value for a bin of a period. */
  public boolean covers(int period, int bin) {
    int index = (period - firstPeriod) * regressors.bins() + bin;
    return !regressors.periodLevels() || (index >= 0 && index < occupied.length && occupied[index]);
  }

  public EffectIndicators effects() {
    return effects;
  }

  /** The levels of the modifier; empty if there is none. */
  public List<String> subgroups() {
    return subgroups;
  }

  /** The column whose levels each have their own trend, if there is one. */
  public @Nullable String trendStrata() {
    return trendStrata;
  }

  /** Whether a column is a fixed cluster effect. Those are the first covariates. */
  public boolean clusterLevel(int column) {
    return role(column) == Role.COVARIATE && column - roles.indexOf(Role.COVARIATE) < clusterLevels;
  }

  public int width() {
    return names.size();
  }

  /** The column of y, which is also the number of columns of U. */
  public int outcome() {
    return outcome;
  }

  /** How many columns, from y on, vary from person to person. */
  public int varying() {
    return 1 + regressors.columns().size();
  }

  public String name(int column) {
    return names.get(column);
  }

  public Role role(int column) {
    return roles.get(column);
  }

  /** The bins with nobody in them, in periods that were observed. */
  public List<String> emptyBins() {
    return emptyBins;
  }

  public double centre(int column) {
    return regressor(column) ? regressors.columns().get(column - outcome - 1).centre() : 0;
  }

  public double scale(int column) {
    return regressor(column) ? regressors.columns().get(column - outcome - 1).scale() : 1;
  }

  private boolean regressor(int column) {
    return column > outcome && column < outcome + varying();
  }

  /** The columns with these roles, role by role. */
  public int[] columns(Role... wanted) {
    int[] found = new int[width()];
    int count = 0;
    for (Role role : wanted) {
      for (int column = 0; column < found.length; column++) {
        if (roles.get(column) == role) {
          found[count++] = column;
        }
      }
    }
    return Arrays.copyOf(found, count);
  }
}
