package org.ctwedge.inference;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/**
 * The conclusion of a test against a margin, in words. It is read from the two-sided confidence
 * interval, so a one-sided test has half of that interval's error rate.
 */
final class Verdict {
  private Verdict() {}

  /** For a table, as in "non-inferiority shown". Null if the row has no margin or no interval. */
  static @Nullable String brief(Estimate row) {
    return !row.hasMargin() || Double.isNaN(row.confLow())
        ? null
        : row.hypothesis().claim() + (row.rejectsNull() ? " shown" : " not shown");
  }

  /**
   * Empty if the row has no confidence interval.
   *
   * @param shown puts the row's values on the scale on which they are shown
   * @param table the rows beside it; if their estimators differ, each verdict names its own
   */
  static Optional<Note> of(
      Estimate row, String measure, DoubleUnaryOperator shown, List<Estimate> table) {
    if (Double.isNaN(row.confLow())) {
      return Optional.empty();
    }
    Alternative side = row.hypothesis().alternative();
    boolean rejected = row.rejectsNull();
    String claim = row.hypothesis().claim();
    String relation =
        switch (side) {
          case TWO_SIDED -> rejected ? "excludes " : "includes ";
          case LESS -> rejected ? "lies wholly below " : "does not lie wholly below ";
          case GREATER -> rejected ? "lies wholly above " : "does not lie wholly above ";
        };
    String text =
        Character.toUpperCase(claim.charAt(0))
            + claim.substring(1)
            + (rejected ? " is shown" : " is not shown")
            + (table.stream().allMatch(other -> other.vcov() == row.vcov())
                ? ""
                : " under the variance estimator " + row.vcov())
            + ": the "
            + Prose.percent(row.level())
            + " confidence interval for the "
            + measure
            + ", "
            + Prose.significant(shown.applyAsDouble(row.confLow()), 3)
            + " to "
            + Prose.significant(shown.applyAsDouble(row.confHigh()), 3)
            + ", "
            + relation
            + Prose.significant(shown.applyAsDouble(row.nullValue()), 6)
            + "."
            + (side == Alternative.TWO_SIDED
                ? ""
                : " This is a one-sided test at the "
                    + Prose.significant(50 * (1 - row.level()), 6)
                    + "% level, in which "
                    + (side == Alternative.LESS ? "lower" : "higher")
                    + " values favour the intervention.");
    return Optional.of(Note.info("verdict", Subject.INFERENCE, text).forReader());
  }
}
