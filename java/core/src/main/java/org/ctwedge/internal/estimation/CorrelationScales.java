package org.ctwedge.internal.estimation;

import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.glm.MarginalMoments;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.model.Model;

/**
 * The scales on which a fit's correlations are stated. For a binary or count mixed model, the
 * outcome's is taken at the mean observed under each condition, so it does not depend on the
 * coefficients.
 *
 * @param residual the residual variance on the link scale
 */
public record CorrelationScales(CorrelationScale outcome, double residual) {
  static CorrelationScales of(Rows rows, Model model, OutcomeFamily family) {
    if (!model.conditional()) {
      return new CorrelationScales(CorrelationScale.LINEAR, 1);
    }
    double[] events = new double[2];
    double[] people = new double[2];
    double[] y = rows.outcomes();
    for (int s = 0; s < rows.spells(); s++) {
      int side = rows.treated()[s] ? 1 : 0;
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        events[side] += rows.weight(row) * y[row];
        people[side] += rows.weight(row);
      }
    }

    LinkFunction link = LinkFunction.of(model.link());
    double control = events[0] / people[0];
    if (family.correlatesOnLinkScale()) {
      double residual = family.latentVariance(link, 0.5);
      return new CorrelationScales(CorrelationScale.latent(residual), residual);
    }
    return new CorrelationScales(
        MarginalMoments.outcomeScale(family, link, control, events[1] / people[1]),
        family.latentVariance(link, control));
  }

  public CorrelationScale link() {
    return CorrelationScale.latent(residual);
  }
}
