package org.ctwedge.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.checks.DesignChecks;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Reduction;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.trial.Trial;

/** Fits several models to one trial, which share its reduction to cells. For one thread. */
public final class Fitter {
  private final Trial trial;
  private final Map<String, Reduction> reductions = new HashMap<>();
  private final Map<String, Problem> problems = new HashMap<>();

  public Fitter(Trial trial) {
    if (Rows.of(trial).outcome() == null) {
      throw new InputException("A fit needs an outcome. Name its column.");
    }
    this.trial = trial;
  }

  /**
   * Fits a model.
   *
   * @throws InputException if the trial cannot support it
   */
  public Fit fit(Model model) {
    List<Note> caveats = DesignChecks.check(trial, model);
    String cells = model.trend() + " " + (model.correlation() == Correlation.CTD);
    String columns =
        cells + model.effect() + (model.randomIntervention() == RandomIntervention.NONE);
    Problem problem = problems.get(columns);
    if (problem == null) {
      Reduction reduction = reductions.get(cells);
      if (reduction == null) {
        reduction = Problem.reduce(Rows.of(trial), model);
        reductions.put(cells, reduction);
      }
      problem = Problem.of(Rows.of(trial), reduction, model, trial.outcomeName());
      problems.put(columns, problem);
    }
    return new Fit(trial, model, problem, caveats);
  }
}
