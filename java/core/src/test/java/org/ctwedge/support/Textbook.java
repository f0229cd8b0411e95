package org.ctwedge.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.special.Gamma;
import org.ctwedge.fit.Components;
import org.ctwedge.fit.Fit;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.table.Numbers;

/** Binary, count and cohort models from dense matrices, at a fit's own variance components. */
public final class Textbook {
  /** One cluster: its rows, its X, and the covariance G of its random part. */
  public record Cluster(int[] rows, RealMatrix x, RealMatrix g) {}

  public final List<Cluster> clusters = new ArrayList<>();
  private final Data data;
  private final double[] offset;
  private final Model model;
  private final Components at;

  /** The person is null unless the trial is a cohort. */
  public Textbook(Data data, double[] person, double[] offset, Fit fit) {
    this.data = data;
    this.offset = offset;
    model = fit.model();
    at = fit.components();
    RealMatrix design =
        MatrixUtils.createRealMatrix(
                fit.modelMatrix().columns().stream()
                    .map(column -> ((Numbers) column).toArray())
                    .toArray(double[][]::new))
            .transpose();
    for (double id : Arrays.stream(data.cluster()).distinct().toArray()) {
      int[] rows =
          IntStream.range(0, data.size()).filter(row -> data.cluster()[row] == id).toArray();
      RealMatrix g = Dense.covariance(data.pick(rows), model.correlation(), at);
      for (int a = 0; a < rows.length; a++) {
        g.addToEntry(a, a, -at.residual());
        for (int b = 0; person != null && b < rows.length; b++) {
          g.addToEntry(a, b, person[rows[a]] == person[rows[b]] ? at.person() : 0);
        }
      }
      clusters.add(
          new Cluster(
              rows,
              design.getSubMatrix(rows, IntStream.range(0, design.getColumnDimension()).toArray()),
              g));
    }
  }

  private double[] predictor(Cluster cluster, double[] beta) {
    double[] eta = cluster.x.operate(beta);
    Arrays.setAll(eta, k -> eta[k] + offset[cluster.rows[k]]);
    return eta;
  }

  /**
   * One cluster's −2 log-likelihood by Laplace's approximation. Its mode is left in {@code mode}.
   */
  public double laplace(Cluster cluster, double[] beta, double[] mode) {
    int n = cluster.rows.length;
    double[] eta = predictor(cluster, beta);
    double[] dual = new double[n];
    double[] b = new double[n];
    double deviance = 0;
    for (double moved = 1; moved > 1e-12; ) {
      RealMatrix system = MatrixUtils.createRealIdentityMatrix(n);
      double[] right = new double[n];
      deviance = 0;
      for (int k = 0; k < n; k++) {
        double y = data.y()[cluster.rows[k]];
        double mean = model.link().mean(eta[k] + b[k]);
        double v = model.family().variance(mean);
        system.setRowVector(
            k, system.getRowVector(k).add(cluster.g.getRowVector(k).mapMultiply(v)));
        right[k] = v * b[k] + y - mean;
        deviance +=
            dual[k] * b[k]
                - 2
                    * (model.family() == Family.BINOMIAL
                        ? Math.log(y == 1 ? mean : 1 - mean)
                        : y * Math.log(mean) - mean - Gamma.logGamma(y + 1));
      }
      LUDecomposition lu = new LUDecomposition(system);
      deviance += Math.log(lu.getDeterminant());
      dual = lu.getSolver().solve(new ArrayRealVector(right)).toArray();
      double[] next = cluster.g.operate(dual);
      moved = new ArrayRealVector(next).getLInfDistance(new ArrayRealVector(b));
      b = next;
    }
    System.arraycopy(b, 0, mode, 0, n);
    return deviance;
  }

  /** A cluster's standardised X, covariance and residuals, as GEE or a linear model has them. */
  public RealMatrix[] standardised(Cluster cluster, double[] beta) {
    double[] eta = predictor(cluster, beta);
    RealMatrix x = cluster.x.copy();
    double[] residual = new double[eta.length];
    for (int k = 0; k < eta.length; k++) {
      double mean = model.link().mean(eta[k]);
      double root = Math.sqrt(model.family().variance(mean));
      x.setRowVector(k, x.getRowVector(k).mapMultiply(model.link().slope(mean) / root));
      residual[k] = (data.y()[cluster.rows[k]] - mean) / root;
    }
    return new RealMatrix[] {
      x,
      cluster.g.add(MatrixUtils.createRealIdentityMatrix(eta.length).scalarMultiply(at.residual())),
      MatrixUtils.createColumnRealMatrix(residual)
    };
  }

  /**
   * The same for the working model of a mixed one. Its residuals give the gradient of the Laplace
   * likelihood only under REML.
   */
  public RealMatrix[] working(Cluster cluster, double[] beta) {
    double[] b = new double[cluster.rows.length];
    laplace(cluster, beta, b);
    double[] eta = predictor(cluster, beta);
    double[] root = new double[b.length];
    double[] residual = new double[b.length];
    for (int k = 0; k < b.length; k++) {
      double mean = model.link().mean(eta[k] + b[k]);
      root[k] = Math.sqrt(model.family().variance(mean));
      residual[k] = root[k] * b[k] + (data.y()[cluster.rows[k]] - mean) / root[k];
    }
    RealMatrix d = MatrixUtils.createRealDiagonalMatrix(root);
    return new RealMatrix[] {
      d.multiply(cluster.x),
      d.multiply(cluster.g).multiply(d).add(MatrixUtils.createRealIdentityMatrix(b.length)),
      MatrixUtils.createColumnRealMatrix(residual)
    };
  }
}
