package org.ctwedge.search.internal.surrogate;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.mean.Regressor;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.search.internal.space.DesignSpace;
import org.ctwedge.search.internal.space.EstimandConstraint;

/**
 * The surrogate's mean model. Its rows are <em>nodes</em>: cells or, where times within a period
 * matter, equal parts of cells. The trend's columns come first, and then the effects'.
 */
public final class SurrogateMeanModel {
  /** Cells are split only while a cluster has no more nodes than this. */
  private static final int MOST_NODES = 64;

  /** The parts of a cell under continuous-time decay. */
  private static final int CONTINUOUS_PARTS = 4;

  /** The nodes in a period. */
  public final int parts;

  public final int width;

  /** The nodes of a cluster that is always open, each as a row with its time. */
  final Rows nodes;

  /** The effect under study, as a contrast of the columns. */
  final double[] contrast;

  private final Effect effect;
  private final int trendWidth;

  /** By node; empty under period indicators. */
  private final double[][] curve;

  /** By exposure time from 1; empty unless the effect is a spline. */
  private final double[][] spline;

  public SurrogateMeanModel(DesignSpace space, EstimandConstraint estimand, Model model) {
    effect = model.effect();
    parts = parts(space, model);
    nodes = oneCluster(space.periods, parts, space.largest());
    curve = curve(nodes, model.trend());
    trendWidth = curve.length == 0 ? space.periods : curve[0].length;
    spline = spline(estimand.longest, model.exposureDf());
    int effects =
        switch (effect) {
          case CONSTANT -> 1;
          case EXPOSURE -> spline.length == 0 ? estimand.longest : spline[0].length;
          case CALENDAR -> space.periods;
        };
    width = trendWidth + effects;
    contrast = new double[width];
    int terms = 0;
    for (int j = 0; j < space.periods; j++) {
      if (effect == Effect.CONSTANT
          || (effect == Effect.EXPOSURE ? estimand.exposures[j + 1] : estimand.periods[j])) {
        addEffect(j, j + 1, 1, contrast);
        terms++;
      }
    }
    for (int c = 0; c < width; c++) {
      contrast[c] /= terms;
    }
  }

  private static int parts(DesignSpace space, Model model) {
    boolean continuous =
        model.correlation().continuous() || space.scenario.variation().correlation().continuous();
    Trend trend = model.trend();
    boolean smooth = !trend.hasPeriodIndicators() && trend.kind() != Trend.Kind.NONE;
    int wanted = continuous ? CONTINUOUS_PARTS : smooth ? 2 + trend.size() / space.periods : 1;
    return Math.max(1, Math.min(Math.min(wanted, space.largest()), MOST_NODES / space.periods));
  }

  /** The parts' times have the mean and the variance of evenly spaced participants'. */
  static Rows oneCluster(int periods, int parts, int people) {
    double stretch =
        parts == 1 ? 0 : Math.sqrt((1 - Math.pow(people, -2)) / (1 - Math.pow(parts, -2)));
    double[] time = new double[periods * parts];
    Arrays.setAll(
        time, a -> Math.floorDiv(a, parts) + 0.5 + stretch * ((a % parts + 0.5) / parts - 0.5));
    int[] spellRow = new int[periods + 1];
    Arrays.setAll(spellRow, j -> j * parts);
    int[] period = new int[periods];
    Arrays.setAll(period, j -> j + 1);
    return new Rows(
        new int[] {0, periods},
        spellRow,
        period,
        new boolean[periods],
        new int[] {Rows.NEVER},
        time,
        null,
        null,
        null,
        List.of());
  }

  /** Slopes and bins within periods tell little of the effect, so indicators stand for them. */
  private static double[][] curve(Rows nodes, Trend trend) {
    if (trend.hasPeriodIndicators()) {
      return new double[0][];
    }
    List<Regressor> regressors;
    try {
      regressors = Regressors.of(nodes, Model.of(Correlation.EXCH).with(trend)).columns();
    } catch (InputException asFlexibleAsIndicators) {
      return new double[0][];
    }
    double[][] curve = new double[nodes.size()][regressors.size() + 1];
    for (int a = 0; a < curve.length; a++) {
      int node = a;
      Arrays.setAll(curve[a], c -> c == 0 ? 1 : regressors.get(c - 1).at(node, 0));
    }
    return curve;
  }

  private static double[][] spline(int longest, int df) {
    return df == 0 || df + 1 >= longest
        ? new double[0][]
        : curve(oneCluster(longest, 1, 1), new Trend(Trend.Kind.SPLINE, df));
  }

  /** Adds a multiple of a node's row. */
  public void add(int node, int exposure, double multiple, double[] out) {
    if (curve.length == 0) {
      out[node / parts] += multiple;
    } else {
      RankOneUpdates.add(out, multiple, curve[node], 0, trendWidth);
    }
    if (exposure > 0) {
      addEffect(node / parts, exposure, multiple, out);
    }
  }

  private void addEffect(int period, int exposure, double multiple, double[] out) {
    if (spline.length > 0) {
      for (int c = 0; c < spline[0].length; c++) {
        out[trendWidth + c] += multiple * spline[exposure - 1][c];
      }
    } else {
      int slot = effect == Effect.CONSTANT ? 0 : effect == Effect.EXPOSURE ? exposure - 1 : period;
      out[trendWidth + slot] += multiple;
    }
  }
}
