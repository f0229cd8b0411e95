package org.ctwedge.internal.truth;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.support.Handles;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;

/**
 * A scenario as numbers. Clusters count from 0 and periods from 1, but arrays by period from 0.
 *
 * <p>A person's <em>predictor</em> is link(baseline · exposure) + trend + effect. {@link
 * TrueVarianceModel} turns predictors into means, variances and covariances.
 *
 * @param size the people in each cluster-period; 0 where it is not observed
 * @param start each cluster's first treated period, or {@link Rows#NEVER}
 * @param effect each cluster-period's effect, before its subgroups add theirs
 * @param offset the log of each person's exposure
 * @param churn NaN unless the trial follows a cohort
 */
public record DataGeneratingModel(
    int[][] size,
    boolean[][] treated,
    int[] start,
    Effect kind,
    double[][] effect,
    Secular trend,
    TrueVarianceModel scatter,
    double offset,
    double churn,
    TrueSubgroups groups,
    TrueSelection selection) {

  /** Enough to average a trend that has three waves a period. */
  private static final int POINTS = 24;

  /** Enough to find its extremes. */
  static final int FINE = 200;

  /** The secular trend. */
  public interface Secular {
    /** Adds it to some rows of one period. */
    void add(double[] time, int from, int to, int period, double[] y);
  }

  public static DataGeneratingModel of(Handle<DataGeneratingModel> values) {
    return Handles.open(values);
  }

  public DataGeneratingModel with(TrueSelection value) {
    return new DataGeneratingModel(
        size, treated, start, kind, effect, trend, scatter, offset, churn, groups, value);
  }

  public int clusters() {
    return size.length;
  }

  public int periods() {
    return size[0].length;
  }

  public Family family() {
    return scatter.origin().family();
  }

  public Link link() {
    return scatter.origin().link();
  }

  public Covariance covariance() {
    return scatter.covariance();
  }

  /** Whether the correlation depends on people's own times. */
  public boolean continuous() {
    return scatter.origin().correlation().continuous();
  }

  public boolean cohort() {
    return !Double.isNaN(churn);
  }

  /** How many of a cluster-period's people belong to the cohort: always its first members. */
  public int stayers(int cluster, int period) {
    int people = size[cluster][period - 1];
    return cohort() ? people - (int) Math.round(churn * people) : 0;
  }

  /** The size of a cluster's cohort. */
  public int members(int cluster) {
    return IntStream.rangeClosed(1, periods()).map(j -> stayers(cluster, j)).max().orElse(0);
  }

  /** Whether anyone is seen twice. */
  public boolean repeats() {
    return IntStream.range(0, clusters())
        .anyMatch(
            i -> IntStream.rangeClosed(1, periods()).filter(j -> stayers(i, j) > 0).count() > 1);
  }

  /** The predictor under control where the trend is 0. */
  public double intercept() {
    return link().of(scatter.origin().mean());
  }

  /** The effect on someone in a group; 0 under control. */
  public double effect(int cluster, int period, int group) {
    return treated[cluster][period - 1] ? effect[cluster][period - 1] + groups.effects()[group] : 0;
  }

  /** All that a group's mean predictor adds to {@link #control}: its effect, and any selection. */
  public double departure(int cluster, int period, int group) {
    return effect(cluster, period, group) + selected(cluster, period);
  }

  /** What its size and its extra participants add to a cluster-period's mean predictor. */
  public double selected(int cluster, int period) {
    boolean on = treated[cluster][period - 1];
    return selection.bySize(cluster, on) + selection.extraShare(on) * selection.extraDifference();
  }

  /** The predictors under control at evenly spaced times in a period. */
  public double[] control(int period, int points) {
    double[] time = new double[points];
    Arrays.setAll(time, k -> period - 1 + (k + 0.5) / points);
    double[] predictor = new double[points];
    Arrays.fill(predictor, intercept());
    trend.add(time, 0, points, period, predictor);
    return predictor;
  }

  /** The same at enough times to average over, or at one if they are all alike. */
  public double[] control(int period) {
    return Arrays.stream(control(period, POINTS)).distinct().limit(2).count() == 1
        ? control(period, 1)
        : control(period, POINTS);
  }

  /** The least and the greatest predictor of each cluster-period and group that has people. */
  public DoubleSummaryStatistics predictorRange() {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (int j = 1; j <= periods(); j++) {
      DoubleSummaryStatistics control = Arrays.stream(control(j, FINE)).summaryStatistics();
      for (int i = 0; i < clusters(); i++) {
        for (int g = 0; g < groups.count(); g++) {
          if (size[i][j - 1] > 0 && groups.share(i, g) > 0) {
            for (boolean extra : new boolean[] {false, true}) {
              double own = departure(i, j, g) + selection.aboutMean(treated[i][j - 1], extra);
              range.accept(control.getMin() + own);
              range.accept(control.getMax() + own);
            }
          }
        }
      }
    }
    return range;
  }

  /** The mean outcome in a cluster-period, if people arrive evenly. */
  public double cellMean(int cluster, int period) {
    double[] control = control(period);
    boolean on = treated[cluster][period - 1];
    double extra = selection.extraShare(on);
    double sum = 0;
    for (int g = 0; g < groups.count(); g++) {
      for (double predictor : control) {
        double own = predictor + departure(cluster, period, g);
        double mean = scatter.mean(own + selection.aboutMean(on, false), on);
        if (extra > 0) {
          mean += extra * (scatter.mean(own + selection.aboutMean(on, true), on) - mean);
        }
        sum += groups.share(cluster, g) * mean;
      }
    }
    return sum / control.length;
  }

  /** Each row's predictor. Rows without times get the trend's average over their period. */
  public double[] predictors(Rows rows) {
    double[] predictor = new double[rows.size()];
    double[] time = rows.time();
    Rows.Covariate subgroup = rows.subgroup();
    double[] level = new double[periods()];
    Arrays.setAll(
        level,
        j -> time == null ? Arrays.stream(control(j + 1)).average().orElseThrow() : intercept());
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int period = rows.period()[s];
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          int group = subgroup == null ? 0 : (int) subgroup.values()[row];
          predictor[row] = level[period - 1] + departure(i, period, group);
        }
        if (time != null) {
          trend.add(time, rows.spellRow()[s], rows.spellRow()[s + 1], period, predictor);
        }
      }
    }
    return predictor;
  }
}
