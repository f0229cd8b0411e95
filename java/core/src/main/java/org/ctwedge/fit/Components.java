package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.table.Table;

/**
 * The variance components, and the correlations that they imply on the outcome's own scale. A
 * variance that the model lacks is 0, and a value that the data do not identify is NaN.
 *
 * <p>In a binary or count mixed model the variances are on the link scale, and the residual is 1.
 * Under GEE they are those of the Pearson residuals.
 *
 * @param residual σ²
 * @param cluster τα², of the cluster intercept under EXCH and NE
 * @param process τγ², of the cluster-period effects or the decaying process
 * @param decay r, under DTD and CTD
 * @param intervention τv², of the random intervention effect
 * @param covariance between that effect and the cluster intercept
 * @param person ψ², of a person's own intercept
 * @param iac the individual autocorrelation; NaN unless the trial is a cohort
 */
public record Components(
    double residual,
    double cluster,
    double process,
    double decay,
    double intervention,
    double covariance,
    double icc,
    double cac,
    double iccTreated,
    double cacTreated,
    double person,
    double iac) {
  /** For people who are seen once. */
  public Components(
      double residual,
      double cluster,
      double process,
      double decay,
      double intervention,
      double covariance,
      double icc,
      double cac,
      double iccTreated,
      double cacTreated) {
    this(
        residual,
        cluster,
        process,
        decay,
        intervention,
        covariance,
        icc,
        cac,
        iccTreated,
        cacTreated,
        0,
        Double.NaN);
  }

  static Components of(FittedModel fit, CorrelationStructure.Identified known, boolean absorbed) {
    Covariance scaled = fit.covariance();
    double residual = fit.residualVariance();
    Correlation structure = fit.model().correlation();
    CorrelationScale scale = fit.scales().outcome();
    double unlessIcc = known.icc() ? 0 : Double.NaN;
    double unlessCac = known.cac() ? 0 : Double.NaN;
    double unlessAbsorbed = absorbed ? Double.NaN : 0;
    boolean nested = structure.hasIntercept() && structure.hasProcess();
    double lasting = structure.clustered() ? 1 : Double.NaN;
    return new Components(
        residual + unlessIcc,
        residual * scaled.intercept()
            + (nested && known.icc() ? unlessCac : 0)
            + (structure.hasIntercept() ? unlessAbsorbed : 0),
        residual * scaled.theta() + (nested ? unlessCac : 0),
        structure.decays() && scaled.theta() > 0 ? scaled.r() + unlessCac : Double.NaN,
        residual * scaled.intervention(),
        residual * scaled.cross(),
        scale.icc(scaled, false) + unlessIcc + unlessAbsorbed,
        (structure.hasProcess() ? scale.cac(scaled, false) + unlessCac : lasting) + unlessAbsorbed,
        scale.icc(scaled, true) + unlessIcc + unlessAbsorbed,
        (structure.hasProcess() ? scale.cac(scaled, true) + unlessCac : lasting) + unlessAbsorbed,
        residual * scaled.person(),
        fit.structure().cohort() ? scale.iac(scaled) : Double.NaN);
  }

  /** The components that a model has, with the columns component and estimate. */
  public Table table(Model model) {
    List<Map.Entry<String, Double>> rows = new ArrayList<>();
    if (model.correlation().hasIntercept()) {
      rows.add(Map.entry("cluster", cluster));
    }
    if (model.correlation().hasProcess()) {
      rows.add(Map.entry("process", process));
    }
    if (model.correlation().decays()) {
      rows.add(Map.entry("decay", decay));
    }
    if (model.randomIntervention() != RandomIntervention.NONE) {
      rows.add(Map.entry("intervention", intervention));
    }
    if (model.randomIntervention() == RandomIntervention.CORRELATED) {
      rows.add(Map.entry("covariance", covariance));
    }
    if (!Double.isNaN(iac)) {
      rows.add(Map.entry("person", person));
    }
    if (!model.conditional() && model.family().takesCorrelation(model.approach())) {
      rows.add(Map.entry("residual", residual));
    }
    return Table.from(rows)
        .text("component", Map.Entry::getKey)
        .number("estimate", Map.Entry::getValue)
        .build();
  }
}
