package org.ctwedge.search;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Cholesky;

/**
 * The information about the effect, kept up to date as rows change, by Sherman and Morrison's
 * formula. For a right linear model in discrete time it is the exact inverse variance; otherwise it
 * only guides the search.
 */
final class Guide {
  /** A ridge on B, as a share of a cell's weight, lets the search pass through empty periods. */
  private static final double RIDGE = 1e-7;

  private final Nodes nodes;
  private final Exchange exchange;
  private final int width;
  private final double[] contrast;
  private final double[][] bread;
  private final double[][] inverse;

  /** The meat is this plus its transpose. */
  private final double[][] halfMeat;

  private final double[] score;
  private final Updates pending;

  /** B⁻¹c, as it is and as it would be. */
  private final double[] direction;

  private final double[] proposed;
  private int sinceInverted;

  Guide(Nodes nodes, Schedule[] rows) {
    this.nodes = nodes;
    exchange = new Exchange(nodes, rows.length);
    width = nodes.columns.width;
    contrast = nodes.columns.contrast;
    bread = new double[width][width];
    inverse = new double[width][width];
    halfMeat = new double[nodes.wrong ? width : 0][width];
    score = new double[width];
    pending = new Updates(width);
    direction = new double[width];
    proposed = new double[width];
    double weight =
        Math.pow(nodes.scale[0][0], 2)
            / (1.0 / nodes.frame.largest()
                + nodes.working.shared()[0][0]
                    * (nodes.working.latent() ? Math.pow(nodes.scale[0][0], 2) : 1));
    for (int c = 0; c < width; c++) {
      bread[c][c] = RIDGE * weight;
    }
    Schedule empty = new Schedule(new byte[nodes.frame.periods]);
    for (int i = 0; i < rows.length; i++) {
      begin();
      change(i, empty, rows[i]);
      accumulate();
    }
    invert();
    begin();
  }

  long work() {
    return exchange.work;
  }

  void begin() {
    exchange.begin();
  }

  void change(int cluster, Schedule old, Schedule next) {
    exchange.change(cluster, old, next);
  }

  /** With the changes since {@link #begin}; 0 if rounding has spoilt it. */
  double information() {
    Updates terms = exchange.bread;
    pending.clear();
    System.arraycopy(direction, 0, proposed, 0, width);
    // Last first, so that a cluster's new nodes are in B before its old ones leave.
    for (int k = terms.count() - 1; k >= 0; k--) {
      double[] u = pending.next(0, width);
      pending.times(inverse, 0, terms.vector(k), u, 0, width);
      double divisor = -terms.divisor(k) - Updates.dot(u, terms.vector(k), 0, width);
      pending.push(divisor);
      Updates.add(proposed, Updates.dot(u, contrast, 0, width) / divisor, u, 0, width);
      exchange.work += (width + 20L) * (Math.min(width, 30) / 3 + k + 3);
    }
    double variance = nodes.wrong ? sandwich() : Updates.dot(proposed, contrast, 0, width);
    double least = Updates.dot(proposed, contrast, 0, width);
    // A sandwich is blind to what cannot be estimated, which the ridge shows in B⁻¹.
    variance = Math.max(variance, least / 1000);
    double share = 1;
    if (!Double.isNaN(nodes.aim)) {
      double expected =
          Updates.dot(proposed, score, 0, width) + Updates.dot(proposed, exchange.score, 0, width);
      share = Math.max(1e-3, Math.min(1, expected / nodes.aim));
    }
    return least > 0 ? share * share / variance : 0;
  }

  private double sandwich() {
    double half = 0;
    for (int c = 0; c < width; c++) {
      half += proposed[c] * Updates.dot(halfMeat[c], proposed, 0, width);
    }
    for (int k = 0; k < exchange.meat.count(); k++) {
      half +=
          Updates.dot(exchange.bread.vector(k), proposed, 0, width)
              * Updates.dot(exchange.meat.vector(k), proposed, 0, width)
              / exchange.meat.divisor(k);
    }
    exchange.work += (long) width * width;
    return 2 * half;
  }

  /** Keeps the changes whose information was last asked for. */
  void commit() {
    accumulate();
    sinceInverted += pending.count();
    exchange.work += (long) pending.count() * width * (width + 20) / 2;
    // Rounding builds up in B⁻¹ but not in B.
    if (sinceInverted > 100 + 4 * width) {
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
        Updates.add(
            halfMeat[c], e[c] / exchange.meat.divisor(k), exchange.meat.vector(k), 0, width);
      }
    }
    Updates.add(score, 1, exchange.score, 0, width);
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
      direction[c] = Updates.dot(inverse[c], contrast, 0, width);
    }
    exchange.work += (long) width * width * width;
    sinceInverted = 0;
  }
}
