package org.ctwedge.internal.likelihood.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.mean.ColumnLayout.Role;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * Least squares with the trend first, then the effects, then the covariates, which shows the
 * columns that repeat earlier ones. They are dropped only where that leaves the effect's meaning
 * alone.
 */
public final class AliasedColumns {
  private static final double TOLERANCE = 1e-11;
  private static final double INVOLVED = 1e-6;

  private final ColumnLayout layout;
  private final int[] order;
  private final double[] factor;
  private final double total;
  private final boolean[] dropped;
  private final List<Note> notes = new ArrayList<>();

  /** Without a model, any column may go, and the caller judges what is left. */
  public AliasedColumns(ColumnLayout layout, double[] crossProducts, @Nullable Model model) {
    this.layout = layout;
    int[] x =
        layout.columns(Role.INTERCEPT, Role.TREND, Role.EFFECT, Role.DIFFERENCE, Role.COVARIATE);
    levelsFirst(x);
    int size = x.length + 1;
    order = Arrays.copyOf(x, size);
    order[x.length] = layout.outcome();
    factor = new double[size * size];
    Vectors.select(crossProducts, layout.width(), order, factor);
    total = factor[size * size - 1];
    Cholesky.factor(factor, size, Cholesky.floors(factor, size, TOLERANCE));
    dropped = new boolean[layout.width()];
    int effects = 0;
    for (int k = 0; k < x.length; k++) {
      if (Cholesky.skipped(factor, size, k)) {
        dropped[x[k]] = true;
        if (model != null) {
          explain(k, model);
        }
      } else if (layout.role(x[k]) == Role.EFFECT) {
        effects++;
      }
    }
    if (effects == 0 && model != null && layout.columns(Role.EFFECT).length > 0) {
      throw confounded("effect", model);
    }
  }

  /** A slope that repeats its period's level should go, and not the level. */
  private void levelsFirst(int[] x) {
    int end = layout.columns(Role.INTERCEPT, Role.TREND).length;
    int[] trend = Arrays.copyOf(x, end);
    int smooth = 0;
    while (smooth + 1 < end && trend[smooth + 1] < layout.outcome() + layout.varying()) {
      smooth++;
    }
    System.arraycopy(trend, 1 + smooth, x, 1, end - 1 - smooth);
    System.arraycopy(trend, 1, x, end - smooth, smooth);
  }

  private void explain(int position, Model model) {
    int column = order[position];
    if (layout.role(column) != Role.DIFFERENCE) {
      // A subgroup or stratum need not be seen in every period, and its trend's columns are then
      // empty.
      boolean empty =
          layout.role(column) == Role.TREND
              && (!layout.subgroups().isEmpty() || layout.trendStrata() != null)
              && column < layout.outcome() + layout.varying();
      if (layout.clusterLevel(column)) {
        requireComparison(position, model);
      } else if (!empty) {
        notes.add(describe(position, model));
      }
      return;
    }
    int[] base = layout.columns(Role.EFFECT);
    int index = Arrays.binarySearch(layout.columns(Role.DIFFERENCE), column);
    if (!dropped[base[index % base.length]]) {
      throw new InputException(
          "The design cannot estimate '"
              + layout.name(column)
              + "': in subgroup '"
              + layout.subgroups().get(1 + index / base.length)
              + "' or '"
              + layout.subgroups().get(0)
              + "', too few treated and control participants were seen at the same time. Merge small subgroups, or use a constant effect, a simpler trend or a shared one.");
    }
  }

  /** A cluster's level may repeat its batch's, but it must not repeat the effect. */
  private void requireComparison(int position, Model model) {
    double[] on = Cholesky.regression(factor, order.length, position);
    if (involves(on, Role.EFFECT) || involves(on, Role.DIFFERENCE)) {
      throw new InputException(
          "With fixed cluster effects, the design cannot tell the effect '"
              + model.effectName()
              + "' apart from the clusters and the trend '"
              + model.trend()
              + "'. Use a constant effect or a simpler trend, or leave out 'cluster_effects'.");
    }
  }

