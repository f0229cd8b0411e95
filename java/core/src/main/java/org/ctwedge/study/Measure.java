package org.ctwedge.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.TrueEffects;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Scenario;

/** One row of a study's summary: a term under one method of inference, and its true value. */
record Measure(String term, String vcov, double truth) {
  static final String RANDOMISATION = "randomisation";
  static final String PROFILE = "profile";

  static List<Measure> of(Scenario scenario, Analysis analysis) {
    List<Measure> measures = new ArrayList<>();
    for (Map.Entry<String, Double> term : TrueEffects.of(scenario, analysis.model()).entrySet()) {
      for (Vcov vcov : analysis.vcovs()) {
        measures.add(new Measure(term.getKey(), vcov.toString(), term.getValue()));
      }
    }
    Measure main = measures.get(measures.size() - 1);
    for (Analysis.Extra extra : analysis.extras()) {
      switch (extra) {
        case RANDOMISATION -> measures.add(new Measure(main.term, RANDOMISATION, main.truth));
        case ICC -> addCorrelations(measures, scenario, analysis);
        case RECRUITMENT -> {
          measures.add(new Measure("timing", RANDOMISATION, Double.NaN));
          measures.add(new Measure("number", RANDOMISATION, Double.NaN));
        }
        case CONSTANCY ->
            analysis
                .vcovs()
                .forEach(
                    vcov -> measures.add(new Measure("constancy", vcov.toString(), Double.NaN)));
      }
    }
    return measures;
  }

  private static void addCorrelations(
      List<Measure> measures, Scenario scenario, Analysis analysis) {
    Covariance truth = scenario.variation().covariance();
    measures.add(new Measure("icc", PROFILE, scenario.variation().icc()));
    measures.add(new Measure("cac", PROFILE, scenario.variation().cac()));
    if (analysis.model().randomIntervention() != RandomIntervention.NONE) {
      measures.add(new Measure("icc_treated", PROFILE, scenario.variation().iccTreated()));
      measures.add(new Measure("cac_treated", PROFILE, truth.cac(true)));
    }
  }
}
