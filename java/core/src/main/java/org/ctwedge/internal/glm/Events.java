package org.ctwedge.internal.glm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;

/**
 * A binary or count outcome, ready for either approach: collapsed, and without the rows whose means
 * go to 0 or 1. In the limit those say nothing about the other coefficients.
 *
 * @param rowOf the problem's row for each of the trial's, or −1 if it is separated
 * @param start the fit under independence and the canonical link
 * @param columns the number of coefficients, infinite ones included
 * @param constant what the likelihood's kernel lacks of −2 log-likelihood
 */
public record Events(
    Problem problem, int[] rowOf, double[] start, int columns, double constant, List<Note> notes) {
  private static final String ADVICE = " Report the counts in each condition.";

  /**
   * Prepares the rows.
   *
   * @throws NoFiniteEstimate if no effect is finite
   */
  public static Events of(Rows given, Model model, IntFunction<String> periodName) {
    requireVariation(given, model.family());
    Collapse collapse = Collapse.of(given, model);
    Rows rows = collapse.rows();
    Problem whole = Problem.ofDesign(rows, Problem.reduce(rows, model), model).withEnoughPeople();
    Problem problem = whole;
    int[] kept = IntStream.range(0, rows.size()).toArray();
    Separation separation = Separation.of(whole, model);
    List<Note> notes = new ArrayList<>(whole.notes());
    String found = "";
    while (separation.kept().length < kept.length) {
      int[] before = kept;
      kept = Arrays.stream(separation.kept()).map(row -> before[row]).toArray();
      boolean[] gone = new boolean[rows.size()];
      Arrays.fill(gone, true);
      Arrays.stream(kept).forEach(row -> gone[row] = false);
      found = Extremes.describe(rows, gone, periodName);
      requireLimit(rows, gone, model, found);
      problem = kept.length == 0 ? whole : whole.on(rows.select(kept));
      if (kept.length == 0 || problem.terms().stream().noneMatch(Term::finite)) {
        throw new NoFiniteEstimate(found + ", so the effect has no finite estimate." + ADVICE);
      }
      separation = Separation.of(problem, model);
    }
    int[] rowOf = collapse.rowOf();
    if (!found.isEmpty()) {
      notes.add(explain(problem, found));
      int[] place = new int[rows.size()];
      Arrays.fill(place, -1);
      for (int k = 0; k < kept.length; k++) {
        place[kept[k]] = k;
      }
      rowOf = Arrays.stream(rowOf).map(row -> place[row]).toArray();
    }
    double[] copies = collapse.copies();
    if (copies != null) {
      problem = problem.withCopies(Arrays.stream(kept).mapToDouble(row -> copies[row]).toArray());
    }
    double constant =
        model.conditional() ? constant(given, rows, OutcomeFamily.of(model.family())) : 0;
    return new Events(
        problem, rowOf, separation.beta(), whole.fixed().length, constant, List.copyOf(notes));
  }

  private static void requireVariation(Rows rows, Family family) {
    double[] y = rows.outcomes();
    int row = 0;
    while (row < y.length && y[row] == y[0]) {
      row++;
    }
    if (row == y.length && family.variance(y[0]) == 0) {
      throw new NoFiniteEstimate(
          (y[0] == 0 ? "There are no events at all" : "There are nothing but events")
              + ", so the effect has no finite estimate. Check the outcome, and which value is the event.");
    }
  }

  /** A risk of 0 or 1 is a limit only where the link is infinite. */
  private static void requireLimit(Rows rows, boolean[] gone, Model model, String found) {
    for (int row = 0; row < gone.length; row++) {
      if (gone[row] && Double.isFinite(model.link().of(rows.outcomes()[row]))) {
        throw new NoFiniteEstimate(
            found
                + ". Under the link '"
                + model.link()
                + "' such a risk lies on the edge of its range, where there is no estimate. Fit the link 'logit' and take the risk difference and ratio from its margins (sw_margins), or use a smoother trend.");
      }
    }
  }

  private static Note explain(Problem problem, String found) {
    if (problem.rows().clusters() < 3 || problem.people() <= problem.fixed().length + 1) {
      throw new NoFiniteEstimate(
          found + ", and too few other clusters or people to estimate the effect." + ADVICE);
    }
    List<String> lost =
        problem.terms().stream().filter(term -> !term.finite()).map(Term::name).toList();
    return Note.warn(
        found
            + ". Their coefficients are infinite, so the model is fitted to the other rows, as it is in the limit, and its other coefficients describe those. "
            + (lost.isEmpty()
                ? "The effect is finite, and valid."
                : "There is no finite estimate of " + String.join(", ", lost) + "."));
  }

  private static double constant(Rows given, Rows collapsed, OutcomeFamily family) {
    double sum = 0;
    double[] y = given.outcomes();
    for (int row = 0; row < y.length; row++) {
      sum += family.logConstant(y[row], given.weight(row));
    }
    return -2 * (sum + (family.exposuresAdd() ? offsetTerm(given) - offsetTerm(collapsed) : 0));
  }

  /** Σ y·offset, which changes when exposures are added up. */
  private static double offsetTerm(Rows rows) {
    double[] offset = rows.offset();
    double sum = 0;
    for (int row = 0; offset != null && row < offset.length; row++) {
      sum += rows.weight(row) * rows.outcomes()[row] * offset[row];
    }
    return sum;
  }
}
