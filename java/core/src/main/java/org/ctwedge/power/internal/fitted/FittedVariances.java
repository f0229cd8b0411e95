package org.ctwedge.power.internal.fitted;

import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.PoissonEquivalent;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.RowKind;

/**
 * The variance components of a fit, on any one scale.
 *
 * @param shared by the participants of a cluster-period under control
 * @param intervention what an independent random intervention effect adds to that
 * @param person NaN unless the trial is a cohort
 */
record FittedVariances(
    Correlation correlation,
    double shared,
    double cac,
    double intervention,
    double person,
    double residual,
    double churn) {

  /** In the units of the fit's own components. */
  static FittedVariances of(Fit fit, ObservedDesign observed, List<Note> notes) {
    Model model = fit.model();
    FittedModel found = FittedModel.of(fit);
    Covariance scaled = found.covariance();
    // Count totals tell only the sum of the residual and the cluster-period's variance, which is
    // all that is used.
    boolean totals =
        model.family().counts()
            && !model.family().hasTheta()
            && fit.trial().rowMeaning().kind() == RowKind.TOTAL
            && !found.absorbsClusters();
    if (Double.isNaN(fit.components().icc()) && !totals) {
      throw new InputException(
          "The fit does not identify its ICC. Build the scenario from assumed values.");
    }
    boolean lasts = scaled.shared(false) == 0 || !model.correlation().hasProcess();
    if (!lasts && fit.trial().periods() == 1) {
      notes.add(
          Note.info(
              "scenario_one_period",
              Subject.PLANNING,
              "A trial of one period has no CAC, so the scenario has 1. For a design of several periods that gives too high a power: give a 'cac' as well."));
      lasts = !model.correlation().continuous();
    } else if (!lasts && !totals && Double.isNaN(fit.components().cac())) {
      notes.add(
          Note.warn(
              "scenario_cac_unknown",
              Subject.PLANNING,
              "The fit does not identify its CAC, so the scenario has 1, and the power of a stepped wedge is too high. Give a 'cac'."));
      lasts = true;
    }
    double intervention = scaled.intervention();
    if (model.randomIntervention() == RandomIntervention.CORRELATED) {
      boolean within = switches(observed.design());
      intervention =
          within ? intervention : Math.max(0, scaled.shared(true) - scaled.shared(false));
      notes.add(
          Note.warn(
              "scenario_independent_effect",
              Subject.PLANNING,
              "A scenario's random intervention effect is independent of the cluster's level. It keeps the fit's "
                  + (within
                      ? "variance of the effect, and not its ICC under intervention."
                      : "ICC under intervention, or that under control if it is larger.")));
    }
    double unit = model.conditional() ? 1 : found.residualVariance();
    return new FittedVariances(
        model.correlation(),
        unit * scaled.shared(false),
        lasts ? 1 : scaled.cac(false),
        unit * intervention,
        fit.trial().cohort() ? unit * scaled.person() : Double.NaN,
        unit,
        observed.churn());
  }

  private static boolean switches(Design design) {
    return IntStream.range(0, design.clusters())
        .anyMatch(
            i ->
                IntStream.rangeClosed(1, design.periods())
                        .filter(j -> design.observed(i, j))
                        .mapToObj(j -> design.treated(i, j))
                        .distinct()
                        .count()
                    > 1);
  }

  /** With every component but the residual multiplied. */
  FittedVariances scaled(double factor, double newResidual) {
    return new FittedVariances(
        correlation,
        factor * shared,
        cac,
        factor * intervention,
        factor * person,
        newResidual,
        churn);
  }

  /** With a residual of 1, as Poisson counts have. */
  FittedVariances withUnitResidual(double rowsPerCell) {
    PoissonEquivalent moved = PoissonEquivalent.of(shared, cac, residual, rowsPerCell);
    Correlation structure =
        moved.cac() < 1 && !correlation.hasProcess() ? Correlation.NE : correlation;
    return new FittedVariances(
        structure, moved.shared(), moved.cac(), intervention, person, 1, churn);
  }

  /** The variance of an outcome within its cluster-period. */
  double within() {
    return residual + (Double.isNaN(person) ? 0 : person);
  }

  Variation asIccs(double sd) {
    double treated = shared + intervention;
    double icc = shared / (shared + within());
    double none = Double.NaN;
    return new Variation(
        correlation,
        icc,
        Math.max(icc, treated / (treated + within())),
        cac,
        sd,
        none,
        none,
        none,
        person / within(),
        churn);
  }

  Variation asStandardDeviations() {
    double none = Double.NaN;
    return new Variation(
        correlation,
        none,
        none,
        cac,
        1,
        Math.sqrt(shared),
        Math.sqrt(intervention),
        Math.sqrt(person),
        none,
        churn);
  }
}
