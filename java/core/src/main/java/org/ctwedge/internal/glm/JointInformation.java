package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.family.ParameterDerivatives;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;
import org.jspecify.annotations.Nullable;

/**
 * The information on β and the family's own parameters α, once the random effects have followed
 * them. With H = G⁻¹ + W and C = −∂g/∂α, it borders the working model's B by
 *
 * <pre>B_βα = X'(C − WH⁻¹C)      B_αα = −∂²ℓ/∂α² − C'H⁻¹C</pre>
 */
final class JointInformation {
  /** Information below this share of the squared scores shows a likelihood that is not concave. */
  private static final double LEAST_SHARE = 1e-6;

  final LeastSquaresSolution ofBeta;
  private final RowLikelihood rows;

  /** For each of α, B⁻¹ times its column of B_βα. */
  private final double[][] regression;

  /** The Cholesky factor of what β leaves of B_αα. */
  private final double[] factor;

  private boolean held;

  /** At the rows' last expansion, for which the units' smoother must be prepared. */
  JointInformation(RowLikelihood rows, Covariance covariance, @Nullable RandomEffectUnits units) {
    this.rows = rows;
    ofBeta = rows.information(covariance);
    ParameterDerivatives derivatives = rows.expansion.byParameter;
    int m = derivatives.parameters();
    int size = rows.expansion.weight.length;
    factor = derivatives.information(0, size);
    regression = new double[m][];
    for (int k = 0; k < m; k++) {
      double[] followed = new double[size];
      double[] border = rows.x.transposeTimes(crossColumn(rows, k, units, followed));
      regression[k] = ofBeta.solve(border);
      double[] absorbed = derivatives.crossTransposeTimes(followed, 0, size);
      for (int j = 0; j <= k; j++) {
        factor[k * m + j] -= absorbed[j] + Vectors.dot(border, regression[j]);
      }
    }
    double[] squares = derivatives.squaredScores();
    if (Cholesky.factor(
            factor, m, Arrays.stream(squares).map(sum -> m == 1 ? LEAST_SHARE * sum : 0).toArray())
        > 0) {
      Arrays.setAll(factor, k -> k % (m + 1) == 0 ? Math.sqrt(squares[k / m]) : 0);
    }
  }

  /** One column of C − WH⁻¹C. It leaves H⁻¹C in {@code followed}. */
  static double[] crossColumn(
      RowLikelihood rows, int parameter, @Nullable RandomEffectUnits units, double[] followed) {
    double[] unit = new double[rows.expansion.byParameter.parameters()];
    unit[parameter] = 1;
    double[] column = new double[followed.length];
    rows.expansion.byParameter.addCrossTimes(unit, column);
    if (units != null) {
      units.mean(column, followed);
      Arrays.setAll(column, row -> column[row] - rows.expansion.weight[row] * followed[row]);
    }
    return column;
  }

  /**
   * Holds α while it lies on its bound and the gradient points beyond, and returns whether that has
   * changed. The gradient in a held α becomes 0.
   */
  boolean holdAtBound(double[] gradient) {
    int p = ofBeta.columns();
    boolean before = held;
    held =
        gradient.length == p + 1
            && rows.parameters[p] <= rows.family().leastParameter()
            && gradient[p] <= 0;
    if (held) {
      gradient[p] = 0;
    }
    return held != before;
  }

  boolean finite() {
    return Double.isFinite(ofBeta.deviance());
  }

  /** Newton's step for a gradient. */
  double[] solve(double[] gradient) {
    int p = ofBeta.columns();
    double[] first = Arrays.copyOf(gradient, p);
    if (held) {
      return Arrays.copyOf(ofBeta.solve(first), gradient.length);
    }
    double[] own = rows.ofFamily(gradient);
    Arrays.setAll(own, k -> own[k] - Vectors.dot(regression[k], first));
    Cholesky.solve(factor, own.length, own);
    double[] step = Arrays.copyOf(ofBeta.solve(first), gradient.length);
    for (int k = 0; k < own.length; k++) {
      Vectors.addMultiple(step, -own[k], regression[k], p);
      step[p + k] = own[k];
    }
    return step;
  }

  /** A step as it is or, if it takes α beyond its bound, the best step that stops α there. */
  double[] bounded(double[] step, double[] gradient) {
    double[] room = rows.ofFamily(rows.parameters);
    double least = rows.family().leastParameter();
    int p = ofBeta.columns();
    if (room.length != 1 || room[0] + step[p] >= least) {
      return step;
    }
    double[] shorter = Arrays.copyOf(ofBeta.solve(Arrays.copyOf(gradient, p)), p + 1);
    shorter[p] = least - room[0];
    Vectors.addMultiple(shorter, -shorter[p], regression[0], p);
    return shorter;
  }
}
