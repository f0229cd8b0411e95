package org.ctwedge.internal.variance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import org.ctwedge.InputException;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.internal.working.CompactCluster;
import org.ctwedge.internal.working.WorkingModel;
import org.ejml.simple.SimpleMatrix;

/**
 * Any sandwich for the contrasts C, in the form dᵢ = Gᵢ'(yᵢ − Xᵢβ), with what its degrees of
 * freedom need. With LL' = B and the leverage Hᵢ = L⁻¹BᵢL⁻ᵀ:
 *
 * <pre>
 *   CR0, KC, CR3   Gᵢ = Vᵢ⁻¹Xᵢ L⁻ᵀ(1 − Hᵢ)^(−k) L⁻¹C, with k = 0, ½, 1
 *   FG             Gᵢ = Vᵢ⁻¹Xᵢ Dᵢ B⁻¹C, where Dᵢ is diagonal in the user's columns
 *   CR2            Gᵢ = AᵢVᵢ⁻¹XᵢB⁻¹C, where Aᵢ(Vᵢ − XᵢB⁻¹Xᵢ')Aᵢ = Vᵢ
 * </pre>
 */
public final class AdjustedSandwich {
  /** CR2 costs the cube of a cluster's cells: some seconds a cluster at this size. */
  public static final int CR2_CELL_LIMIT = 1000;

  private static final double FG_BOUND = 0.75;

  /** One cluster's d, G'VG and L⁻¹X'G. */
  private record Part(SimpleMatrix d, SimpleMatrix gvg, SimpleMatrix xg) {}

  private final List<Part> parts = new ArrayList<>();

  /**
   * The parts are found for the columns of the basis, and L⁻¹C is the basis times the coordinates.
   * So their size does not grow with the square of many contrasts, such as a prediction for each
   * row.
   */
  private final SimpleMatrix basis;

  private final SimpleMatrix coordinates;

  private AdjustedSandwich(SimpleMatrix whiten, double[][] contrasts) {
    SimpleMatrix c = whiten.mult(new SimpleMatrix(contrasts).transpose());
    boolean few = c.getNumCols() <= c.getNumRows();
    SimpleMatrix identity = SimpleMatrix.identity(Math.min(c.getNumCols(), c.getNumRows()));
    basis = few ? c : identity;
    coordinates = few ? identity : c;
  }

  /** CR0, KC or CR3, by the power k of the correction. */
  public static AdjustedSandwich byLeverage(WorkingModel solution, double[][] contrasts, double k) {
    SimpleMatrix identity = SimpleMatrix.identity(solution.columns());
    return corrected(
        solution,
        contrasts,
        (leverage, c) ->
            k == 0
                ? c
                : SymmetricMatrices.power(identity.minus(leverage), -k, Sandwich.SINGULAR).mult(c));
  }

  /** Fay and Graubard's: element k of the score is divided by √(1 − min(0.75, [BᵢB⁻¹]ₖₖ)). */
  public static AdjustedSandwich fayGraubard(WorkingModel solution, double[][] contrasts) {
    int p = solution.columns();
    double[][] coefficients = new double[p][];
    Arrays.setAll(coefficients, solution::coefficient);
    SimpleMatrix toUser = new SimpleMatrix(coefficients).mult(whitener(solution).transpose());
    SimpleMatrix fromUser = toUser.invert();
    return corrected(
        solution,
        contrasts,
        (leverage, c) -> {
          SimpleMatrix own = toUser.mult(leverage).mult(fromUser);
          double[] inflation = new double[p];
          Arrays.setAll(inflation, k -> 1 / Math.sqrt(1 - Math.min(FG_BOUND, own.get(k, k))));
          return fromUser.mult(SimpleMatrix.diag(inflation).mult(toUser.mult(c)));
        });
  }

  /** The correction takes Hᵢ and L⁻¹C, and gives what multiplies the whitened score. */
  private static AdjustedSandwich corrected(
      WorkingModel solution, double[][] contrasts, BinaryOperator<SimpleMatrix> correction) {
    int p = solution.columns();
    SimpleMatrix whiten = whitener(solution);
    WorkingModel.ClusterSums own = solution.sums();
    double[] information = new double[p * p];
    double[] score = new double[p];
    AdjustedSandwich result = new AdjustedSandwich(whiten, contrasts);
    Progress.steps(
        solution.clusters(),
        i -> {
          own.load(i, information, score);
          SimpleMatrix leverage =
              whiten.mult(SymmetricMatrices.symmetric(information, p)).mult(whiten.transpose());
          SimpleMatrix m = correction.apply(leverage, result.basis);
          SimpleMatrix xg = leverage.mult(m);
          result.parts.add(
              new Part(
                  m.transpose().mult(whiten.mult(new SimpleMatrix(score))),
                  m.transpose().mult(xg),
                  xg));
        });
    return result;
  }

