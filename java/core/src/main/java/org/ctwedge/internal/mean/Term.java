package org.ctwedge.internal.mean;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.model.Effect;
import org.jspecify.annotations.Nullable;

/** A named contrast of the working coefficients. */
public record Term(String name, double[] contrast) {
  /** Each effect, and their unweighted average unless the effect is constant. */
  public static List<Term> effects(Problem problem, Effect effect) {
    List<Term> terms = new ArrayList<>();
    int count = problem.effects();
    double[] average = new double[problem.fixed().length];
    for (int k = 1; k <= count; k++) {
      terms.add(new Term(problem.layout().name(problem.fixed()[k]), problem.coefficient(k)));
      average[k] = 1.0 / count;
    }
    if (effect != Effect.CONSTANT) {
      terms.add(new Term("average", average));
    }
    return terms;
  }

  /** One of {@link #effects} by name; without a name, the constant effect or the average. */
  public static Term find(Problem problem, Effect effect, @Nullable String name) {
    List<Term> terms = effects(problem, effect);
    return name == null ? terms.get(terms.size() - 1) : find(terms, name);
  }

  public static Term find(List<Term> terms, String name) {
    for (Term term : terms) {
      if (term.name.equals(name)) {
        return term;
      }
    }
    throw new InputException(
        "The model has no term '"
            + name
            + "'. Use one of: "
            + String.join(", ", terms.stream().map(Term::name).toList())
            + ".");
  }
}
