package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.table.Table;

/**
 * The variance components, and the correlations that they imply. A variance that the model lacks is
 * 0, and a value that the data do not identify is NaN.
 *
 * @param residual σ²
 * @param cluster τα², of the cluster intercept under EXCH and NE
 * @param process τγ², of the cluster-period effects or the decaying process
 * @param decay r, under DTD and CTD
 * @param intervention τv², of the random intervention effect
 * @param covariance between that effect and the cluster intercept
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
    double cacTreated) {

  static Components of(
      Covariance scaled, double residual, Correlation structure, Identification known) {
    double unlessIcc = known.icc() ? 0 : Double.NaN;
    double unlessCac = known.cac() ? 0 : Double.NaN;
    boolean exchangeable = structure == Correlation.EXCH;
    boolean nested = structure == Correlation.NE;
    return new Components(
        residual + unlessIcc,
        residual * scaled.intercept() + (nested && known.icc() ? unlessCac : 0),
        residual * scaled.theta() + (nested ? unlessCac : 0),
        structure.decays() && scaled.theta() > 0 ? scaled.r() + unlessCac : Double.NaN,
        residual * scaled.intervention(),
        residual * scaled.cross(),
        scaled.icc(false) + unlessIcc,
        exchangeable ? 1 : scaled.cac(false) + unlessCac,
        scaled.icc(true) + unlessIcc,
        exchangeable ? 1 : scaled.cac(true) + unlessCac);
  }

  /** The components that a model has, with the columns component and estimate. */
  public Table table(Model model) {
    List<Map.Entry<String, Double>> rows = new ArrayList<>();
    if (!model.correlation().decays()) {
      rows.add(Map.entry("cluster", cluster));
    }
    if (model.correlation() != Correlation.EXCH) {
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
    rows.add(Map.entry("residual", residual));
    return Table.from(rows)
        .text("component", Map.Entry::getKey)
        .number("estimate", Map.Entry::getValue)
        .build();
  }
}