  /** CR2. Where a cluster alone informs a direction, Aᵢ is a pseudo-inverse, as in clubSandwich. */
  public static AdjustedSandwich biasReduced(WorkingModel solution, double[][] contrasts) {
    int clusters = solution.clusters();
    for (int i = 0; i < clusters; i++) {
      int cells = solution.compactSize(i);
      if (cells > CR2_CELL_LIMIT) {
        throw new InputException(
            "A cluster has "
                + cells
                + " distinct times or people to keep apart, and CR2 is limited to "
                + CR2_CELL_LIMIT
                + ". Use CR3 or KC, which have no limit, or round the times to days.");
      }
    }
    SimpleMatrix whiten = whitener(solution);
    AdjustedSandwich result = new AdjustedSandwich(whiten, contrasts);
    for (int i = 0; i < clusters; i++) {
      Parallel.stopIfInterrupted();
      CompactCluster cluster = solution.compact(i);
      SimpleMatrix x = cluster.x().mult(whiten.transpose());
      SimpleMatrix root = SymmetricMatrices.cholesky(cluster.v());
      SimpleMatrix rootX = root.transpose().mult(x);
      SimpleMatrix gram = root.transpose().mult(root);
      // With RR' = V: A = R[R'(V − XB⁻¹X')R]^(−½)R', and R'V⁻¹ = R⁻¹.
      SimpleMatrix inner = gram.mult(gram).minus(rootX.mult(rootX.transpose()));
      SimpleMatrix g =
          root.mult(
              SymmetricMatrices.power(inner, -0.5, Sandwich.SINGULAR)
                  .mult(root.solve(x.mult(result.basis))));
      result.parts.add(
          new Part(
              g.transpose().mult(cluster.residual()),
              g.transpose().mult(cluster.v().mult(g)),
              x.transpose().mult(g)));
    }
    return result;
  }

  private static SimpleMatrix whitener(WorkingModel solution) {
    int p = solution.columns();
    return new SimpleMatrix(p, p, true, solution.factor()).invert();
  }

  /** c'dᵢ for each cluster, for one of the contrasts. */
  public double[] values(int contrast) {
    SimpleMatrix own = coordinates.getColumn(contrast);
    return parts.stream().mapToDouble(part -> part.d.dot(own)).toArray();
  }

  /**
   * The degrees of freedom of the Wishart distribution that matches the sandwich, for the contrasts
   * {@code from} up to {@code to}, under the working model. For one contrast this is
   * Satterthwaite's value, and for several that of Pustejovsky and Tipton's Hotelling test.
   */
  public double degreesOfFreedom(int from, int to) {
    int q = to - from;
    SimpleMatrix expected = new SimpleMatrix(q, q);
    SimpleMatrix own = coordinates.cols(from, to);
    List<SimpleMatrix> gvg =
        parts.stream().map(part -> own.transpose().mult(part.gvg).mult(own)).toList();
    for (int i = 0; i < parts.size(); i++) {
      SimpleMatrix xg = parts.get(i).xg.mult(own);
      expected = expected.plus(gvg.get(i)).minus(xg.transpose().mult(xg));
    }
    SimpleMatrix unit = SymmetricMatrices.power(expected, -0.5, 0);
    List<SimpleMatrix> xg = parts.stream().map(part -> part.xg.mult(own).mult(unit)).toList();
    double variance = 0;
    for (int i = 0; i < parts.size(); i++) {
      Parallel.stopIfInterrupted();
      SimpleMatrix left = xg.get(i).transpose();
      for (int j = 0; j <= i; j++) {
        SimpleMatrix cross = left.mult(xg.get(j));
        if (i == j) {
          cross = unit.mult(gvg.get(i)).mult(unit).minus(cross);
        }
        variance += (i == j ? 1 : 2) * (cross.mult(cross).trace() + cross.trace() * cross.trace());
      }
    }
    return q * (q + 1) / variance;
  }
}
