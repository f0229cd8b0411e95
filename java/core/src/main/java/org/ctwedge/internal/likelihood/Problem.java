package org.ctwedge.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.mean.Layout;
import org.ctwedge.internal.mean.Regressor;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.table.Numbers;

/**
 * A trial reduced for one mean model: all that the likelihood needs but the covariance.
 *
 * @param fixed the columns of X that can be estimated: the intercept, the effects, then the rest
 * @param offset coefficients already taken out of y, in the units of the outcome
 * @param ordinary the least squares fit
 */
public record Problem(
    Rows rows,
    Layout layout,
    Cells cells,
    int[] fixed,
    double[] offset,
    double people,
    Aliasing ordinary) {

  /** Below this share of y left unexplained, Q would be a difference of nearly equal numbers. */
  private static final double NEARLY_EXPLAINED = 1e-4;

  private static final double ROUNDING = 1e-13;

  /** Receives one row of X, over the fixed columns and on the working scale. */
  @FunctionalInterface
  public interface RowVisitor {
    void visit(int row, double[] x);
  }

  public static Reduction reduce(Rows rows, Model model) {
    return new Reduction(rows, model.trend(), model.correlation() == Correlation.CTD);
  }

  /** The columns alone, whatever y is. */
  public static Problem ofDesign(Rows rows, Reduction reduction, Model model) {
    Layout layout =
        new Layout(
            rows,
            reduction.regressors,
            reduction.runs.occupied(),
            model.effect(),
            model.randomIntervention() != RandomIntervention.NONE);
    Cells cells = new Cells(reduction, rows, layout);
    Aliasing ordinary = new Aliasing(layout, new Filter(cells).total(0, 1), model);
    int[] fixed = ordinary.kept();
    double[] offset = new double[fixed.length];
    offset[0] = reduction.outcome.centre();
    return new Problem(rows, layout, cells, fixed, offset, rows.people(0, rows.size()), ordinary);
  }

  /** The columns, with y in a form that can be fitted. */
  public static Problem of(Rows rows, Reduction reduction, Model model, String outcomeName) {
    if (reduction.outcome.constant()) {
      throw new InputException(
          "The outcome '"
              + outcomeName
              + "' is "
              + Numbers.text(rows.outcomes()[0])
              + " for everyone, so there is nothing to model. Check the column.");
    }
    Problem problem = ofDesign(rows, reduction, model);
    if (problem.people <= problem.fixed.length + 1) {
      throw new InputException(
          "The model has "
              + problem.fixed.length
              + " coefficients for "
              + (long) problem.people
              + " people. Use a simpler trend, or fewer covariates.");
    }
    return problem.ordinary.unexplained() > NEARLY_EXPLAINED
        ? problem
        : problem.onResiduals(model, outcomeName);
  }

  private Problem onResiduals(Model model, String outcomeName) {
    double[] taken = ordinary.coefficients();
    for (int k = 0; k < taken.length; k++) {
      taken[k] = taken[k] * outcomeScale() + offset[k];
    }
    double[] residuals = rows.outcomes().clone();
    forEachRow((row, x) -> residuals[row] -= Vectors.dot(x, taken));
    Rows rest = rows.withOutcome(residuals);
    Problem small = ofDesign(rest, reduce(rest, model), model);
    double left = small.outcomeScale() * Math.sqrt(small.ordinary.unexplained());
    if (!(left > ROUNDING * (outcomeScale() + Math.abs(offset[0])))) {
      throw new InputException(
          "The model explains the outcome '"
              + outcomeName
              + "' exactly, so no variance is left."
              + " Check that no covariate is a copy of it.");
    }
    taken[0] += small.offset[0];
    return new Problem(rows, small.layout, small.cells, small.fixed, taken, people, small.ordinary);
  }

  public Reduction reduction() {
    return cells.reduction;
  }

  public double outcomeScale() {
    return cells.reduction.outcome.scale();
  }

  /** The number of effect columns, which follow the intercept in {@link #fixed}. */
  public int effects() {
    int count = 0;
    while (count + 1 < fixed.length && layout.role(fixed[count + 1]) == Layout.Role.EFFECT) {
      count++;
    }
    return count;
  }

  /** The working contrast that gives one coefficient in the units of the user's columns. */
  public double[] coefficient(int index) {
    double[] contrast = new double[fixed.length];
    contrast[index] = 1 / layout.scale(fixed[index]);
    for (int k = 1; index == 0 && k < fixed.length; k++) {
      contrast[k] = -layout.centre(fixed[k]) / layout.scale(fixed[k]);
    }
    return contrast;
  }

  /** What to add to the working deviance to get that of the user's columns. */
  public double devianceShift(boolean restricted) {
    double shift = 2 * (people - (restricted ? fixed.length : 0)) * Math.log(outcomeScale());
    for (int k = 0; restricted && k < fixed.length; k++) {
      shift += 2 * Math.log(layout.scale(fixed[k]));
    }
    return shift;
  }

  /** The columns that were dropped, and why. */
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>(ordinary.notes());
    if (!layout.emptyBins().isEmpty()) {
      notes.add(
          Note.info(
              "Dropped from the trend, being empty: "
                  + String.join(", ", layout.emptyBins())
                  + "."));
    }
    return notes;
  }

  /** Visits X row by row, without ever holding it. */
  public void forEachRow(RowVisitor visitor) {
    Runs runs = cells.reduction.runs;
    List<Regressor> regressors = cells.reduction.regressors.columns();
    double[] all = new double[layout.width()];
    double[] x = new double[fixed.length];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int run = runs.clusterRun()[i]; run < runs.clusterRun()[i + 1]; run++) {
        int spell = runs.spell()[run];
        int period = rows.period()[spell];
        Arrays.fill(all, 0);
        layout.indicators(all, period, runs.bin()[run], rows.treated()[spell], rows.start()[i]);
        for (int row = runs.row()[run]; row < runs.row()[run + 1]; row++) {
          for (int k = 0; k < regressors.size(); k++) {
            all[layout.outcome() + 1 + k] = regressors.get(k).at(row, period);
          }
          for (int k = 0; k < x.length; k++) {
            x[k] = all[fixed[k]];
          }
          visitor.visit(row, x);
        }
      }
    }
  }
}
