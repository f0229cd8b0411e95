package org.ctwedge.power;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.planning.Limit;
import org.ctwedge.internal.planning.Roster;
import org.ctwedge.internal.planning.Sampling;
import org.ctwedge.internal.planning.Sandwiches;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.truth.TrueEffects;
import org.ctwedge.model.Family;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;

/**
 * The power of one analysis under its first variance estimator.
 *
 * <p>A model that is right, tested by its own variance, gets the usual formula: a noncentral t on
 * the test's degrees of freedom. That is also what published normal tests assume. Anything else
 * gets the distributions of its estimate and of its estimated variance.
 */
final class Calculation {
  /** In a larger trial, estimating the variance components costs a sandwich next to nothing. */
  private static final int FEW_CLUSTERS = 40;

  private static final int FEW_PERIODS = 20;

  final Working working;
  final List<Prospect> terms = new ArrayList<>();

  /**
   * Whether the structure is wrong and no estimator was named. The model-based variance would be
   * invalid, so the standard error is taken to be a large-sample sandwich's.
   */
  final boolean robust;

  /** Whether it is the usual formula. */
  final boolean usual;

  Calculation(Plan plan, Layouts layouts, boolean all) {
    Model model = plan.analysis().model();
    Vcov vcov = plan.vcov();
    boolean right = Working.canBeTrue(plan, layouts.truth);
    boolean satterthwaite = plan.analysis().df().satterthwaite(vcov);
    robust = !right && !plan.namesVcov() && !satterthwaite;
    boolean plain =
        Double.isInfinite(plan.df())
            || (model.family() == Family.GAUSSIAN && model.method() == Method.REML);
    usual = layouts.fits && plain && !satterthwaite && (robust || (right && vcov == Vcov.MODEL));
    boolean few =
        layouts.truth.clusters() <= FEW_CLUSTERS && layouts.truth.periods() <= FEW_PERIODS;
    boolean wobbles = !usual && (few || !layouts.fits || Estimator.wobbles(vcov));
    working = new Working(plan, layouts, usual, wobbles);
    Map<String, Double> effects = TrueEffects.of(layouts.truth, model);
    Roster first = layouts.draw(0);
    List<Term> wanted = first.terms();
    if (plan.term() != null) {
      wanted = List.of(Term.find(wanted, plan.term()));
    } else if (!all) {
      wanted = wanted.subList(wanted.size() - 1, wanted.size());
    }
    for (Term term : wanted) {
      terms.add(
          new Prospect(
              term.name(),
              effects.getOrDefault(term.name(), Double.NaN),
              plan.analysis().level(),
              usual,
              wobbles ? working.wobble(term.contrast()) : Limit.Wobble.NONE));
    }
    for (int k = 0; k < layouts.count; k++) {
      Parallel.stopIfInterrupted();
      collect(plan, layouts, layouts.draw(k));
    }
    Roster typical = layouts.typical();
    if (typical != null) {
      Sampling sampling = working.sampling(typical);
      terms.forEach(term -> term.centre(sampling.expected(typical.contrast(term.name))));
    }
  }

  private void collect(Plan plan, Layouts layouts, Roster roster) {
    Sampling sampling = working.sampling(roster);
    Vcov vcov = plan.vcov();
    Estimator estimator = new Estimator(vcov, sampling, roster, working.scale());
    List<Sandwiches> scores =
        !layouts.fits && (robust || layouts.random)
            ? List.of(
                new Sandwiches(sampling, Sandwiches.Correction.NONE, roster.coding()),
                new Sandwiches(sampling, Sandwiches.Correction.WHOLE, roster.coding()))
            : List.of();
    for (Prospect term : terms) {
      double[] contrast = roster.contrast(term.name);
      double variance = sampling.variance(contrast);
      double df =
          plan.analysis().df().satterthwaite(vcov)
              ? estimator.satterthwaite(contrast, term.wobble)
              : plan.df();
      double[][] misfits = scores.stream().map(s -> s.misfits(contrast)).toArray(double[][]::new);
      Sandwiches.Moments estimated;
      if (usual || robust) {
        double mean = variance;
        for (int i = 0; misfits.length > 0 && i < misfits[0].length; i++) {
          mean += roster.clusters().get(i).copies() * misfits[0][i] * misfits[1][i];
        }
        estimated = new Sandwiches.Moments(mean, 2 * mean * mean / df, 0);
      } else {
        estimated = estimator.moments(contrast, term.wobble);
      }
      Sampling.Skew skew = usual ? Sampling.Skew.NONE : sampling.skew(contrast);
      term.add(
          new Prospect.Draw(sampling.expected(contrast), variance, estimated, df, skew, misfits));
    }
  }

  Prospect main() {
    return terms.get(terms.size() - 1);
  }
}
