package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.family.ParameterDerivatives;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.working.WorkingModel;

/**
 * The working models of an ordinal fit. Its cut points α are correlated with β, so each cluster's
 * information and score get the border of {@link JointInformation}.
 */
public final class CutPointModels {
  private CutPointModels() {}

  /** Over β and then α, from the model of β alone at the same mode. */
  static WorkingModel joint(LeastSquaresSolution ofBeta, LaplaceDeviance laplace) {
    RowLikelihood likelihood = laplace.mode.rows;
    ParameterDerivatives derivatives = likelihood.expansion.byParameter;
    Rows rows = likelihood.problem.rows();
    int p = ofBeta.columns();
    int m = derivatives.parameters();
    int size = p + m;
    // By cluster, the last m rows of its information, and of its score.
    double[][] border = new double[rows.clusters()][m * size];
    double[][] scores = new double[rows.clusters()][];
    int[] cluster = new int[rows.size()];
    for (int i = 0; i < border.length; i++) {
      Arrays.fill(cluster, rows.firstRow(i), rows.firstRow(i + 1), i);
      scores[i] = laplace.familyScore(rows.firstRow(i), rows.firstRow(i + 1));
      double[] own = derivatives.information(rows.firstRow(i), rows.firstRow(i + 1));
      for (int k = 0; k < m; k++) {
        System.arraycopy(own, k * m, border[i], k * size + p, k + 1);
      }
    }
    for (int k = 0; k < m; k++) {
      int start = k * size;
      double[] followed = new double[rows.size()];
      double[] column = JointInformation.crossColumn(likelihood, k, laplace.mode.units, followed);
      likelihood.x.forEachRow(
          (row, x) -> {
            for (int j = 0; j < p; j++) {
              border[cluster[row]][start + j] += column[row] * x[j];
            }
          });
      for (int i = 0; i < border.length; i++) {
        double[] absorbed =
            derivatives.crossTransposeTimes(followed, rows.firstRow(i), rows.firstRow(i + 1));
        for (int j = 0; j <= k; j++) {
          border[i][start + p + j] -= absorbed[j];
        }
      }
    }
    double[] estimates = Arrays.copyOf(ofBeta.whole(), size);
    System.arraycopy(likelihood.parameters, p, estimates, p, m);
    return new ClusterSumsModel(
        ofBeta,
        estimates,
        index -> index < p ? Arrays.copyOf(ofBeta.coefficient(index), size) : unit(size, index),
        () -> bordered(ofBeta.sums(), p, border, scores),
        null);
  }

  private static WorkingModel.ClusterSums bordered(
      WorkingModel.ClusterSums inner, int p, double[][] border, double[][] scores) {
    double[] block = new double[p * p];
    return (cluster, information, score) -> {
      int size = p + scores[cluster].length;
      inner.load(cluster, block, score);
      for (int j = 0; j < p; j++) {
        System.arraycopy(block, j * p, information, j * size, j + 1);
      }
      System.arraycopy(border[cluster], 0, information, p * size, border[cluster].length);
      System.arraycopy(scores[cluster], 0, score, p, size - p);
    };
  }

  /**
   * Over β alone, with α following it. With T = [I, −B_βα B_αα⁻¹], a cluster has the information
   * TBᵢT' and the efficient score Tuᵢ. The model-based variance, CR0 and CR3 are those of the joint
   * model.
   */
  public static WorkingModel profiled(WorkingModel joint, LeastSquaresSolution ofBeta) {
    int p = ofBeta.columns();
    int size = joint.columns();
    if (size == p) {
      return ofBeta;
    }
    // With M the inverse of the joint information, T is M_ββ⁻¹ times the first p rows of M.
    double[][] inverse = new double[p][];
    double[] block = new double[p * p];
    for (int j = 0; j < p; j++) {
      inverse[j] = joint.solve(unit(size, j));
      System.arraycopy(inverse[j], 0, block, j * p, p);
    }
    Cholesky.factor(block, p, new double[p]);
    double[][] following = new double[size - p][p];
    for (int k = 0; k < following.length; k++) {
      int column = p + k;
      Arrays.setAll(following[k], j -> inverse[j][column]);
      Cholesky.solve(block, p, following[k]);
    }
    return new ClusterSumsModel(
        ofBeta,
        ofBeta.whole(),
        ofBeta::coefficient,
        () -> efficient(joint.sums(), p, following),
        joint);
  }

  /** Column k of T beyond the identity is {@code following[k]}. */
  private static WorkingModel.ClusterSums efficient(
      WorkingModel.ClusterSums joint, int p, double[][] following) {
    int size = p + following.length;
    double[] whole = new double[size * size];
    double[] wholeScore = new double[size];
    double[] half = new double[size];
    return (cluster, information, score) -> {
      joint.load(cluster, whole, wholeScore);
      for (int i = 0; i < p; i++) {
        for (int column = 0; column < size; column++) {
          half[column] = Vectors.at(whole, size, i, column);
          for (int k = 0; k < following.length; k++) {
            half[column] += following[k][i] * Vectors.at(whole, size, p + k, column);
          }
        }
        for (int j = 0; j <= i; j++) {
          information[i * p + j] = times(following, j, half);
        }
        score[i] = times(following, i, wholeScore);
      }
    };
  }

  /** One row of T times a vector. */
  private static double times(double[][] following, int row, double[] vector) {
    double sum = vector[row];
    for (int k = 0; k < following.length; k++) {
      sum += following[k][row] * vector[following[k].length + k];
    }
    return sum;
  }

  private static double[] unit(int size, int index) {
    double[] unit = new double[size];
    unit[index] = 1;
    return unit;
  }
}
