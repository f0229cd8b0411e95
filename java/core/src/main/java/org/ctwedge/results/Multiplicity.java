package org.ctwedge.results;

import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.randomisation.Reassignment;

/**
 * A family of outcomes, and how their p-values are adjusted.
 *
 * @param outcomes their names. If this is empty, they are the primary outcomes, or all if none is.
 * @param reassignment for Romano and Wolf's method. Its strata belong to the rows of the family's
 *     first fit.
 * @param statistic for that method too
 */
public record Multiplicity(
    Adjustment adjustment,
    List<String> outcomes,
    Reassignment reassignment,
    RandomisationTest.Statistic statistic) {
  public Multiplicity {
    outcomes = List.copyOf(outcomes);
    if (adjustment == Adjustment.NONE && !outcomes.isEmpty()) {
      throw new InputException(
          "'adjust_for' names outcomes, and 'adjust' is 'none'. Give 'adjust' as 'holm', 'bonferroni' or 'romano-wolf'.");
    }
  }

  /** Over the primary outcomes, or over all if none is primary. */
  public static Multiplicity of(Adjustment adjustment) {
    return new Multiplicity(
        adjustment,
        List.of(),
        new Reassignment(RandomisationTest.DEFAULT_REASSIGNMENTS, 1, null),
        RandomisationTest.Statistic.SCORE);
  }

  /** Refuses a name that is not among those given. */
  public void check(List<String> known) {
    for (String name : outcomes) {
      if (!known.contains(name)) {
        throw new InputException(
            "'adjust_for' has '"
                + name
                + "', which is no outcome. Use: "
                + String.join(", ", known)
                + ".");
      }
    }
  }

  List<OutcomeResult> family(List<OutcomeResult> main) {
    boolean anyPrimary = main.stream().anyMatch(row -> row.analysis().primary());
    return main.stream()
        .filter(
            row ->
                outcomes.isEmpty()
                    ? row.analysis().primary() || !anyPrimary
                    : outcomes.contains(row.analysis().outcome()))
        .toList();
  }
}
