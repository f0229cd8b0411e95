package org.ctwedge.search.internal.surrogate;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.search.internal.space.ClusterSchedule;

/**
 * The information about the effect, kept up to date as rows change, by Sherman and Morrison's
 * formula. For a right linear model in discrete time it is the exact inverse variance; otherwise it
 * is a surrogate that only steers the search.
 */
public final class RankOneInformation {
  /** The most clusters that one move may change. */
  public static final int MOST_CHANGES = 2;

  /** A ridge on B, as a share of a cell's weight, lets the search pass through empty periods. */
  private static final double RIDGE = 1e-7;

  /** The variance is at least that of the working model over this. */
  private static final int MOST_SANDWICH_GAIN = 1000;

  /** An estimate that is biased to 0 or beyond still counts for this share of the effect. */
  private static final double LEAST_EFFECT_SHARE = 1e-3;

  /** B is inverted afresh after so many updates, and so many more for each of its columns. */
  private static final int UPDATES_AN_INVERSION = 100;

  private static final int UPDATES_A_COLUMN = 4;

  /** In counting work, a product with B⁻¹ is taken to meet at most this many nonzero entries. */
  private static final int MOST_NONZERO = 30;

  private final SurrogateModel model;
  private final ScheduleChangeUpdate exchange;
  private final int width;
  private final double[] contrast;
  private final double[][] bread;
  private final double[][] inverse;

  /** The meat is this plus its transpose. */
  private final double[][] halfMeat;

  private final double[] score;
  private final RankOneUpdates pending;

  /** B⁻¹c, as it is and as it would be. */
  private final double[] direction;

  private final double[] proposed;
  private int sinceInverted;

  public RankOneInformation(SurrogateModel model, ClusterSchedule[] rows) {
    this.model = model;
    exchange = new ScheduleChangeUpdate(model, rows.length);
    width = model.columns.width;
    contrast = model.columns.contrast;
    bread = new double[width][width];
    inverse = new double[width][width];
    halfMeat = new double[model.misspecified ? width : 0][width];
    score = new double[width];
    pending = new RankOneUpdates(width);
    direction = new double[width];
    proposed = new double[width];
    double weight =
        Math.pow(model.scale[0][0], 2)
            / (1.0 / model.space.largest()
                + model.working.shared()[0][0]
                    * (model.working.latent() ? Math.pow(model.scale[0][0], 2) : 1));
    for (int c = 0; c < width; c++) {
      bread[c][c] = RIDGE * weight;
    }
    ClusterSchedule empty = new ClusterSchedule(new byte[model.space.periods]);
    for (int i = 0; i < rows.length; i++) {
      begin();
      change(i, empty, rows[i]);
      accumulate();
    }
    invert();
    begin();
  }

  public long work() {
    return exchange.work;
  }

  public void begin() {
    exchange.begin();
  }

  public void change(int cluster, ClusterSchedule old, ClusterSchedule next) {
    exchange.change(cluster, old, next);
  }

  /** With the changes since {@link #begin}; 0 if rounding has spoilt it. */
  public double information() {
    RankOneUpdates terms = exchange.bread;
    pending.clear();
    System.arraycopy(direction, 0, proposed, 0, width);
    // Last first, so that a cluster's new nodes are in B before its old ones leave.
    for (int k = terms.count() - 1; k >= 0; k--) {
      double[] u = pending.next(0, width);
      pending.times(inverse, 0, terms.vector(k), u, 0, width);
      double divisor = -terms.divisor(k) - RankOneUpdates.dot(u, terms.vector(k), 0, width);
      pending.push(divisor);
      RankOneUpdates.add(
          proposed, RankOneUpdates.dot(u, contrast, 0, width) / divisor, u, 0, width);
      exchange.work +=
          (width + ScheduleChangeUpdate.LOOP_WORK) * (Math.min(width, MOST_NONZERO) / 3 + k + 3);
    }
    double variance =
        model.misspecified ? sandwich() : RankOneUpdates.dot(proposed, contrast, 0, width);
    double least = RankOneUpdates.dot(proposed, contrast, 0, width);
    // A sandwich is blind to what cannot be estimated, which the ridge shows in B⁻¹.
    variance = Math.max(variance, least / MOST_SANDWICH_GAIN);
    double share = 1;
    if (!Double.isNaN(model.targetEffect)) {
      double expected =
          RankOneUpdates.dot(proposed, score, 0, width)
              + RankOneUpdates.dot(proposed, exchange.score, 0, width);
      share =
          Math.max(
              LEAST_EFFECT_SHARE,
              Math.min(1, (expected - model.nullValue) / (model.targetEffect - model.nullValue)));
    }
    return least > 0 ? share * share / variance : 0;
  }

  private double sandwich() {
    double half = 0;
    for (int c = 0; c < width; c++) {
      half += proposed[c] * RankOneUpdates.dot(halfMeat[c], proposed, 0, width);
    }
    for (int k = 0; k < exchange.meat.count(); k++) {
      half +=
          RankOneUpdates.dot(exchange.bread.vector(k), proposed, 0, width)
              * RankOneUpdates.dot(exchange.meat.vector(k), proposed, 0, width)
              / exchange.meat.divisor(k);
    }
    exchange.work += (long) width * width;
    return 2 * half;
  }

  /** Keeps the changes whose information was last asked for. */
  public void commit() {
    accumulate();
    sinceInverted += pending.count();
    exchange.work += (long) pending.count() * width * (width + ScheduleChangeUpdate.LOOP_WORK) / 2;
    // Rounding builds up in B⁻¹ but not in B.
    if (sinceInverted > UPDATES_AN_INVERSION + UPDATES_A_COLUMN * width) {
      invert();
    } else {
      pending.apply(inverse, 0, pending.count(), 0, width);
      System.arraycopy(proposed, 0, direction, 0, width);
    }
  }

  private void accumulate() {
    exchange.commit();
    exchange.bread.apply(bread, 0, exchange.bread.count(), 0, width);
    for (int k = 0; k < exchange.meat.count(); k++) {
      double[] e = exchange.bread.vector(k);
      for (int c = 0; c < width; c++) {
        RankOneUpdates.add(
            halfMeat[c], e[c] / exchange.meat.divisor(k), exchange.meat.vector(k), 0, width);
      }
    }
    RankOneUpdates.add(score, 1, exchange.score, 0, width);
  }

  private void invert() {
    double[] factor = new double[width * width];
    for (int c = 0; c < width; c++) {
      System.arraycopy(bread[c], 0, factor, c * width, width);
    }
    Cholesky.factor(factor, width, new double[width]);
    for (int c = 0; c < width; c++) {
      Arrays.fill(inverse[c], 0);
      inverse[c][c] = 1;
      Cholesky.solve(factor, width, inverse[c]);
      direction[c] = RankOneUpdates.dot(inverse[c], contrast, 0, width);
    }
    exchange.work += (long) width * width * width;
    sinceInverted = 0;
  }
}
