package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.variance.ContrastVariances;
import org.ctwedge.internal.variance.KenwardRoger;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;

/** The covariance of some contrasts of a fit's working coefficients, under any estimator. */
interface ContrastCovariance {
  /** A Wald statistic over its number of contrasts, times {@code scale}, follows F on this df. */
  record FReference(double df, double scale) {}

  static ContrastCovariance of(
      FittedModel fit, Sandwich sandwich, Vcov vcov, double[][] contrasts) {
    if (fit.weighted() && (!vcov.robust() || vcov == Vcov.MBN)) {
      throw new InputException(
          "The variance '"
              + vcov
              + "' would take sampling weights for numbers of participants. With 'weights', use a cluster-robust variance such as CR3.");
    }
    if (contrasts.length > 0 && contrasts[0].length > fit.problem().fixed().length) {
      return withCutPoints(fit, vcov, contrasts);
    }
    if (vcov == Vcov.KR) {
      return KenwardRogerCovariance.of(fit, contrasts);
    }
    boolean refits = vcov == Vcov.JACKKNIFE;
    ContrastVariances variances =
        new ContrastVariances(fit.working(), sandwich, refits ? Vcov.CR3 : vcov, contrasts);
    ClosedForm formula = new ClosedForm(fit, sandwich, vcov, contrasts, variances);
    return refits
        ? new Refitted(Jackknife.ofContrasts(fit, contrasts), contrasts.length, formula)
        : formula;
  }

  /** For contrasts of the coefficients and then an ordinal outcome's cut points. */
  private static ContrastCovariance withCutPoints(
      FittedModel fit, Vcov vcov, double[][] contrasts) {
    if (vcov == Vcov.KR) {
      throw new InputException(
          "Kenward and Roger's variance does not cover an ordinal outcome's cut points, on which its probabilities rest. Use CR3 or jackknife.");
    }
    WorkingModel joint = fit.workingWithCutPoints();
    Sandwich sandwich = new Sandwich(joint);
    return new ClosedForm(
        fit, sandwich, vcov, contrasts, new ContrastVariances(joint, sandwich, vcov, contrasts));
  }

  /** NaN where the estimator has no value. */
  double stdError(int contrast);

  double[][] matrix();

  /**
   * For the test that the contrasts {@code from} up to {@code to} are zero. For one contrast the
   * scale is 1. The df is NaN if there are too few clusters.
   */
  FReference reference(int from, int to);

  /** The trial's clusters whose variation the estimator cannot see in this contrast. */
  List<Integer> restsOn(int contrast);

  /** The model-based variance, or a sandwich with the approximate Hotelling test. */
  record ClosedForm(
      FittedModel fit,
      Sandwich sandwich,
      Vcov vcov,
      double[][] contrasts,
      ContrastVariances variances)
      implements ContrastCovariance {
    @Override
    public double stdError(int contrast) {
      return variances.stdError(contrast);
    }

    @Override
    public double[][] matrix() {
      return variances.matrix();
    }

    @Override
    public FReference reference(int from, int to) {
      double eta = variances.degreesOfFreedom(from, to);
      double df = eta - (to - from - 1);
      return new FReference(df > 0 ? df : Double.NaN, df / eta);
    }

    @Override
    public List<Integer> restsOn(int contrast) {
      return vcov.robust()
          ? sandwich.restsOn(contrasts[contrast]).stream().map(k -> fit.clusters()[k]).toList()
          : List.of();
    }
  }

  /** The jackknife. It borrows its degrees of freedom from CR3, which is its one-step form. */
  record Refitted(Jackknife refits, int size, ClosedForm oneStep) implements ContrastCovariance {
    @Override
    public double stdError(int contrast) {
      return Math.sqrt(refits.covariance(contrast, contrast));
    }

    @Override
    public double[][] matrix() {
      double[][] matrix = new double[size][size];
      for (int a = 0; a < size; a++) {
        int row = a;
        Arrays.setAll(matrix[a], b -> refits.covariance(row, b));
      }
      return matrix;
    }

    @Override
    public FReference reference(int from, int to) {
      return oneStep.reference(from, to);
    }

    @Override
    public List<Integer> restsOn(int contrast) {
      return refits.restsOn(contrast);
    }
  }

  /** Kenward and Roger's, which for a binary or count outcome is that of the working model. */
  record KenwardRogerCovariance(KenwardRoger method, double[][] contrasts)
      implements ContrastCovariance {
    static KenwardRogerCovariance of(FittedModel fit, double[][] contrasts) {
      Model model = fit.model();
      if (model.approach() != Approach.MIXED) {
        throw new InputException(
            "Kenward and Roger's variance is for mixed models. Use approach 'mixed', or under GEE vcov CR3.");
      }
      if (model.family().continuous() && model.method() != Method.REML) {
        throw new InputException(
            "Kenward and Roger's variance rests on REML estimates. Fit with method 'reml'.");
      }
      return new KenwardRogerCovariance(
          new KenwardRoger(fit.working(), fit.optimum().derivatives(fit.structure())), contrasts);
    }

    @Override
    public double stdError(int contrast) {
      return method.stdError(contrasts[contrast]);
    }

    @Override
    public double[][] matrix() {
      return method.matrix(contrasts);
    }

    @Override
    public FReference reference(int from, int to) {
      KenwardRoger.Reference own = method.reference(Arrays.copyOfRange(contrasts, from, to));
      return new FReference(own.df(), own.scale());
    }

    @Override
    public List<Integer> restsOn(int contrast) {
      return List.of();
    }
  }
}
