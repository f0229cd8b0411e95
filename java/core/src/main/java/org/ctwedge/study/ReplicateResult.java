package org.ctwedge.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.ctwedge.InputException;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Fitter;
import org.ctwedge.fit.Status;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Correlations;
import org.ctwedge.inference.Estimands;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Selection;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.recruitment.ShiftTest;
import org.jspecify.annotations.Nullable;

/**
 * One analysis of one simulated trial.
 *
 * @param failure why there is no result, if there is none
 * @param values {@link #WIDTH} numbers for each measure, NaN where there is no value
 * @param infinite whether there is no finite estimate, which is no failure
 */
record ReplicateResult(Status status, @Nullable String failure, double[] values, boolean infinite) {
  static final int ESTIMATE = 0;
  static final int STD_ERROR = 1;
  static final int DF = 2;
  static final int P_VALUE = 3;
  static final int CONF_LOW = 4;
  static final int CONF_HIGH = 5;
  static final int COVERED = 6;
  static final int WIDTH = 7;

  private static final double NONE = Double.NaN;

  static ReplicateResult of(Supplier<Fitter> fitter, Runner.AnalysisOfCase cell, long seed) {
    Analysis analysis = cell.analysis();
    List<PerformanceTarget> measures = cell.measures();
    double[] values = new double[measures.size() * WIDTH];
    try {
      Fit fit = fitter.get().fit(analysis.model());
      if (FittedModel.of(fit).strained()) {
        throw new InputException(
            "Laplace's approximation broke down, since outcomes hardly vary within clusters or people. Use approach 'gee'.");
      }
      List<double[]> rows =
          measure(fit, cell, new Reassignment(analysis.reassignments(), seed, null));
      for (int k = 0; k < rows.size(); k++) {
        System.arraycopy(rows.get(k), 0, values, k * WIDTH, WIDTH);
      }
      return new ReplicateResult(fit.status(), null, values, false);
    } catch (NoFiniteEstimate separated) {
      Arrays.fill(values, NONE);
      return new ReplicateResult(Status.FAILED, null, values, true);
    } catch (InputException | ArithmeticException failure) {
      Arrays.fill(values, NONE);
      return new ReplicateResult(
          Status.FAILED, String.valueOf(failure.getMessage()), values, false);
    }
  }

  private static List<double[]> measure(Fit fit, Runner.AnalysisOfCase cell, Reassignment plan) {
    Analysis analysis = cell.analysis();
    List<PerformanceTarget> measures = cell.measures();
    Inference inference =
        Inference.of(fit)
            .withDf(analysis.df())
            .withLevel(analysis.level())
            .withHypothesis(analysis.hypothesis());
    List<Estimate> effects = inference.effects(analysis.vcovs().toArray(new Vcov[0])).rows();
    List<double[]> rows = new ArrayList<>();
    for (PerformanceTarget measure : measures) {
      if (measure.wald()) {
        Estimate effect = find(effects, measure, rows.size());
        rows.add(interval(effect, measure));
      }
    }
    if (rows.size() != effects.size()) {
      throw new InputException("The fit has other terms than the design implies.");
    }
    for (Analysis.Extra extra : analysis.extras()) {
      switch (extra) {
        case RANDOMISATION, SCORE -> {
          PerformanceTarget measure = measures.get(rows.size());
          Estimate effect =
              effects.stream()
                  .filter(row -> row.term().equals(measure.term()))
                  .findFirst()
                  .orElseThrow();
          rows.add(
              Double.isNaN(effect.estimate())
                  ? test(NONE, NONE)
                  : randomisation(fit, extra, effect, measure, analysis, plan));
        }
        case ICC -> {
          List<Correlations.Interval> found = Correlations.of(fit, analysis.level()).rows();
          while (rows.size() < measures.size()
              && measures.get(rows.size()).vcov().equals(PerformanceTarget.PROFILE)) {
            PerformanceTarget measure = measures.get(rows.size());
            rows.add(
                found.stream()
                    .filter(row -> row.parameter().equals(measure.term()))
                    .map(
                        row ->
                            interval(
                                row.estimate(),
                                NONE,
                                NONE,
                                NONE,
                                row.confLow(),
                                row.confHigh(),
                                measure))
                    .findFirst()
                    .orElseGet(() -> test(NONE, NONE)));
          }
        }
        case ESTIMANDS -> {
          Estimands found = Estimands.of(fit, analysis.level());
          for (Estimands.Target target : Estimands.Target.values()) {
            rows.add(interval(found.get(target).get("difference"), measures.get(rows.size())));
          }
          if (isNext(PerformanceTarget.AGREEMENT, measures, rows)) {
            rows.add(test(NONE, found.agreement().pValue()));
          }
        }
        case SELECTION -> {
          if (isNext(PerformanceTarget.CORRECTED, measures, rows)) {
            Selection selection = Selection.of(fit, analysis.df(), analysis.level());
            rows.add(
                interval(selection.corrected(cell.extraDifference()), measures.get(rows.size())));
          }
        }
        case RECRUITMENT -> {
          ShiftTest test = ShiftTest.of(fit.trial(), plan);
          rows.add(test(test.positionShift(), test.timingP()));
          rows.add(test(test.numberShift(), test.numberP()));
        }
        case CONSTANCY ->
            analysis
                .vcovs()
                .forEach(vcov -> rows.add(test(NONE, inference.constantEffect(vcov).pValue())));
      }
    }
    return rows;
  }