  /**
   * For each dropped column that is among some, the combination of columns that is zero in every
   * row, by column. A contrast can be estimated only if it is at right angles to them all.
   */
  public List<double[]> repeats(IntPredicate among) {
    List<double[]> repeats = new ArrayList<>();
    for (int k = 0; k < order.length - 1; k++) {
      if (dropped[order[k]] && among.test(order[k])) {
        double[] on = Cholesky.regression(factor, order.length, k);
        double[] byColumn = new double[layout.width()];
        for (int m = 0; m < k; m++) {
          byColumn[order[m]] = on[m];
        }
        byColumn[order[k]] = -1;
        repeats.add(byColumn);
      }
    }
    return repeats;
  }

  public static boolean estimable(double[] byColumn, List<double[]> repeats) {
    return repeats.stream().allMatch(repeat -> Math.abs(Vectors.dot(byColumn, repeat)) <= INVOLVED);
  }

  private Note describe(int position, Model model) {
    String name = layout.name(order[position]);
    Role role = layout.role(order[position]);
    if (role == Role.TREND) {
      return Note.info(
              "trend_term_dropped",
              Subject.MODEL,
              "'" + name + "' is dropped from the trend, since its other terms imply it.")
          .forReader();
    }
    double[] on = Cholesky.regression(factor, order.length, position);
    if (role == Role.EFFECT) {
      if (model.effect() != Effect.CALENDAR || involves(on, Role.EFFECT)) {
        throw confounded(name, model);
      }
      return Note.info(
              "effect_not_estimable",
              Subject.MODEL,
              "'"
                  + name
                  + "' cannot be estimated, since that period has no controls. The average"
                  + " leaves it out.")
          .forReader();
    }
    if ((involves(on, Role.EFFECT) || involves(on, Role.DIFFERENCE))
        && involves(on, Role.COVARIATE)) {
      throw new InputException(
          "The covariates, up to '"
              + name
              + "', together tell who is treated, so the effect cannot"
              + " be told apart from them. Remove one of them.");
    }
    return Note.warn(
            "covariate_dropped",
            Subject.MODEL,
            "The covariate '"
                + name
                + "' is dropped, since it is constant or repeats other columns.")
        .forReader();
  }

  private boolean involves(double[] coefficients, Role role) {
    for (int k = 0; k < order.length; k++) {
      if (layout.role(order[k]) == role && Math.abs(coefficients[k]) > INVOLVED) {
        return true;
      }
    }
    return false;
  }

  private InputException confounded(String term, Model model) {
    if (layout.trendStrata() != null) {
      return new InputException(
          "The design cannot tell '"
              + term
              + "' apart from the separate trends of '"
              + layout.trendStrata()
              + "': within each of its levels, too few treated and control participants were seen at the same time. Leave out 'trend_by', or use a constant effect or a simpler trend.");
    }
    return new InputException(
        "The design cannot tell '"
            + term
            + "' apart from the trend '"
            + model.trend()
            + "': too few"
            + " treated and control participants were seen at the same time. Use a constant effect or a"
            + " simpler trend, or a design in which clusters switch at different times.");
  }

  /** The columns that stay, in the order in which they are reported. */
  public int[] kept() {
    int[] columns =
        layout.columns(Role.INTERCEPT, Role.EFFECT, Role.DIFFERENCE, Role.TREND, Role.COVARIATE);
    int count = 0;
    for (int column : columns) {
      if (!dropped[column]) {
        columns[count++] = column;
      }
    }
    return Arrays.copyOf(columns, count);
  }

  /** The share of y's sum of squares that X leaves. */
  public double unexplained() {
    double root = factor[factor.length - 1];
    return root * root / total;
  }

  /** The least squares coefficients of the columns that stay. */
  public double[] coefficients() {
    double[] byPosition = Cholesky.regression(factor, order.length, order.length - 1);
    double[] byColumn = new double[layout.width()];
    for (int k = 0; k < order.length; k++) {
      byColumn[order[k]] = byPosition[k];
    }
    return Arrays.stream(kept()).mapToDouble(column -> byColumn[column]).toArray();
  }

  public List<Note> notes() {
    return notes;
  }
}
