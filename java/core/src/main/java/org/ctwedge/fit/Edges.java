package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.optimise.Space;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;

/** Names the boundaries on which an optimum lies. */
final class Edges {
  /** The deviance is so flat near the largest ratio that the search may stop a little short. */
  private static final double NO_RESIDUAL = Space.LARGEST_RATIO / 10;

  private Edges() {}

  static List<Note> of(Optimum optimum, Model model) {
    Covariance at = optimum.solution().covariance();
    Correlation structure = model.correlation();
    List<Note> notes = new ArrayList<>();
    if (!structure.decays() && at.l11() == 0) {
      notes.add(edge("the variance between clusters is 0"));
    }
    if (structure == Correlation.NE && at.theta() == 0) {
      notes.add(edge("the variance between a cluster's periods is 0"));
    }
    if (structure.decays()) {
      if (at.theta() == 0) {
        notes.add(edge("the ICC under control is 0, so the CAC is not identified"));
      } else if (at.lambda() == 0) {
        notes.add(edge("the correlation does not decay"));
      } else if (Double.isInfinite(at.lambda())) {
        notes.add(edge("different periods are uncorrelated"));
      } else if (structure == Correlation.CTD && at.lambda() >= Space.FASTEST_DECAY) {
        notes.add(
            edge(
                "the decay is the fastest searched, where the ICC can hardly be told apart from residual variance"));
      }
    }
    if (model.randomIntervention() != RandomIntervention.NONE && at.l22() == 0) {
      notes.add(
          edge(
              at.l21() == 0
                  ? "the effect does not vary between clusters"
                  : "the random effects are perfectly correlated"));
    }
    if (Math.max(at.theta(), Math.max(at.intercept(), at.intervention())) >= NO_RESIDUAL) {
      notes.add(
          Note.warn(
              "Boundary fit: the residual variance is practically 0. Check that the outcome was"
                  + " measured on people and not on clusters."));
    }
    return notes;
  }

  private static Note edge(String what) {
    return Note.info("Boundary fit: " + what + ". The estimate of the effect is valid.");
  }
}
