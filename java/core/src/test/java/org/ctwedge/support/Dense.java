package org.ctwedge.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.ctwedge.fit.Components;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;

/** The textbook formulas, with a row and a column for each person. */
public final class Dense {
  private final List<RealMatrix> x = new ArrayList<>();
  private final List<RealMatrix> v = new ArrayList<>();
  private final List<RealMatrix> precision = new ArrayList<>();
  private final List<RealMatrix> residual = new ArrayList<>();
  private final List<int[]> members = new ArrayList<>();
  private final RealMatrix bread;
  private final RealMatrix beta;
  private final int people;

  public Dense(Data data, double[][] columns, Correlation structure, Components at) {
    this(
        members(data).stream()
            .map(
                rows ->
                    new RealMatrix[] {
                      MatrixUtils.createRealMatrix(columns)
                          .transpose()
                          .getSubMatrix(rows, IntStream.range(0, columns.length).toArray()),
                      covariance(data.pick(rows), structure, at),
                      MatrixUtils.createColumnRealMatrix(data.pick(rows).y())
                    })
            .toList());
    members.addAll(members(data));
  }

  /** From each cluster's X, V and y. */
  public Dense(List<RealMatrix[]> clusters) {
    int p = clusters.get(0)[0].getColumnDimension();
    people = clusters.stream().mapToInt(cluster -> cluster[0].getRowDimension()).sum();
    RealMatrix information = MatrixUtils.createRealMatrix(p, p);
    RealMatrix right = MatrixUtils.createRealMatrix(p, 1);
    for (RealMatrix[] cluster : clusters) {
      RealMatrix inverse = new LUDecomposition(cluster[1]).getSolver().getInverse();
      x.add(cluster[0]);
      v.add(cluster[1]);
      precision.add(inverse);
      residual.add(cluster[2]);
      information = information.add(cluster[0].transpose().multiply(inverse).multiply(cluster[0]));
      right = right.add(cluster[0].transpose().multiply(inverse).multiply(cluster[2]));
    }
    bread = new LUDecomposition(information).getSolver().getInverse();
    beta = bread.multiply(right);
    for (int i = 0; i < x.size(); i++) {
      residual.set(i, residual.get(i).subtract(x.get(i).multiply(beta)));
    }
  }

  private static List<int[]> members(Data data) {
    return Arrays.stream(data.cluster())
        .distinct()
        .mapToObj(
            id ->
                IntStream.range(0, data.size()).filter(row -> data.cluster()[row] == id).toArray())
        .toList();
  }

  /** The intercept, the treatment, and an indicator for each period but the first. */
  public static List<double[]> periodColumns(Data data) {
    List<double[]> columns = new ArrayList<>(List.of(data.column(row -> 1), data.trt()));
    Arrays.stream(data.period())
        .distinct()
        .sorted()
        .skip(1)
        .forEach(j -> columns.add(data.column(row -> data.period()[row] == j ? 1 : 0)));
    return columns;
  }

  public static RealMatrix covariance(Data one, Correlation structure, Components at) {
    RealMatrix v = MatrixUtils.createRealMatrix(one.size(), one.size());
    double[] clock = structure == Correlation.CTD ? one.time() : one.period();
    double r = structure.decays() && at.process() > 0 ? at.decay() : 0;
    for (int a = 0; a < one.size(); a++) {
      for (int b = 0; b < one.size(); b++) {
        double za = one.trt()[a];
        double zb = one.trt()[b];
        double process = at.process() * Math.pow(r, Math.abs(clock[a] - clock[b]));
        v.setEntry(
            a,
            b,
            at.cluster()
                + process
                + at.intervention() * za * zb
                + at.covariance() * (za + zb)
                + (a == b ? at.residual() : 0));
      }
    }
    return v;
  }

  public double[] beta() {
    return beta.getColumn(0);
  }

  /** −2 log-likelihood at the given components, with nothing profiled out. */
  public double deviance(boolean restricted) {
    int p = bread.getRowDimension();
    double deviance = (people - (restricted ? p : 0)) * Math.log(2 * Math.PI);
    for (int i = 0; i < x.size(); i++) {
      RealMatrix root = new CholeskyDecomposition(v.get(i), 1e-9, 0).getL();
      deviance +=
          2
              * IntStream.range(0, root.getRowDimension())
                  .mapToDouble(k -> Math.log(root.getEntry(k, k)))
                  .sum();
      deviance +=
          residual
              .get(i)
              .transpose()
              .multiply(precision.get(i))
              .multiply(residual.get(i))
              .getEntry(0, 0);
    }
    return deviance - (restricted ? Math.log(new LUDecomposition(bread, 0).getDeterminant()) : 0);
  }

