package org.ctwedge.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Estimands;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.ModelEstimand;
import org.ctwedge.internal.truth.TrueAverageEffects;
import org.ctwedge.internal.truth.TrueEffects;
import org.ctwedge.internal.truth.TrueVarianceModel;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;

/**
 * One row of a study's summary: a term under one method of inference, and its true value.
 *
 * @param wald whether it is a row of the effect table
 * @param alpha the p-value at or below which its test rejects
 */
record PerformanceTarget(
    String term, String vcov, double truth, String estimand, boolean wald, double alpha) {
  static final String RANDOMISATION = "randomisation";
  static final String PROFILE = "profile";
  static final String AGREEMENT = "agreement";
  static final String CORRECTED = "corrected";

  static List<PerformanceTarget> of(Scenario scenario, Analysis analysis) {
    DataGeneratingModel truth = DataGeneratingModel.of(scenario.truth());
    String estimand = new ModelEstimand(truth, analysis.model()).name();
    List<PerformanceTarget> measures = new ArrayList<>();
    for (Map.Entry<String, Double> term : TrueEffects.of(truth, analysis.model()).entrySet()) {
      String name =
          (term.getKey().startsWith("difference:") ? "subgroup difference in the " : "") + estimand;
      for (Vcov vcov : analysis.vcovs()) {
        measures.add(
            new PerformanceTarget(
                term.getKey(),
                vcov.toString(),
                term.getValue(),
                name,
                true,
                analysis.alpha(analysis.hypothesisOf(term.getKey()).alternative())));
      }
    }
    PerformanceTarget main = measures.get(measures.size() - 1);
    for (Analysis.Extra extra : analysis.extras()) {
      switch (extra) {
        case RANDOMISATION, SCORE ->
            measures.add(
                new PerformanceTarget(
                    main.term, extra.toString(), main.truth, main.estimand, false, main.alpha));
        case ICC -> addCorrelations(measures, scenario.variation(), truth, analysis);
        case ESTIMANDS -> addEstimands(measures, truth, analysis);
        case SELECTION -> {
          if (truth.selection().anyExtra()) {
            measures.add(
                ofMeans(
                    CORRECTED,
                    new TrueAverageEffects(truth).overParticipants(),
                    truth,
                    "among those recruited under either condition",
                    analysis));
          }
        }
        case RECRUITMENT -> {
          measures.add(test("timing", RANDOMISATION, analysis));
          measures.add(test("number", RANDOMISATION, analysis));
        }
        case CONSTANCY ->
            analysis
                .vcovs()
                .forEach(vcov -> measures.add(test("constancy", vcov.toString(), analysis)));
      }
    }
    return measures;
  }

  private static void addEstimands(
      List<PerformanceTarget> measures, DataGeneratingModel truth, Analysis analysis) {
    TrueAverageEffects effects = new TrueAverageEffects(truth);
    for (Estimands.Target target : Estimands.Target.values()) {
      double value =
          switch (target) {
            case PARTICIPANT -> effects.overParticipants();
            case CLUSTER -> effects.overClusters();
            case PERIOD -> effects.overPeriods();
            case CLUSTER_PERIOD -> effects.overClusterPeriods();
          };
      measures.add(ofMeans(target.toString(), value, truth, "in the average " + target, analysis));
    }
    // With equal sizes the four are one, and there is nothing to test.
    if (Arrays.stream(truth.size())
            .flatMapToInt(Arrays::stream)
            .filter(size -> size > 0)
            .distinct()
            .count()
        > 1) {
      measures.add(test(AGREEMENT, Vcov.JACKKNIFE.toString(), analysis));
    }
  }

  private static PerformanceTarget ofMeans(
      String term, double value, DataGeneratingModel truth, String whose, Analysis analysis) {
    return new PerformanceTarget(
        term,
        Vcov.JACKKNIFE.toString(),
        value,
        truth.family().meanWord() + " difference " + whose,
        false,
        analysis.alpha(Alternative.TWO_SIDED));
  }

  private static PerformanceTarget test(String term, String vcov, Analysis analysis) {
    return new PerformanceTarget(
        term, vcov, Double.NaN, "none: a test", false, analysis.alpha(Alternative.TWO_SIDED));
  }

  /** What was given is taken as it was written, so that a CAC of exactly 1 can be covered. */
  private static void addCorrelations(
      List<PerformanceTarget> measures,
      Variation given,
      DataGeneratingModel truth,
      Analysis analysis) {
    TrueVarianceModel scatter = truth.scatter();
    boolean stated = !given.conditional();
    measures.add(correlation("icc", stated ? given.icc() : scatter.icc(false)));
    measures.add(correlation("cac", stated ? given.cac() : scatter.cac(false)));
    if (analysis.model().randomIntervention() != RandomIntervention.NONE) {
      measures.add(correlation("icc_treated", stated ? given.iccTreated() : scatter.icc(true)));
      measures.add(
          correlation(
              "cac_treated", scatter.latent() ? scatter.cac(true) : truth.covariance().cac(true)));
    }
    if (truth.repeats()) {
      measures.add(correlation("iac", Double.isNaN(given.iac()) ? scatter.iac() : given.iac()));
    }
  }

  private static PerformanceTarget correlation(String term, double truth) {
    return new PerformanceTarget(
        term, PROFILE, truth, "correlation on the outcome's scale", false, Double.NaN);
  }
}
