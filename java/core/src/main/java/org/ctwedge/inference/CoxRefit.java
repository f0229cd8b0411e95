package org.ctwedge.inference;

import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Model;

/** The marginal Cox model that has a time-to-event fit's covariates, trend and effect. */
final class CoxRefit {
  private CoxRefit() {}

  static FittedModel of(Fit fit) {
    FittedModel own = FittedModel.of(fit);
    if (own.cox() != null) {
      return own;
    }
    Model model = fit.model();
    return FittedModel.of(
        Rows.of(fit.trial()), model.underIndependence().withFamily(model.family(), Approach.GEE));
  }
}
