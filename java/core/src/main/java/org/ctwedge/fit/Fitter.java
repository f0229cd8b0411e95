package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.checks.DesignChecks;
import org.ctwedge.internal.estimation.ModelFitter;
import org.ctwedge.internal.mean.FixedClusterEffects;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;
import org.ctwedge.trial.Trial;

/** Fits several models to one trial, which share its reduction to cells. For one thread. */
public final class Fitter {
  private final Trial trial;
  private final ModelFitter fitting;

  public Fitter(Trial trial) {
    if (Rows.of(trial).outcome() == null) {
      throw new InputException("A fit needs an outcome. Name its column.");
    }
    this.trial = trial;
    fitting = new ModelFitter(Rows.of(trial), trial.outcomeName(), trial::periodName);
  }

  /**
   * Fits a model.
   *
   * @throws InputException if the trial cannot support it
   */
  public Fit fit(Model model) {
    List<Note> caveats = new ArrayList<>(DesignChecks.check(trial, model));
    if (!model.fixedClusters()) {
      return new Fit(trial, fitting.fit(model), List.copyOf(caveats));
    }
    caveats.addAll(FixedClusterEffects.check(Rows.of(trial), trial.clusters()));
    Rows named = FixedClusterEffects.addTo(Rows.of(trial), "cluster", trial.clusters());
    return new Fit(
        trial,
        new ModelFitter(named, trial.outcomeName(), trial::periodName).fit(model),
        List.copyOf(caveats));
  }
}
