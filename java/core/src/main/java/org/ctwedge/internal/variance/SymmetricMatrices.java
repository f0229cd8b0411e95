package org.ctwedge.internal.variance;

import org.ctwedge.internal.numeric.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/** Functions of symmetric matrices. */
public final class SymmetricMatrices {
  private static final double ROUNDING = 1e-14;

  private SymmetricMatrices() {}

  static SimpleMatrix symmetric(double[] lower, int size) {
    SimpleMatrix full = new SimpleMatrix(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        full.set(i, j, Vectors.at(lower, size, i, j));
      }
    }
    return full;
  }

  /** The lower Cholesky factor of a positive definite matrix. */
  public static SimpleMatrix cholesky(SimpleMatrix matrix) {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky =
        DecompositionFactory_DDRM.chol(matrix.getNumRows(), true);
    if (!cholesky.decompose(matrix.getDDRM().copy())) {
      throw new ArithmeticException("A covariance matrix is not positive definite");
    }
    return SimpleMatrix.wrap(cholesky.getT(null));
  }

  /** A power of a matrix, taken as zero along eigenvalues that are not above a floor. */
  public static SimpleMatrix power(SimpleMatrix matrix, double exponent, double floor) {
    int size = matrix.getNumRows();
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(matrix.plus(matrix.transpose()).scale(0.5).getDDRM())) {
      throw new ArithmeticException("A symmetric eigenvalue problem did not converge");
    }
    double least = Math.max(floor, ROUNDING * matrix.normF());
    SimpleMatrix vectors = new SimpleMatrix(size, size);
    for (int k = 0; k < size; k++) {
      double value = eigen.getEigenvalue(k).real;
      DMatrixRMaj vector = eigen.getEigenVector(k);
      if (value > least && vector != null) {
        vectors.setColumn(k, SimpleMatrix.wrap(vector).scale(Math.pow(value, exponent / 2)));
      }
    }
    return vectors.mult(vectors.transpose());
  }
}
