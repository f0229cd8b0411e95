package org.ctwedge.internal.mean;

import java.util.List;
import org.ctwedge.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A named contrast of the working coefficients.
 *
 * @param contrast NaN if the term has no finite estimate
 */
public record NamedContrast(String name, double[] contrast) {
  public boolean finite() {
    return !Double.isNaN(contrast[0]);
  }

  /**
   * A term by name or, without one, the last: the constant effect, the average or the last
   * subgroup's difference.
   */
  public static NamedContrast find(List<NamedContrast> terms, @Nullable String name) {
    if (name == null) {
      return terms.get(terms.size() - 1);
    }
    for (NamedContrast term : terms) {
      if (term.name.equals(name)) {
        return term;
      }
    }
    throw new InputException(
        "The model has no term '"
            + name
            + "'. Use one of: "
            + String.join(", ", terms.stream().map(NamedContrast::name).toList())
            + ".");
  }
}
