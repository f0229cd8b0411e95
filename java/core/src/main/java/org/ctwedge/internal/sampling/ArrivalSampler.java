package org.ctwedge.internal.sampling;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Draws the positions of one cluster-period's people, from 0 to 1, already in order. */
public final class ArrivalSampler {
  /** How arrivals spread over a period: as uniform, normal or exponential draws do. */
  public enum Shape {
    UNIFORM,
    BELL,
    EARLY
  }

  // Sorting normal draws is quickest with about four buckets for each, over ±2.5 standard
  // deviations,
  // or over ±5 in a cell so large that the tails would crowd the end buckets.
  private static final int BUCKETS_PER_DRAW = 4;
  private static final int MANY_BUCKETS = 10_000;
  private static final double SPAN = 5;

  /** One person has no minimum and maximum, and so is one of a notional cell of this size. */
  private static final int NOTIONAL_CELL = 50;

  private final UniformRandomProvider random;
  private final ZigguratSampler.NormalizedGaussian normal;
  private final ZigguratSampler.Exponential exponential;

  /** Room for sorting, kept from cell to cell. */
  private double[] draws = {};

  private int[] bucket = {};
  private int[] next = {};

  public ArrivalSampler(UniformRandomProvider random, ZigguratSampler.NormalizedGaussian normal) {
    this.random = random;
    this.normal = normal;
    exponential = ZigguratSampler.Exponential.of(random);
  }

  /** One of the three plain shapes, each as likely. */
  public Shape anyShape() {
    int draw = random.nextInt(3);
    return draw == 0 ? Shape.UNIFORM : draw == 1 ? Shape.BELL : Shape.EARLY;
  }

  public void draw(Shape shape, double[] out, int from, int to) {
    if (shape == Shape.UNIFORM) {
      // Partial sums of exponentials, over their total with one more, are sorted uniforms.
      double sum = 0;
      for (int k = from; k < to; k++) {
        sum += exponential.sample();
        out[k] = sum;
      }
      rescale(out, from, to, 0, sum + exponential.sample());
      return;
    }
    if (to - from == 1) {
      double[] cell = new double[NOTIONAL_CELL];
      draw(shape, cell, 0, cell.length);
      out[from] = cell[random.nextInt(cell.length)];
      return;
    }
    if (shape == Shape.EARLY) {
      // The gaps between sorted exponentials are exponentials over the number still to come.
      out[from] = 0;
      for (int k = from + 1; k < to; k++) {
        out[k] = out[k - 1] + exponential.sample() / (to - k);
      }
    } else {
      drawSortedNormals(out, from, to);
    }
    rescale(out, from, to, out[from], out[to - 1]);
  }

  /** Deals the draws into buckets that hold about one each, and finishes by insertion. */
  private void drawSortedNormals(double[] out, int from, int to) {
    int count = to - from;
    int buckets = BUCKETS_PER_DRAW * count;
    if (draws.length < count) {
      draws = new double[count];
      bucket = new int[count];
      next = new int[buckets + 1];
    }
    Arrays.fill(next, 0, buckets + 1, 0);
    for (int k = 0; k < count; k++) {
      draws[k] = normal.sample();
    }
    double scale = buckets / (buckets > MANY_BUCKETS ? 2 * SPAN : SPAN);
    for (int k = 0; k < count; k++) {
      bucket[k] = Math.max(0, Math.min(buckets - 1, (int) (draws[k] * scale + 0.5 * buckets)));
      next[bucket[k] + 1]++;
    }
    for (int b = 0, place = from; b < buckets; b++) {
      place += next[b];
      next[b] = place;
    }
    for (int k = 0; k < count; k++) {
      out[next[bucket[k]]++] = draws[k];
    }
    for (int k = from + 1; k < to; k++) {
      double draw = out[k];
      int place = k;
      for (; place > from && out[place - 1] > draw; place--) {
        out[place] = out[place - 1];
      }
      out[place] = draw;
    }
  }

  public void resample(double[] pool, double[] out, int from, int to) {
    for (int k = from; k < to; k++) {
      out[k] = pool[random.nextInt(pool.length)];
    }
    Arrays.sort(out, from, to);
  }

  private static void rescale(double[] out, int from, int to, double low, double high) {
    for (int k = from; k < to; k++) {
      out[k] = (out[k] - low) / (high - low);
    }
  }
}
