package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.variance.SymmetricMatrices;
import org.ejml.simple.SimpleMatrix;

/**
 * The mean and variance of a sandwich Σdᵢ², which is a quadratic form in the outcomes.
 *
 * <p>Each dᵢ = gᵢ'(sᵢ − Bᵢβ̂) has the mean δᵢ = gᵢ'(mᵢ − Bᵢβ), which is 0 if the mean model is
 * right. With qᵢ = B⁻¹Bᵢgᵢ and tᵢ = ½Mqᵢ − Mᵢgᵢ, the d's have the covariance
 *
 * <pre>C = diag(gᵢ'Mᵢgᵢ) + TQ' + QT'</pre>
 *
 * <p>so the sandwich has the mean tr C + δ'δ and the variance 2 tr C² + 4δ'Cδ.
 */
public final class SandwichDistribution {
  /** Fay and Graubard's bound. */
  private static final double MOST_LEVERAGE = 0.75;

  /** A leverage this near 1 is 1, and its direction is passed over. */
  private static final double FULL_LEVERAGE = 1e-9;

  /** With more distinct clusters than this, a χ² has the sandwich's shape nearly enough. */
  private static final int FEW = 32;

  /** One cluster's gᵢ'Mᵢgᵢ, δᵢ, tᵢ and qᵢ. */
  private record ClusterTerm(int copies, double own, double delta, double[] t, double[] q) {}

  /** How a cluster's score is corrected for its leverage, which sets gᵢ. */
  public enum LeverageCorrection {
    /** B⁻¹c. */
    NONE,
    /** Kauermann and Carroll's. */
    ROOT,
    /** (B − Bᵢ)⁻¹c. */
    WHOLE,
    /** Fay and Graubard's. */
    DIAGONAL
  }

  /**
   * The distribution of a sandwich.
   *
   * @param covariance that with the estimate
   * @param excess its skewness, over that of a scaled χ² with the same mean and variance
   */
  public record VarianceMoments(double mean, double variance, double covariance, double excess) {
    /** Of a scaled χ². */
    public VarianceMoments(double mean, double variance, double covariance) {
      this(mean, variance, covariance, 1);
    }
  }

  private final SamplingDistribution sampling;
  private final LeverageCorrection correction;
  private final List<double[]> maps = new ArrayList<>();
  private final List<double[]> rests = new ArrayList<>();

  /** The coding has a row for each of the user's coefficients, as a contrast. */
  public SandwichDistribution(
      SamplingDistribution sampling, LeverageCorrection correction, double[][] coding) {
    this.sampling = sampling;
    this.correction = correction;
    int p = sampling.width;
    if (correction == LeverageCorrection.ROOT || correction == LeverageCorrection.WHOLE) {
      for (ClusterScoreMoments share : sampling.shares) {
        double[] rest = sampling.information.clone();
        FlatMatrices.add(rest, -1, share.information());
        rests.add(sampling.factorOfPart(rest));
      }
    }
    if (correction == LeverageCorrection.ROOT) {
      SimpleMatrix root = new SimpleMatrix(p, p);
      for (int k = 0; k < p * p; k++) {
        root.set(k, k % p <= k / p ? sampling.factor[k] : 0);
      }
      SimpleMatrix whiten = root.invert();
      for (ClusterScoreMoments share : sampling.shares) {
        SimpleMatrix leverage = whiten.mult(matrix(share.information())).mult(whiten.transpose());
        SimpleMatrix power =
            SymmetricMatrices.power(SimpleMatrix.identity(p).minus(leverage), -0.5, FULL_LEVERAGE);
        maps.add(whiten.transpose().mult(power).mult(whiten).getDDRM().data);
      }
    } else if (correction == LeverageCorrection.DIAGONAL) {
      SimpleMatrix user = new SimpleMatrix(coding);
      SimpleMatrix back = user.invert();
      SimpleMatrix solved = user.mult(matrix(FlatMatrices.inverse(sampling.factor, p)));
      for (ClusterScoreMoments share : sampling.shares) {
        SimpleMatrix leverage = solved.mult(matrix(share.information())).mult(back);
        double[] scale = new double[p];
        for (int k = 0; k < p; k++) {
          scale[k] = 1 / Math.sqrt(1 - Math.min(MOST_LEVERAGE, leverage.get(k, k)));
        }
        maps.add(back.mult(SimpleMatrix.diag(scale)).mult(solved).getDDRM().data);
      }
    }
  }

  private SimpleMatrix matrix(double[] flat) {
    return new SimpleMatrix(sampling.width, sampling.width, true, flat);
  }

  /** False if the correction divides by nothing, because the contrast rests on one cluster. */
  public boolean defined(double[] contrast) {
    return rests.stream().allMatch(rest -> sampling.estimable(rest, contrast));
  }

  private double[] direction(int cluster, double[] contrast) {
    return switch (correction) {
      case NONE -> FlatMatrices.solve(sampling.factor, contrast);
      case WHOLE -> FlatMatrices.solve(rests.get(cluster), contrast);
      case ROOT, DIAGONAL -> FlatMatrices.times(maps.get(cluster), contrast);
    };
  }

