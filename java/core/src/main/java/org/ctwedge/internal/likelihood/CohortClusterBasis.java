package org.ctwedge.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.likelihood.cohort.CohortCrossProducts;
import org.ctwedge.internal.likelihood.smoother.RandomEffectFactor;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.working.CompactCluster;
import org.ejml.simple.SimpleMatrix;

/**
 * Writes a cohort's cluster in an orthonormal basis of its columns' variation within people, and of
 * their means over the people of each total weight k. People's own effects add kψ² to the variance
 * of the latter.
 */
final class CohortClusterBasis {
  private static final double ROUNDING = 1e-12;

  private final List<double[]> rows = new ArrayList<>();
  private final List<Double> variances = new ArrayList<>();
  private final int size;

  private CohortClusterBasis(CohortCrossProducts.Cluster cluster, double person) {
    size = cluster.size();
    double[] floors = Cholesky.floors(cluster.products(), size, ROUNDING);
    double[] within = cluster.products().clone();
    for (CohortCrossProducts.Group group : cluster.groups()) {
      double[] between = Arrays.stream(group.products()).map(sum -> sum / group.weight()).toArray();
      Arrays.setAll(within, c -> within[c] - between[c]);
      addRoot(between, floors, 1 + group.weight() * person);
    }
    for (CohortCrossProducts.Loner one : cluster.loners()) {
      CohortCrossProducts.addOuter(
          within, size, -1 / one.weight(), one.index(), one.value(), one.index().length);
      double[] row = new double[size];
      for (int e = 0; e < one.index().length; e++) {
        row[one.index()[e]] = one.value()[e] / Math.sqrt(one.weight());
      }
      rows.add(row);
      variances.add(1 + one.weight() / one.copies() * person);
    }
    addRoot(within, floors, 1);
  }

  private void addRoot(double[] products, double[] floors, double variance) {
    Cholesky.factor(products, size, floors);
    for (int k = 0; k < size; k++) {
      if (!Cholesky.skipped(products, size, k)) {
        double[] row = new double[size];
        for (int c = k; c < size; c++) {
          row[c] = products[c * size + k];
        }
        rows.add(row);
        variances.add(variance);
      }
    }
  }

  static CompactCluster of(LeastSquaresSolution solution, int cluster) {
    CohortCrossProducts visits = solution.problem().visits();
    CohortClusterBasis basis =
        new CohortClusterBasis(visits.clusters.get(cluster), solution.covariance().person());
    RandomEffectFactor loadings = new RandomEffectFactor(visits.sites);
    loadings.use(solution.covariance());
    double[][] zl = new double[basis.rows.size()][Math.max(1, loadings.columns(cluster))];
    for (int row = 0; row < zl.length; row++) {
      loadings.transposeTimes(cluster, basis.rows.get(row), 0, zl[row], 0);
    }
    SimpleMatrix shared = new SimpleMatrix(zl);
    SimpleMatrix v =
        SimpleMatrix.diag(basis.variances.stream().mapToDouble(Double::doubleValue).toArray())
            .plus(shared.mult(shared.transpose()));
    SimpleMatrix columns =
        new SimpleMatrix(basis.rows.toArray(new double[0][]))
            .cols(visits.sites.count(cluster), basis.size);
    return ClusterBasis.split(solution, columns, v);
  }
}
