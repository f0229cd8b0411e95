package org.ctwedge.internal.variance;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.working.CovarianceDerivatives;
import org.ctwedge.internal.working.WorkingModel;
import org.ejml.simple.SimpleMatrix;

/**
 * Kenward and Roger's (1997) model-based variance, which allows for the estimation of the
 * covariance, and its F test. With Φ = B⁻¹, and W the inverse of REML's expected information I:
 *
 * <pre>
 *   2Iᵢⱼ = tr(V⁻¹VᵢV⁻¹Vⱼ) − 2tr(ΦQᵢⱼ) + tr(ΦPᵢΦPⱼ)
 *   Φ_A  = σ²{Φ + 2Φ[Σ Wᵢⱼ(Qᵢⱼ − PᵢΦPⱼ)]Φ}
 * </pre>
 *
 * <p>The term in the second derivatives of V is left out. It is zero for variance components, and
 * for a decay it would make the result depend on how the decay is written. An instance is
 * immutable.
 */
public final class KenwardRoger {
  /**
   * The reference for a Wald statistic over its number of contrasts: times {@code scale}, it
   * follows an F distribution on {@code df} denominator degrees of freedom. Both are NaN if the
   * approximation fails, as it can for several contrasts and very few clusters.
   */
  public record Reference(double df, double scale) {}

  private final WorkingModel model;

  /**
   * Φ, or more where the model has profiled out cut points. The adjustment takes those as known.
   */
  private final SimpleMatrix plain;

  private final SimpleMatrix adjusted;
  private final SimpleMatrix w;

  /** ΦPᵢΦ, the derivative of Φ. */
  private final SimpleMatrix[] slopes;

  public KenwardRoger(WorkingModel model, CovarianceDerivatives derivatives) {
    this.model = model;
    int size = model.columns();
    plain = inverseOf(new SimpleMatrix(size, size, true, model.factor()));
    SimpleMatrix phi = inverseOf(derivatives.factor());
    SimpleMatrix[] p = derivatives.p();
    SimpleMatrix[][] q = derivatives.q();
    int d = p.length;
    slopes = new SimpleMatrix[d];
    Arrays.setAll(slopes, i -> phi.mult(p[i]).mult(phi));
    SimpleMatrix information = new SimpleMatrix(d, d);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        information.set(
            i,
            j,
            (derivatives.traces()[i][j] - 2 * trace(phi, q[i][j]) + trace(slopes[i], p[j])) / 2);
      }
    }
    w = inverse(information, derivatives);
    SimpleMatrix sum = new SimpleMatrix(size, size);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        sum = sum.plus(w.get(i, j), q[i][j].minus(p[i].mult(phi).mult(p[j])));
      }
    }
    adjusted = plain.plus(2, phi.mult(sum).mult(phi));
  }

  private static SimpleMatrix inverseOf(SimpleMatrix factor) {
    SimpleMatrix whiten = factor.invert();
    return whiten.transpose().mult(whiten);
  }

  /** tr(AB), for a symmetric A. */
  private static double trace(SimpleMatrix a, SimpleMatrix b) {
    return a.elementMult(b).elementSum();
  }

  /**
   * Within the free directions, each scaled by its information before the columns of X took some.
   */
  private static SimpleMatrix inverse(SimpleMatrix information, CovarianceDerivatives derivatives) {
    int d = information.getNumRows();
    if (derivatives.free().length == 0) {
      return new SimpleMatrix(d, d);
    }
    SimpleMatrix free = new SimpleMatrix(derivatives.free());
    SimpleMatrix traces = new SimpleMatrix(derivatives.traces()).extractMatrix(0, d, 0, d);
    for (int k = 0; k < free.getNumRows(); k++) {
      SimpleMatrix row = free.getRow(k);
      double length = Math.sqrt(row.mult(traces).dot(row));
      free.setRow(k, row.scale(length > 0 ? 1 / length : 0));
    }
    SimpleMatrix within = free.mult(information).mult(free.transpose());
    return free.transpose()
        .mult(SymmetricMatrices.power(within, -1, Cholesky.DEPENDENT))
        .mult(free);
  }

  /** The adjusted covariance of some contrasts, in the units of the outcome. */
  public double[][] matrix(double[][] contrasts) {
    SimpleMatrix c = new SimpleMatrix(contrasts).scale(model.scale());
    return c.mult(adjusted).mult(c.transpose()).scale(model.variance()).toArray2();
  }

  public double stdError(double[] contrast) {
    SimpleMatrix c = new SimpleMatrix(contrast);
    return model.scale() * Math.sqrt(model.variance() * c.dot(adjusted.mult(c)));
  }

  /** For the test that some independent contrasts are all zero. For one, the scale is 1. */
  public Reference reference(double[]... contrasts) {
    int q = contrasts.length;
    SimpleMatrix c = new SimpleMatrix(contrasts);
    SimpleMatrix unit = SymmetricMatrices.power(c.mult(plain).mult(c.transpose()), -0.5, 0).mult(c);
    SimpleMatrix[] change = new SimpleMatrix[slopes.length];
    Arrays.setAll(change, i -> unit.mult(slopes[i]).mult(unit.transpose()));
    double a1 = 0;
    double a2 = 0;
    for (int i = 0; i < change.length; i++) {
      for (int j = 0; j < change.length; j++) {
        a1 += w.get(i, j) * change[i].trace() * change[j].trace();
        a2 += w.get(i, j) * trace(change[i], change[j]);
      }
    }
    if (a2 == 0 || q == 1) {
      return new Reference(2 / a2, 1);
    }
    double b = (a1 + 6 * a2) / (2 * q);
    double g = ((q + 1) * a1 - (q + 4) * a2) / ((q + 2) * a2);
    double share = b / (3 * q + 2 * (1 - g));
    double mean = 1 / (1 - a2 / q);
    double variance =
        2.0 / q * (1 + g * share) / (Math.pow(1 - (q - g) * share, 2) * (1 - (q + 2 - g) * share));
    double df = 4 + (q + 2) / (q * variance / (2 * mean * mean) - 1);
    double scale = df / (mean * (df - 2));
    return df > 0 && scale > 0 ? new Reference(df, scale) : new Reference(Double.NaN, Double.NaN);
  }
}
