package org.ctwedge.power.internal.calculation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.planning.LimitingVarianceComponents.EstimationNoise;
import org.ctwedge.internal.planning.PlannedDesignMatrix;
import org.ctwedge.internal.planning.SamplingDistribution;
import org.ctwedge.internal.planning.SamplingDistribution.SecondOrderTerms;
import org.ctwedge.internal.planning.SandwichDistribution;
import org.ctwedge.internal.planning.SandwichDistribution.LeverageCorrection;
import org.ctwedge.internal.planning.SandwichDistribution.VarianceMoments;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.truth.TrueEffects;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;

/**
 * The power of one analysis under its first variance estimator.
 *
 * <p>A model that is right, tested by its own variance, gets the usual formula: a noncentral t on
 * the test's degrees of freedom. That is also what published normal tests assume. Anything else
 * gets the distributions of its estimate and of its estimated variance.
 */
public final class PowerCalculation {
  /** In a larger trial, estimating the variance components costs a sandwich next to nothing. */
  private static final int FEW_CLUSTERS = 40;

  private static final int FEW_PERIODS = 20;

  private final LimitingWorkingModel working;
  private final List<TermPower> terms = new ArrayList<>();

  private final boolean robust;

  /** Whether it is the usual formula. */
  private final boolean usual;

  public PowerCalculation(PlannedTest plan, RecruitmentLayouts layouts, boolean all) {
    Model model = plan.analysis().model();
    Vcov vcov = plan.vcov();
    if (vcov == Vcov.KR && model.approach() == Approach.GEE) {
      throw new InputException(
          "The vcov 'KR' is for mixed models. Use approach 'mixed', or a cluster-robust 'vcov' such as 'CR3'.");
    }
    if (plan.analysis().crossover() != null && !layouts.truth().family().timeToEvent()) {
      throw new InputException(
          "'crossover' is for a time to an event, and the scenario has another outcome. Leave it out.");
    }
    boolean right = LimitingWorkingModel.canBeTrue(plan, layouts.truth());
    boolean satterthwaite = plan.analysis().df().satterthwaite(vcov);
    robust = !right && !plan.namesVcov() && !satterthwaite;
    boolean plain =
        Double.isInfinite(plan.df())
            || (model.family().continuous() && model.method() == Method.REML);
    usual = layouts.fits() && plain && !satterthwaite && (robust || (right && vcov == Vcov.MODEL));
    boolean few =
        layouts.truth().clusters() <= FEW_CLUSTERS && layouts.truth().periods() <= FEW_PERIODS;
    boolean noisy = !usual && (few || !layouts.fits() || plan.trustsModel());
    working = new LimitingWorkingModel(plan, layouts, usual, noisy);
    Map<String, Double> effects = TrueEffects.of(layouts.truth(), model);
    PlannedDesignMatrix first = layouts.draw(0);
    List<NamedContrast> wanted = first.terms();
    if (plan.term() != null) {
      wanted = List.of(NamedContrast.find(wanted, plan.term()));
    } else if (!all) {
      wanted = wanted.subList(wanted.size() - 1, wanted.size());
    }
    for (NamedContrast term : wanted) {
      terms.add(
          new TermPower(
              term.name(),
              effects.getOrDefault(term.name(), Double.NaN),
              RejectionRule.of(plan.analysis(), term.name()),
              usual,
              noisy ? working.noise(term.contrast()) : EstimationNoise.NONE));
    }
    for (int k = 0; k < layouts.count(); k++) {
      Parallel.stopIfInterrupted();
      collect(plan, layouts, layouts.draw(k));
    }
    PlannedDesignMatrix typical = layouts.typical();
    if (typical != null) {
      SamplingDistribution sampling = working.sampling(typical);
      terms.forEach(term -> term.centre(sampling.expected(typical.contrast(term.name()))));
    }
  }

  private void collect(PlannedTest plan, RecruitmentLayouts layouts, PlannedDesignMatrix layout) {
    SamplingDistribution sampling = working.sampling(layout);
    Vcov vcov = plan.vcov();
    VarianceEstimatorMoments estimator =
        new VarianceEstimatorMoments(vcov, sampling, layout, working.scale());
    List<SandwichDistribution> scores =
        !layouts.fits() && (robust || layouts.random())
            ? List.of(
                new SandwichDistribution(sampling, LeverageCorrection.NONE, layout.coding()),
                new SandwichDistribution(sampling, LeverageCorrection.WHOLE, layout.coding()))
            : List.of();
    for (TermPower term : terms) {
      double[] contrast = layout.contrast(term.name());
      double variance = sampling.variance(contrast);
      double df =
          plan.analysis().df().satterthwaite(vcov)
              ? estimator.satterthwaite(contrast, term.noise())
              : plan.df();
      double[][] misfits = scores.stream().map(s -> s.misfits(contrast)).toArray(double[][]::new);
      VarianceMoments estimated;
      if (usual || robust) {
        double mean = variance;
        for (int i = 0; misfits.length > 0 && i < misfits[0].length; i++) {
          mean += layout.clusters().get(i).copies() * misfits[0][i] * misfits[1][i];
        }
        estimated = new VarianceMoments(mean, 2 * mean * mean / df, 0);
      } else {
        estimated = estimator.moments(contrast, term.noise());
      }
      SecondOrderTerms skew = usual ? SecondOrderTerms.NONE : sampling.skew(contrast);
      term.add(
          new TermPower.LayoutMoments(
              sampling.expected(contrast), variance, estimated, df, skew, misfits));
    }
  }

  public TermPower main() {
    return terms.get(terms.size() - 1);
  }

  public LimitingWorkingModel working() {
    return working;
  }

  public List<TermPower> terms() {
    return terms;
  }

  /**
   * Whether the structure is wrong and no estimator was named. The model-based variance would be
   * invalid, so the standard error is taken to be a large-sample sandwich's.
   */
  public boolean robust() {
    return robust;
  }
}
