package org.ctwedge.internal.estimation;

import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.glm.Moments;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Scale;
import org.ctwedge.model.Model;

/**
 * The scales on which a fit's correlations are stated. For a binary or count mixed model, the
 * outcome's is taken at the mean observed under each condition, so it does not depend on the
 * coefficients.
 *
 * @param residual the residual variance on the link scale
 */
public record Scales(Scale outcome, double residual) {
  static Scales of(Rows rows, Model model, OutcomeFamily family) {
    if (!model.conditional()) {
      return new Scales(Scale.LINEAR, 1);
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
      return new Scales(Scale.latent(residual), residual);
    }
    return new Scales(
        Moments.outcomeScale(family, link, control, events[1] / people[1]),
        family.latentVariance(link, control));
  }

  public Scale link() {
    return Scale.latent(residual);
  }
}
