package org.ctwedge.internal.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Prose;

/** Says what a Cox model cannot estimate for want of events. */
final class MissingEvents {
  private static final double INVOLVED = 1e-5;
  private static final int MOST_NAMED = 8;

  private MissingEvents() {}

  static void requireSome(Rows rows) {
    if (Arrays.stream(rows.outcomes()).noneMatch(event -> event > 0)) {
      throw new NoFiniteEstimate(
          "There are no events at all, so the hazard ratio has no finite estimate. Check the outcome, and which value is the event.");
    }
  }

  /**
   * Compares the columns before and after those were left out that have no finite coefficient.
   *
   * @throws NoFiniteEstimate if no effect is left
   */
  static List<Note> explain(
      LeastSquaresProblem whole, LeastSquaresProblem finite, CoxMaximum maximum) {
    if (maximum.flat().isEmpty()) {
      return List.of();
    }
    if (!finite.terms().isEmpty() && finite.terms().stream().noneMatch(NamedContrast::finite)) {
      throw new NoFiniteEstimate(
          cause(whole.rows())
              + ", so the hazard ratio has no finite estimate. Report the events and the time at risk in each condition.");
    }
    List<String> left = new ArrayList<>();
    List<String> moved = new ArrayList<>();
    for (int c = 0; c < whole.fixed().length; c++) {
      int column = c;
      String name = "'" + whole.layout().name(whole.fixed()[c]) + "'";
      if (Arrays.binarySearch(maximum.kept(), c) < 0) {
        left.add(name);
      } else if (maximum.flat().stream().anyMatch(flat -> Math.abs(flat[column]) > INVOLVED)) {
        moved.add(name);
      }
    }
    List<String> lost =
        finite.terms().stream().filter(term -> !term.finite()).map(NamedContrast::name).toList();
    return List.of(
        Note.warn(
                "separation",
                Note.Subject.MODEL,
                "There are too few events to give a finite coefficient for "
                    + Prose.list(left, MOST_NAMED)
                    + ", as when a level has no events. The model is fitted as it is in the limit. "
                    + (moved.isEmpty()
                        ? ""
                        : "The coefficient of "
                            + Prose.list(moved, MOST_NAMED)
                            + " now has the omitted level as its reference. ")
                    + (lost.isEmpty()
                        ? "The effect is finite, and valid."
                        : "There is no finite estimate of " + Prose.list(lost) + "."))
            .forReader());
  }

  private static String cause(Rows rows) {
    for (boolean treated : new boolean[] {true, false}) {
      if (IntStream.range(0, rows.spells())
          .filter(s -> rows.treated()[s] == treated)
          .flatMap(s -> IntStream.range(rows.spellRow()[s], rows.spellRow()[s + 1]))
          .noneMatch(row -> rows.outcomes()[row] > 0)) {
        return "There are no events under " + (treated ? "the intervention" : "control");
      }
    }
    return "Too few events happen while comparable treated and control participants are both at risk";
  }
}
