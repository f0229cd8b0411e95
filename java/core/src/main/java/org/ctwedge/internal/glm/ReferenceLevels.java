package org.ctwedge.internal.glm;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.likelihood.reduction.WorkingResponse;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Method;

/**
 * When a reference level has no events and its rows are set aside, another level's column is
 * dropped, and the coefficients that it repeated become comparisons with that level.
 */
final class ReferenceLevels {
  private static final double INVOLVED = 1e-6;

  private ReferenceLevels() {}

  /** For each coefficient of the rows that are left, its new reference, or nothing. */
  static List<String> of(LeastSquaresProblem whole, LeastSquaresProblem left) {
    String[] references = new String[left.fixed().length];
    Arrays.fill(references, "");
    for (int k = 0; k < whole.fixed().length; k++) {
      int column = whole.fixed()[k];
      if (Arrays.stream(left.fixed()).noneMatch(kept -> kept == column)) {
        LeastSquaresSolution repeat = regression(whole, k, left);
        for (int m = 0; m < references.length; m++) {
          if (Math.abs(repeat.estimate(left.coefficient(m))) > INVOLVED) {
            references[m] += (references[m].isEmpty() ? "" : ", ") + whole.layout().name(column);
          }
        }
      }
    }
    return List.of(references);
  }

  /** One of the whole's columns, in the user's units, on the columns that are left. */
  private static LeastSquaresSolution regression(
      LeastSquaresProblem whole, int index, LeastSquaresProblem left) {
    double[] unit = new double[whole.fixed().length];
    unit[index] = whole.layout().scale(whole.fixed()[index]);
    unit[0] += whole.layout().centre(whole.fixed()[index]);
    double[] values = whole.matrix(left.rows()).times(unit, new double[left.rows().size()]);
    WorkingResponse response =
        new WorkingResponse(values, null, null, null, new double[left.fixed().length], true);
    return new ProfiledDeviance(left.withoutPeople().with(response), Method.ML)
        .solve(Covariance.INDEPENDENT);
  }
}