  /** Each distinct cluster's δᵢ. */
  public double[] misfits(double[] contrast) {
    double[] delta = new double[sampling.shares.size()];
    for (int i = 0; i < delta.length; i++) {
      delta[i] = Vectors.dot(direction(i, contrast), sampling.shares.get(i).misfit(sampling.beta));
    }
    return delta;
  }

  public VarianceMoments moments(double[] contrast) {
    return moments(contrast, false);
  }

  /** Satterthwaite's degrees of freedom, which take the working model to be true. */
  public double satterthwaite(double[] contrast) {
    VarianceMoments moments = moments(contrast, true);
    return 2 * moments.mean * moments.mean / moments.variance;
  }

  private VarianceMoments moments(double[] contrast, boolean trusting) {
    int p = sampling.width;
    double[] total = trusting ? sampling.information : sampling.variance;
    double[] h = FlatMatrices.solve(sampling.factor, contrast);
    double[] totalH = FlatMatrices.times(total, h);
    double[] tt = new double[p * p];
    double[] qq = new double[p * p];
    double[] tq = new double[p * p];
    double[] deltaT = new double[p];
    double[] deltaQ = new double[p];
    double mean = 0;
    double variance = 0;
    double covariance = 0;
    List<ClusterTerm> parts = new ArrayList<>();
    for (int i = 0; i < sampling.shares.size(); i++) {
      ClusterScoreMoments share = sampling.shares.get(i);
      double[] g = direction(i, contrast);
      double[] q = FlatMatrices.solve(sampling.factor, FlatMatrices.times(share.information(), g));
      double[] r = FlatMatrices.times(trusting ? share.information() : share.variance(), g);
      double[] t = FlatMatrices.times(0.5, FlatMatrices.times(total, q));
      FlatMatrices.add(t, -1, r);
      double own = Vectors.dot(g, r);
      double cross = Vectors.dot(t, q);
      double delta = trusting ? 0 : Vectors.dot(g, share.misfit(sampling.beta));
      int copies = share.copies();
      parts.add(new ClusterTerm(copies, own, delta, t, q));
      mean += copies * (own + 2 * cross + delta * delta);
      variance += copies * (2 * own * (own + 4 * cross) + 4 * own * delta * delta);
      covariance += copies * 2 * delta * (Vectors.dot(r, h) - Vectors.dot(q, totalH));
      FlatMatrices.addOuter(tt, copies, t, t);
      FlatMatrices.addOuter(qq, copies, q, q);
      FlatMatrices.addOuter(tq, copies, t, q);
      FlatMatrices.add(deltaT, copies * delta, t);
      FlatMatrices.add(deltaQ, copies * delta, q);
    }
    variance +=
        4 * (FlatMatrices.trace(tt, qq, p) + FlatMatrices.trace(tq, tq, p))
            + 8 * Vectors.dot(deltaT, deltaQ);
    double excess = parts.size() > FEW ? 1 : third(parts) * mean / (2 * variance * variance);
    return new VarianceMoments(mean, variance, covariance, excess);
  }

  /** The third cumulant, 8 tr C³ + 24δ'C²δ. */
  private static double third(List<ClusterTerm> parts) {
    int n = parts.size();
    double[][] k = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double half = Vectors.dot(parts.get(i).t, parts.get(j).q);
        k[i][j] += half * parts.get(j).copies;
        k[j][i] += half * parts.get(i).copies;
      }
    }
    // C acts as k + diag(own) on values that copies share, and as diag(own) on their contrasts.
    double trace = 0;
    for (int i = 0; i < n; i++) {
      k[i][i] += parts.get(i).own;
      trace += (parts.get(i).copies - 1) * Math.pow(parts.get(i).own, 3);
    }
    double misfit = 0;
    for (int i = 0; i < n; i++) {
      double moved = 0;
      for (int j = 0; j < n; j++) {
        moved += k[i][j] * parts.get(j).delta;
        for (int m = 0; m < n; m++) {
          trace += k[i][j] * k[j][m] * k[m][i];
        }
      }
      misfit += parts.get(i).copies * moved * moved;
    }
    return 8 * trace + 24 * misfit;
  }

  /** The mean of tr(B⁻¹Σuᵢuᵢ')/p, which MBN compares with σ². */
  public static double meanScore(SamplingDistribution sampling) {
    int p = sampling.width;
    SimpleMatrix inverse = new SimpleMatrix(p, p, true, FlatMatrices.inverse(sampling.factor, p));
    SimpleMatrix total = new SimpleMatrix(p, p, true, sampling.variance);
    double sum = 0;
    for (ClusterScoreMoments share : sampling.shares) {
      SimpleMatrix leverage = new SimpleMatrix(p, p, true, share.information()).mult(inverse);
      SimpleMatrix own = new SimpleMatrix(p, p, true, share.variance());
      SimpleMatrix variance =
          own.minus(leverage.mult(own).scale(2))
              .plus(leverage.mult(total).mult(leverage.transpose()));
      double[] misfit = share.misfit(sampling.beta);
      sum +=
          share.copies()
              * (inverse.mult(variance).trace()
                  + Vectors.dot(misfit, FlatMatrices.solve(sampling.factor, misfit)));
    }
    return sum / p;
  }
}
