package org.ctwedge.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.truth.Estimand;
import org.ctwedge.internal.truth.Scatter;
import org.ctwedge.internal.truth.TrueEffects;
import org.ctwedge.internal.truth.Truth;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;

/**
 * One row of a study's summary: a term under one method of inference, and its true value.
 *
 * @param wald whether it is a row of the effect table
 */
record Measure(String term, String vcov, double truth, String estimand, boolean wald) {
  static final String RANDOMISATION = "randomisation";
  static final String PROFILE = "profile";

  static List<Measure> of(Scenario scenario, Analysis analysis) {
    Truth truth = Truth.of(scenario.truth());
    String estimand = new Estimand(truth, analysis.model()).name();
    List<Measure> measures = new ArrayList<>();
    for (Map.Entry<String, Double> term : TrueEffects.of(truth, analysis.model()).entrySet()) {
      String name =
          (term.getKey().startsWith("difference:") ? "subgroup difference in the " : "") + estimand;
      for (Vcov vcov : analysis.vcovs()) {
        measures.add(new Measure(term.getKey(), vcov.toString(), term.getValue(), name, true));
      }
    }
    Measure main = measures.get(measures.size() - 1);
    for (Analysis.Extra extra : analysis.extras()) {
      switch (extra) {
        case RANDOMISATION ->
            measures.add(new Measure(main.term, RANDOMISATION, main.truth, main.estimand, false));
        case ICC -> addCorrelations(measures, scenario.variation(), truth, analysis);
        case RECRUITMENT -> {
          measures.add(test("timing", RANDOMISATION));
          measures.add(test("number", RANDOMISATION));
        }
        case CONSTANCY ->
            analysis.vcovs().forEach(vcov -> measures.add(test("constancy", vcov.toString())));
      }
    }
    return measures;
  }

  private static Measure test(String term, String vcov) {
    return new Measure(term, vcov, Double.NaN, "none: a test", false);
  }

  /** What was given is taken as it was written, so that a CAC of exactly 1 can be covered. */
  private static void addCorrelations(
      List<Measure> measures, Variation given, Truth truth, Analysis analysis) {
    Scatter scatter = truth.scatter();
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

  private static Measure correlation(String term, double truth) {
    return new Measure(term, PROFILE, truth, "correlation on the outcome's scale", false);
  }
}
