package org.ctwedge.power.internal.calculation;

import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.study.Analysis;
import org.jspecify.annotations.Nullable;

/** A plan as the calculation reads it. The components are those of the public {@code Plan}. */
public record PlannedTest(
    Scenario scenario, Analysis analysis, @Nullable String term, int draws, long seed) {
  /** The same plan with another model, or other variance estimators. */
  public PlannedTest with(Model model, Vcov... vcovs) {
    Analysis other =
        (vcovs.length == 0 ? analysis : analysis.withVcovs(vcovs)).withExtras().with(model);
    return new PlannedTest(scenario, other, term, draws, seed);
  }

  /** Whether the variance estimator rests, wholly or in part, on the estimated components. */
  public boolean trustsModel() {
    return !vcov().robust() || vcov() == Vcov.MBN;
  }

  public Vcov vcov() {
    return analysis.vcovs().get(0);
  }

  /** Whether the variance estimators were chosen, and not left as they come. */
  public boolean namesVcov() {
    return !analysis.vcovs().equals(Analysis.of(analysis.model()).vcovs());
  }

  /** The degrees of freedom, where they are not Satterthwaite's. */
  public double df() {
    return analysis.df().forClusters(scenario.design().clusters());
  }
}
