package org.ctwedge.internal.likelihood.filter;

import java.util.Arrays;
import org.ctwedge.internal.likelihood.reduction.VectorisedCellBatch;
import org.ctwedge.internal.numeric.ExponentialDecay;
import org.ctwedge.internal.numeric.KalmanStep;
import org.ctwedge.internal.structure.Covariance;

/**
 * The recursion of {@link KalmanFilter} within runs, each as if the process were known on entry, so
 * that P starts at 0 and no run waits for another. {@link SparseKalmanFilter} joins them.
 *
 * <p>Indicators are constant in a run, so few series need filtering: a constant 1, y and the run's
 * regressors, which are the <em>bases</em>, and α, the share of the entering value that each
 * innovation still holds. An instance is one thread's workspace, and its arrays are by lane.
 */
final class VectorisedRunFilter {
  /** Keeps α out of the subnormal numbers, which are slow. */
  private static final double TINY = 1e-100;

  /** Σ ee'/F over the bases, as a lower triangle row by row. */
  final double[][] products;

  /** Σ αe/F for each base, and Σ αα/F. */
  final double[][] withEntry;

  final double[] entry;

  /**
   * On leaving: a for each base, the share of the entering value in it, P, and the product of nF.
   */
  final double[][] state;

  final double[] carried;
  final double[] variance;
  final double[] determinant;

  /** The logarithm of any factors that were moved out of the determinant, lest it overflow. */
  final double[] logged;

  private final VectorisedCellBatch lanes;
  private final double[][] innovation;
  private final double[] phi;
  private final double[] kept;
  private final double[] weight;
  private final double[] alpha;

  VectorisedRunFilter(VectorisedCellBatch lanes) {
    this.lanes = lanes;
    int size = lanes.run().length;
    int bases = 1 + lanes.mean().length;
    products = new double[bases * (bases + 1) / 2][size];
    withEntry = new double[bases][size];
    state = new double[bases][size];
    innovation = new double[bases][size];
    entry = new double[size];
    carried = new double[size];
    variance = new double[size];
    determinant = new double[size];
    logged = new double[size];
    phi = new double[size];
    kept = new double[size];
    weight = new double[size];
    alpha = new double[size];
  }

  void run(Covariance covariance) {
    for (double[][] sums :
        new double[][][] {products, withEntry, state, {entry, variance, logged}}) {
      for (double[] sum : sums) {
        Arrays.fill(sum, 0);
      }
    }
    Arrays.fill(carried, 1);
    Arrays.fill(determinant, 1);
    double safe = 300 / Math.log1p(lanes.heaviest() * covariance.theta());
    int unlogged = 0;
    for (int k = 0; k < lanes.n().length; k++) {
      step(k, covariance);
      if (++unlogged >= safe) {
        Arrays.setAll(logged, lane -> logged[lane] + Math.log(determinant[lane]));
        Arrays.fill(determinant, 1);
        unlogged = 0;
      }
    }
  }

  private void step(int k, Covariance covariance) {
    double[] n = lanes.n()[k];
    int size = n.length;
    ExponentialDecay.losses(lanes.gap()[k], phi, size, covariance.lambda(), lanes.longestGap());
    predict(size, covariance.theta(), phi, variance);
    update(size, n, variance, kept, weight, determinant);
    constant(size, phi, kept, state[0], innovation[0], carried, alpha);
    addSquares(size, weight, alpha, innovation[0], entry, withEntry[0], products[0]);
    for (int base = 1; base < state.length; base++) {
      int row = base * (base + 1) / 2;
      series(size, lanes.mean()[base - 1][k], phi, kept, state[base], innovation[base]);
      addRow(
          size,
          weight,
          innovation[base],
          alpha,
          innovation[0],
          withEntry[base],
          products[row],
          products[row + base]);
      for (int other = 1; other < base; other++) {
        addProduct(size, weight, innovation[base], innovation[other], products[row + other]);
      }
    }
  }

  // Each loop is a method of its own, since the compiler vectorises only short ones.

  /** P ← φ²P + θ(1 − φ²). It is given 1 − φ, and leaves φ. */
  private static void predict(int size, double theta, double[] phi, double[] p) {
    for (int i = 0; i < size; i++) {
      double loss = phi[i];
      p[i] = KalmanStep.predict(p[i], theta, loss);
      phi[i] = 1 - loss;
    }
  }

  /** nF = 1 + nP, P ← P/(nF), and the weight 1/F. */
  private static void update(
      int size, double[] n, double[] p, double[] kept, double[] weight, double[] determinant) {
    for (int i = 0; i < size; i++) {
      double count = n[i];
      double prior = p[i];
      double nf = KalmanStep.inflation(count, prior);
      double own = 1 / nf;
      determinant[i] *= nf;
      kept[i] = own;
      p[i] = prior * own;
      weight[i] = count * own;
    }
  }

  /** The innovations of the constant and of the entering value. */
  private static void constant(
      int size,
      double[] phi,
      double[] kept,
      double[] a,
      double[] e,
      double[] carried,
      double[] alpha) {
    for (int i = 0; i < size; i++) {
      double decay = phi[i];
      double left = kept[i];
      double own = KalmanStep.innovation(1, decay, a[i]);
      double share = decay * carried[i] + TINY;
      e[i] = own;
      a[i] = KalmanStep.estimate(1, left, own);
      alpha[i] = share;
      carried[i] = left * share;
    }
  }

  /** e = m − φa, and a ← m − e/(nF). */
  private static void series(
      int size, double[] m, double[] phi, double[] kept, double[] a, double[] e) {
    for (int i = 0; i < size; i++) {
      double value = m[i];
      double own = KalmanStep.innovation(value, phi[i], a[i]);
      e[i] = own;
      a[i] = KalmanStep.estimate(value, kept[i], own);
    }
  }

  private static void addSquares(
      int size, double[] w, double[] x, double[] y, double[] xx, double[] xy, double[] yy) {
    for (int i = 0; i < size; i++) {
      double first = x[i];
      double second = y[i];
      double own = w[i];
      xx[i] += own * first * first;
      xy[i] += own * first * second;
      yy[i] += own * second * second;
    }
  }

  private static void addRow(
      int size,
      double[] w,
      double[] e,
      double[] x,
      double[] y,
      double[] ex,
      double[] ey,
      double[] ee) {
    for (int i = 0; i < size; i++) {
      double own = e[i];
      double weighted = w[i] * own;
      ex[i] += weighted * x[i];
      ey[i] += weighted * y[i];
      ee[i] += weighted * own;
    }
  }

  private static void addProduct(int size, double[] w, double[] x, double[] y, double[] xy) {
    for (int i = 0; i < size; i++) {
      xy[i] += w[i] * x[i] * y[i];
    }
  }
}
