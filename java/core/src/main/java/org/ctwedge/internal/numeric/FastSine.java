package org.ctwedge.internal.numeric;

/**
 * sin 6πt, the wave in the paper's continuous trend, for many times at once. Whole turns come off
 * exactly, and the Taylor series is then exact to rounding. It runs once a person, so each step is
 * a short loop that the compiler runs in vector lanes.
 */
public final class FastSine {
  private static final int WINDOW = 512;

  /** The series over x, less x² times another: each by powers of x⁴, the highest first. */
  private static final double[] EVEN = {
    1.0 / 355_687_428_096_000L, 1.0 / 6_227_020_800L, 1.0 / 362_880, 1.0 / 120, 1
  };

  private static final double[] ODD = {
    1 / 1.21645100408832e17, 1.0 / 1_307_674_368_000L, 1.0 / 39_916_800, 1.0 / 5040, 1.0 / 6
  };

  private final double[] time;
  private final double[] x;
  private final double[] fourth;
  private final double[] even;
  private final double[] odd;

  private FastSine(int size) {
    time = new double[size];
    x = new double[size];
    fourth = new double[size];
    even = new double[size];
    odd = new double[size];
  }

  /** Adds (bend·t² + sin 6πt)·scale to some rows. */
  public static void add(double[] time, int from, int to, double bend, double scale, double[] y) {
    FastSine wave = new FastSine(Math.min(WINDOW, to - from));
    for (int first = from; first < to; first += WINDOW) {
      int size = Math.min(WINDOW, to - first);
      System.arraycopy(time, first, wave.time, 0, size);
      reduce(wave.time, wave.x, wave.fourth);
      series(EVEN, wave.fourth, wave.even);
      series(ODD, wave.fourth, wave.odd);
      join(wave.x, wave.even, wave.odd);
      sign(wave.time, wave.x);
      System.arraycopy(y, first, wave.odd, 0, size);
      total(wave.time, wave.x, wave.even, bend, scale, wave.odd);
      System.arraycopy(wave.odd, 0, y, first, size);
    }
  }

  private static void reduce(double[] time, double[] x, double[] fourth) {
    for (int k = 0; k < x.length; k++) {
      double angle = Math.PI * (6 * time[k] - Math.rint(6 * time[k]));
      x[k] = angle;
      fourth[k] = angle * angle * (angle * angle);
    }
  }

  private static void series(double[] terms, double[] power, double[] sum) {
    double a = terms[0];
    double b = terms[1];
    double c = terms[2];
    double d = terms[3];
    double e = terms[4];
    for (int k = 0; k < sum.length; k++) {
      double p = power[k];
      sum[k] = e + p * (d + p * (c + p * (b + p * a)));
    }
  }

  private static void join(double[] x, double[] even, double[] odd) {
    for (int k = 0; k < x.length; k++) {
      even[k] -= x[k] * x[k] * odd[k];
    }
  }

  /** After an odd number of half turns the wave is upside down. */
  private static void sign(double[] time, double[] x) {
    for (int k = 0; k < x.length; k++) {
      double turns = Math.rint(6 * time[k]) * 0.5;
      x[k] *= 1 - 4 * Math.abs(turns - Math.rint(turns));
    }
  }

  private static void total(
      double[] time, double[] x, double[] series, double bend, double scale, double[] y) {
    for (int k = 0; k < y.length; k++) {
      y[k] += scale * (bend * time[k] * time[k] + x[k] * series[k]);
    }
  }
}
