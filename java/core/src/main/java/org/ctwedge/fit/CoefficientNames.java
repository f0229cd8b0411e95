package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.mean.ColumnLayout;

/** Names a fit's coefficients, so that no two are equal and a name always has one meaning. */
final class CoefficientNames {
  private CoefficientNames() {}

  static List<String> of(FittedModel fit) {
    LeastSquaresProblem problem = fit.problem();
    List<String> references = fit.newReferences();
    List<String> names = new ArrayList<>();
    Set<String> taken = new HashSet<>(List.of("average"));
    fit.terms().forEach(term -> taken.add(term.name()));
    for (int column : problem.fixed()) {
      String reference = references.get(names.size());
      String name =
          problem.layout().name(column)
              + (reference.isEmpty() ? "" : " (reference " + reference + ")");
      ColumnLayout.Role role = problem.layout().role(column);
      while (!taken.add(name)
          && role != ColumnLayout.Role.EFFECT
          && role != ColumnLayout.Role.DIFFERENCE) {
        name += " (covariate)";
      }
      names.add(name);
    }
    return List.copyOf(names);
  }
}