  private static boolean isNext(
      String term, List<PerformanceTarget> measures, List<double[]> rows) {
    return rows.size() < measures.size() && measures.get(rows.size()).term().equals(term);
  }

  private static double[] interval(Estimate effect, PerformanceTarget measure) {
    return interval(
        effect.estimate(),
        effect.stdError(),
        effect.df(),
        effect.pValue(),
        effect.confLow(),
        effect.confHigh(),
        measure);
  }

  /** Looks first in the place where a measure's estimate usually is. */
  private static Estimate find(List<Estimate> effects, PerformanceTarget measure, int place) {
    for (int k = 0; k < effects.size(); k++) {
      Estimate effect = effects.get((place + k) % effects.size());
      if (effect.term().equals(measure.term()) && effect.vcov().toString().equals(measure.vcov())) {
        return effect;
      }
    }
    throw new InputException(
        "The fit lacks a term that the design implies: '" + measure.term() + "'.");
  }

  /** The interval covers the truth exactly when the test of the truth does not reject. */
  private static double[] randomisation(
      Fit fit,
      Analysis.Extra extra,
      Estimate effect,
      PerformanceTarget measure,
      Analysis analysis,
      Reassignment plan) {
    RandomisationTest test =
        new RandomisationTest(
            fit,
            measure.term(),
            extra == Analysis.Extra.SCORE
                ? RandomisationTest.Statistic.SCORE
                : RandomisationTest.Statistic.T,
            null,
            plan,
            1);
    Hypothesis tested = analysis.hypothesisOf(measure.term());
    double p = test.pValue(tested);
    boolean ofTruth = tested.equals(new Hypothesis(measure.truth(), Alternative.TWO_SIDED));
    double[] row = test(effect.estimate(), p);
    row[COVERED] =
        rejects(ofTruth ? p : test.pValue(measure.truth()), analysis.alpha(Alternative.TWO_SIDED))
            ? 0
            : 1;
    return row;
  }

  /** The margin lets a p-value of exactly 10/200 reject at the level 0.95. */
  static boolean rejects(double p, double alpha) {
    return p <= alpha + 1e-12;
  }

  private static double[] test(double estimate, double p) {
    return new double[] {estimate, NONE, NONE, p, NONE, NONE, NONE};
  }

  private static double[] interval(
      double estimate,
      double se,
      double df,
      double p,
      double low,
      double high,
      PerformanceTarget measure) {
    double covered =
        Double.isNaN(low + measure.truth())
            ? NONE
            : low <= measure.truth() && measure.truth() <= high ? 1 : 0;
    return new double[] {estimate, se, df, p, low, high, covered};
  }
}