  /** y − Xβ or, given σ², σ²V⁻¹(y − Xβ). */
  public double[] residuals(double residualVariance) {
    double[] all = new double[people];
    for (int i = 0; i < x.size(); i++) {
      RealMatrix e =
          residualVariance == 0
              ? residual.get(i)
              : precision.get(i).multiply(residual.get(i)).scalarMultiply(residualVariance);
      for (int k = 0; k < members.get(i).length; k++) {
        all[members.get(i)[k]] = e.getEntry(k, 0);
      }
    }
    return all;
  }

  public RealMatrix variance(Vcov vcov) {
    if (vcov == Vcov.MODEL) {
      return bread;
    }
    RealMatrix sum = bread.scalarMultiply(0);
    for (int i = 0; i < x.size(); i++) {
      RealMatrix d = weights(i, vcov).multiply(residual.get(i));
      sum = sum.add(d.multiply(d.transpose()));
    }
    if (vcov == Vcov.MBN) {
      double clusters = x.size();
      double p = bread.getRowDimension();
      double effect =
          Math.max(1, new LUDecomposition(bread, 0).getSolver().solve(sum).getTrace() / p);
      return sum.scalarMultiply((people - 1) / (people - p) * clusters / (clusters - 1))
          .add(bread.scalarMultiply(effect * (clusters > 3 * p ? p / (clusters - p) : 0.5)));
    }
    return vcov == Vcov.CR1 ? sum.scalarMultiply(x.size() / (x.size() - 1.0)) : sum;
  }

  private RealMatrix weights(int i, Vcov vcov) {
    RealMatrix plain = bread.multiply(x.get(i).transpose()).multiply(precision.get(i));
    RealMatrix rest = v.get(i).subtract(x.get(i).multiply(bread).multiply(x.get(i).transpose()));
    RealMatrix root = power(v.get(i), 0.5);
    RealMatrix inverseRoot = power(v.get(i), -0.5);
    return switch (vcov) {
      case CR2 ->
          plain
              .multiply(root)
              .multiply(power(root.multiply(rest).multiply(root), -0.5))
              .multiply(root);
      case KC ->
          plain
              .multiply(root)
              .multiply(power(inverseRoot.multiply(rest).multiply(inverseRoot), -0.5))
              .multiply(inverseRoot);
      case CR3 ->
          plain.multiply(
              new LUDecomposition(rest.multiply(precision.get(i))).getSolver().getInverse());
      case FG -> {
        RealMatrix score = x.get(i).transpose().multiply(precision.get(i));
        RealMatrix leverage = score.multiply(x.get(i)).multiply(bread);
        double[] inflation =
            IntStream.range(0, leverage.getRowDimension())
                .mapToDouble(k -> Math.pow(1 - Math.min(0.75, leverage.getEntry(k, k)), -0.5))
                .toArray();
        yield bread.multiply(MatrixUtils.createRealDiagonalMatrix(inflation)).multiply(score);
      }
      default -> plain;
    };
  }

  /** The variance of the estimates if the covariance is really another model's. */
  public RealMatrix varianceUnder(Dense truth) {
    RealMatrix sum = bread.scalarMultiply(0);
    for (int i = 0; i < x.size(); i++) {
      RealMatrix w = bread.multiply(x.get(i).transpose()).multiply(precision.get(i));
      sum = sum.add(w.multiply(truth.v.get(i)).multiply(w.transpose()));
    }
    return sum;
  }

  /** Twice the Kullback-Leibler divergence from another model's covariance, up to a constant. */
  public double divergenceFrom(Dense truth) {
    return IntStream.range(0, x.size())
        .mapToDouble(
            i ->
                Math.log(new LUDecomposition(v.get(i)).getDeterminant())
                    + precision.get(i).multiply(truth.v.get(i)).getTrace())
        .sum();
  }

  private static RealMatrix power(RealMatrix matrix, double exponent) {
    EigenDecomposition eigen =
        new EigenDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5));
    double[] values =
        Arrays.stream(eigen.getRealEigenvalues()).map(value -> Math.pow(value, exponent)).toArray();
    return eigen
        .getV()
        .multiply(MatrixUtils.createRealDiagonalMatrix(values))
        .multiply(eigen.getVT());
  }
}
