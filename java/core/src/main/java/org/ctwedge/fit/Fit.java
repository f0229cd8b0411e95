package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Version;
import org.ctwedge.internal.likelihood.PersonCovariance;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.Sorted;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/** A model fitted to a trial. It is immutable; {@code Inference} gives its tests and intervals. */
public final class Fit {
  private final Trial trial;
  private final Model model;
  private final Problem problem;
  private final Optimum optimum;
  private final List<Note> caveats;

  Fit(Trial trial, Model model, Problem problem, List<Note> caveats) {
    this.trial = trial;
    this.model = model;
    this.problem = problem;
    this.caveats = caveats;
    optimum = Optimum.find(problem, model);
  }

  /**
   * Fits a model.
   *
   * @throws InputException if the trial cannot support it
   */
  public static Fit of(Trial trial, Model model) {
    return new Fitter(trial).fit(model);
  }

  public Trial trial() {
    return trial;
  }

  public Model model() {
    return model;
  }

  /** Not public API. */
  public Optimum optimum() {
    return optimum;
  }

  public Status status() {
    return !optimum.converged()
        ? Status.FAILED
        : Edges.of(optimum, model).isEmpty() ? Status.CONVERGED : Status.BOUNDARY;
  }

  /** −2 log-likelihood, restricted under REML, as lme4, glmmTMB and nlme report it. */
  public double deviance() {
    return optimum.solution().deviance() + problem.devianceShift(model.method() == Method.REML);
  }

  /** The number of coefficients and variance parameters. */
  public int parameters() {
    return problem.fixed().length + optimum.space().dimension() + 1;
  }

  public double aic() {
    return deviance() + 2.0 * parameters();
  }

  /** With the number of people as the sample size, as in lme4. */
  public double bic() {
    return deviance() + Math.log(problem.people()) * parameters();
  }

  public Components components() {
    double residual =
        optimum.solution().variance() * problem.outcomeScale() * problem.outcomeScale();
    return Components.of(
        optimum.solution().covariance(), residual, model.correlation(), identification());
  }

  private Identification identification() {
    return Identification.of(Rows.of(trial), model.correlation());
  }

  /** The intercept, the effects, the trend and the covariates. No two names are equal. */
  public List<String> coefficientNames() {
    List<String> names = new ArrayList<>();
    Set<String> taken = new HashSet<>(List.of("average"));
    for (int column : problem.fixed()) {
      String name = problem.layout().name(column);
      while (!taken.add(name)) {
        name += " (covariate)";
      }
      names.add(name);
    }
    return List.copyOf(names);
  }

  public double[] coefficients() {
    double[] values = new double[problem.fixed().length];
    for (int k = 0; k < values.length; k++) {
      values[k] = optimum.solution().estimate(problem.coefficient(k));
    }
    return values;
  }

  /** X, with a column for each coefficient, in the caller's row order; NaN where left out. */
  public Table modelMatrix() {
    int[] fixed = problem.fixed();
    double[][] x = new double[fixed.length][Rows.of(trial).size()];
    problem.forEachRow(
        (row, values) -> {
          for (int k = 0; k < fixed.length; k++) {
            x[k][row] =
                problem.layout().centre(fixed[k]) + problem.layout().scale(fixed[k]) * values[k];
          }
        });
    List<Column> columns = new ArrayList<>();
    for (String name : coefficientNames()) {
      columns.add(Numbers.of(name, Sorted.of(trial).inSourceOrder(x[columns.size()])));
    }
    return new Table(columns);
  }

  /**
   * Fitted values in the caller's row order, NaN where a row was left out.
   *
   * @param conditional whether to add each cluster's predicted random effects to Xβ
   */
  public double[] fitted(boolean conditional) {
    double[] fitted = sortedResiduals(conditional);
    double[] y = Rows.of(trial).outcomes();
    for (int row = 0; row < y.length; row++) {
      fitted[row] = y[row] - fitted[row];
    }
    return Sorted.of(trial).inSourceOrder(fitted);
  }

  /** The outcome less {@link #fitted}. */
  public double[] residuals(boolean conditional) {
    return Sorted.of(trial).inSourceOrder(sortedResiduals(conditional));
  }

  private double[] sortedResiduals(boolean conditional) {
    double[] residuals = Rows.of(trial).outcomes().clone();
    double[] beta = optimum.solution().beta();
    problem.forEachRow(
        (row, x) ->
            residuals[row] =
                (residuals[row] - Vectors.dot(x, problem.offset()))
                    - problem.outcomeScale() * Vectors.dot(x, beta));
    return conditional
        ? new PersonCovariance(
                Rows.of(trial),
                optimum.solution().covariance(),
                model.correlation() == Correlation.CTD)
            .solve(residuals)
        : residuals;
  }

  /** What the user should know about this fit, beyond the trial's own notes. */
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>(caveats);
    notes.addAll(problem.notes());
    if (!optimum.converged()) {
      notes.add(
          Note.warn("The fit failed to reach an optimum. Try a simpler correlation structure."));
    }
    notes.addAll(Edges.of(optimum, model));
    if (!identification().icc()) {
      notes.add(
          Note.warn("The ICC is not identified, since no two people share a cluster-period."));
    } else if (!identification().cac()) {
      notes.add(Note.info("The CAC is not identified, since no cluster is seen at two times."));
    }
    if (trial.binary()) {
      notes.add(Note.info("The outcome is 0 or 1, so the effect is a risk difference."));
    }
    return List.copyOf(notes);
  }

  /** One row that describes the fit and records what made it. */
  public Table summary() {
    Components components = components();
    return Table.from(List.of(this))
        .text("correlation", fit -> model.correlation().toString())
        .text("effect", fit -> model.effect().toString())
        .text("trend", fit -> model.trend().toString())
        .text("random_intervention", fit -> model.randomIntervention().toString())
        .text("method", fit -> model.method().toString())
        .text("status", fit -> status().toString())
        .number("nobs", fit -> problem.people())
        .integer("clusters", fit -> trial.clusters().size())
        .integer("periods", fit -> trial.periods())
        .number("sigma", fit -> Math.sqrt(components.residual()))
        .number("icc", fit -> components.icc())
        .number("cac", fit -> components.cac())
        .number("deviance", Fit::deviance)
        .number("logLik", fit -> -deviance() / 2)
        .integer("parameters", Fit::parameters)
        .number("AIC", Fit::aic)
        .number("BIC", Fit::bic)
        .integer("evaluations", fit -> optimum.evaluations())
        .text("version", fit -> Version.current())
        .build();
  }
}
