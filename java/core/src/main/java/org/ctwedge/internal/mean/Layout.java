package org.ctwedge.internal.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Effect;

/**
 * The stacked columns C = [U X y], in the order that the filter wants them:
 *
 * <pre>intercept, (treated), y, regressors, effects, levels of periods and bins</pre>
 *
 * <p>The intercept serves both U and X. Levels come last and in time order, so that early in a
 * cluster the filter can leave out the columns that are still zero.
 */
public final class Layout {
  private static final int COLUMN_LIMIT = 1000;

  /** What a column is for. */
  public enum Role {
    INTERCEPT,
    EFFECT,
    TREND,
    COVARIATE,
    /** y, and the treatment indicator of U. */
    NOT_FIXED
  }

  private final List<String> names = new ArrayList<>();
  private final List<Role> roles = new ArrayList<>();
  private final List<String> emptyBins = new ArrayList<>();
  private final Regressors regressors;
  private final Effect effect;
  private final int outcome;
  private final int firstPeriod;
  private final int[] effectColumn;
  private final int[] periodColumn;
  private final int[] binColumn;

  /**
   * Lays out the columns.
   *
   * @param occupied for each bin of each period from the first, whether anyone is in it
   */
  public Layout(
      Rows rows,
      Regressors regressors,
      boolean[] occupied,
      Effect effect,
      boolean randomIntervention) {
    this.regressors = regressors;
    this.effect = effect;
    this.firstPeriod = rows.firstPeriod();
    add("(Intercept)", Role.INTERCEPT);
    if (randomIntervention) {
      add("treated", Role.NOT_FIXED);
    }
    outcome = add("y", Role.NOT_FIXED);
    for (int k = 0; k < regressors.columns().size(); k++) {
      add(
          regressors.columns().get(k).name(),
          k < regressors.trendCount() ? Role.TREND : Role.COVARIATE);
    }
    effectColumn = addEffects(rows);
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
              + ". Use fewer bins, covariates or categories.");
    }
  }

  private int add(String name, Role role) {
    names.add(name);
    roles.add(role);
    return names.size() - 1;
  }

  private int[] addEffects(Rows rows) {
    int[] column = new int[1];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        if (rows.treated()[s]) {
          int slot = slot(rows.period()[s], rows.start()[i]);
          column = slot < column.length ? column : Arrays.copyOf(column, slot + 1);
          column[slot] = 1;
        }
      }
    }
    for (int slot = 0; slot < column.length; slot++) {
      if (column[slot] != 0) {
        String name =
            switch (effect) {
              case CONSTANT -> "effect";
              case EXPOSURE -> "exposure" + (slot + 1);
              case CALENDAR -> "calendar" + (slot + firstPeriod);
            };
        column[slot] = add(name, Role.EFFECT);
      }
    }
    return column;
  }

  private int slot(int period, int start) {
    return switch (effect) {
      case CONSTANT -> 0;
      case EXPOSURE -> period - start;
      case CALENDAR -> period - firstPeriod;
    };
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
    int level = periodColumn[period - firstPeriod];
    int part = binColumn[(period - firstPeriod) * regressors.bins() + bin];
    int treatment = treated ? effectColumn[slot(period, start)] : 0;
    // Column 0 is the intercept, so "no column" can point there.
    out[0] = 1;
    out[level] = 1;
    out[part] = 1;
    out[treatment] = 1;
    if (treated) {
      out[outcome - 1] = 1;
    }
    return Math.max(Math.max(outcome + varying(), treatment + 1), Math.max(level, part) + 1);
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
