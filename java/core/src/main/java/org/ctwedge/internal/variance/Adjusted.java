package org.ctwedge.internal.variance;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.CompactCluster;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.support.Parallel;
import org.ejml.simple.SimpleMatrix;

/**
 * Any sandwich for the contrasts C, in the form dᵢ = Gᵢ'(yᵢ − Xᵢβ), with what its degrees of
 * freedom need. With LL' = B and the leverage Hᵢ = L⁻¹BᵢL⁻ᵀ:
 *
 * <pre>
 *   CR0, KC, CR3   Gᵢ = Vᵢ⁻¹Xᵢ L⁻ᵀ(1 − Hᵢ)^(−k) L⁻¹C, with k = 0, ½, 1
 *   CR2            Gᵢ = AᵢVᵢ⁻¹XᵢB⁻¹C, where Aᵢ(Vᵢ − XᵢB⁻¹Xᵢ')Aᵢ = Vᵢ
 * </pre>
 */
public final class Adjusted {
  /** CR2 costs the cube of a cluster's cells: some seconds a cluster at this size. */
  public static final int CR2_CELL_LIMIT = 1000;

  /** One cluster's d, G'VG and L⁻¹X'G. */
  private record Part(SimpleMatrix d, SimpleMatrix gvg, SimpleMatrix xg) {}

  private final List<Part> parts = new ArrayList<>();

  private Adjusted() {}

  /** CR0, KC or CR3, by the power k of the correction. */
  public static Adjusted byLeverage(Solution solution, double[][] contrasts, double k) {
    int p = solution.beta().length;
    SimpleMatrix whiten = whitener(solution);
    SimpleMatrix c = whiten.mult(new SimpleMatrix(contrasts).transpose());
    Scores own = new Scores(solution);
    Adjusted result = new Adjusted();
    for (int i = 0; i < solution.problem().cells().clusters(); i++) {
      Parallel.stopIfInterrupted();
      own.load(i);
      SimpleMatrix leverage =
          whiten.mult(Matrices.symmetric(own.information, p)).mult(whiten.transpose());
      SimpleMatrix m =
          k == 0
              ? c
              : Matrices.power(SimpleMatrix.identity(p).minus(leverage), -k, Sandwich.SINGULAR)
                  .mult(c);
      SimpleMatrix xg = leverage.mult(m);
      result.parts.add(
          new Part(
              m.transpose().mult(whiten.mult(new SimpleMatrix(own.score))),
              m.transpose().mult(xg),
              xg));
    }
    return result;
  }

  /** CR2. Where a cluster alone informs a direction, Aᵢ is a pseudo-inverse, as in clubSandwich. */
  public static Adjusted biasReduced(Solution solution, double[][] contrasts) {
    int clusters = solution.problem().cells().clusters();
    for (int i = 0; i < clusters; i++) {
      int cells = solution.problem().cells().count(i);
      if (cells > CR2_CELL_LIMIT) {
        throw new InputException(
            "A cluster has "
                + cells
                + " distinct times, and CR2 is limited to "
                + CR2_CELL_LIMIT
                + ". Use CR3 or KC, which have no limit, or round the times to days.");
      }
    }
    SimpleMatrix whiten = whitener(solution);
    SimpleMatrix c = whiten.mult(new SimpleMatrix(contrasts).transpose());
    Adjusted result = new Adjusted();
    for (int i = 0; i < clusters; i++) {
      Parallel.stopIfInterrupted();
      CompactCluster cluster = CompactCluster.of(solution, i);
      SimpleMatrix x = cluster.x().mult(whiten.transpose());
      SimpleMatrix root = Matrices.cholesky(cluster.v());
      SimpleMatrix rootX = root.transpose().mult(x);
      SimpleMatrix gram = root.transpose().mult(root);
      // With RR' = V: A = R[R'(V − XB⁻¹X')R]^(−½)R', and R'V⁻¹ = R⁻¹.
      SimpleMatrix inner = gram.mult(gram).minus(rootX.mult(rootX.transpose()));
      SimpleMatrix g =
          root.mult(Matrices.power(inner, -0.5, Sandwich.SINGULAR).mult(root.solve(x.mult(c))));
      result.parts.add(
          new Part(
              g.transpose().mult(cluster.residual()),
              g.transpose().mult(cluster.v().mult(g)),
              x.transpose().mult(g)));
    }
    return result;
  }

  private static SimpleMatrix whitener(Solution solution) {
    int p = solution.beta().length;
    return new SimpleMatrix(p, p, true, solution.factor()).invert();
  }

  /** c'dᵢ for each cluster, for one of the contrasts. */
  public double[] values(int contrast) {
    return parts.stream().mapToDouble(part -> part.d.get(contrast)).toArray();
  }

  /**
   * The degrees of freedom of the Wishart distribution that matches the sandwich, for the contrasts
   * {@code from} up to {@code to}, under the working model. For one contrast this is
   * Satterthwaite's value, and for several that of Pustejovsky and Tipton's Hotelling test.
   */
  public double degreesOfFreedom(int from, int to) {
    int q = to - from;
    SimpleMatrix expected = new SimpleMatrix(q, q);
    for (Part part : parts) {
      SimpleMatrix xg = part.xg.cols(from, to);
      expected =
          expected.plus(part.gvg.extractMatrix(from, to, from, to)).minus(xg.transpose().mult(xg));
    }
    SimpleMatrix unit = Matrices.power(expected, -0.5, 0);
    List<SimpleMatrix> xg = parts.stream().map(part -> part.xg.cols(from, to).mult(unit)).toList();
    double variance = 0;
    for (int i = 0; i < parts.size(); i++) {
      Parallel.stopIfInterrupted();
      SimpleMatrix left = xg.get(i).transpose();
      for (int j = 0; j <= i; j++) {
        SimpleMatrix cross = left.mult(xg.get(j));
        if (i == j) {
          cross =
              unit.mult(parts.get(i).gvg.extractMatrix(from, to, from, to)).mult(unit).minus(cross);
        }
        variance += (i == j ? 1 : 2) * (cross.mult(cross).trace() + cross.trace() * cross.trace());
      }
    }
    return q * (q + 1) / variance;
  }
}
