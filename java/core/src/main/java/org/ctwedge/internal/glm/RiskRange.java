package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;

/**
 * Under the log and identity links, a fitted risk can reach 0 or 1, and there is then no estimate.
 */
final class RiskRange {
  private static final double EDGE = 1e-7;

  private RiskRange() {}

  /** Whether a predictor has reached an end of the range of risks at which the link is finite. */
  static boolean reached(Model model, double[] predictor) {
    Link link = model.link();
    if (!model.family().binary() || link.keepsRisksInRange()) {
      return false;
    }
    double lowest = link.of(0) + EDGE;
    double highest = link.of(1) - EDGE;
    return Arrays.stream(predictor).anyMatch(eta -> eta > highest || eta < lowest);
  }

  static InputException exceeded(Model model) {
    return new InputException(
        "Under the link '"
            + model.link()
            + "' some fitted risks leave the range from 0 to 1, and shorter steps do not cure it. Fit the link 'logit', and take the risk difference and ratio from its margins (sw_margins).");
  }
}
