package org.ctwedge.internal.glm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * A discrete outcome, ready for either approach: collapsed, and without the rows whose means go to
 * 0 or 1. In the limit those say nothing about the other coefficients. It is immutable.
 */
public final class PreparedOutcome {
  private static final String ADVICE = " Report the counts in each condition.";

  private final CollapsedRows collapse;
  private final LeastSquaresProblem whole;
  private final IntFunction<String> periodName;
  private final LeastSquaresProblem problem;
  private final int[] rowOf;
  private final LinkFunction startLink;
  private final double[] start;
  private final OutcomeFamily family;
  private final double constant;
  private final List<Note> notes;
  private final List<String> references;

  /**
   * Prepares the rows.
   *
   * @param near rows much like these, whose coefficients are a good start
   * @throws NoFiniteEstimate if no effect is finite
   */
  public static PreparedOutcome of(
      Rows given, Model model, IntFunction<String> periodName, @Nullable PreparedOutcome near) {
    requireVariation(given, model.family());
    // A quasi-family's dispersion is between rows, so the spread within a row does not count.
    CollapsedRows collapse =
        CollapsedRows.of(
            model.family().quasi()
                ? given.withSummaries(given.outcome(), given.count(), null)
                : given,
            model);
    Rows rows = collapse.rows();
    LeastSquaresProblem whole =
        LeastSquaresProblem.ofDesign(rows, LeastSquaresProblem.reduce(rows, model), model);
    return new PreparedOutcome(given, model, collapse, whole, periodName, near);
  }

  /** The same columns without one of the clusters of the rows that were given. */
  public PreparedOutcome without(int cluster, Rows given, Rows rest, Model model) {
    requireVariation(rest, model.family());
    CollapsedRows fewer = collapse.without(cluster, given, rest);
    return new PreparedOutcome(rest, model, fewer, whole.on(fewer.rows()), periodName, this);
  }

  private PreparedOutcome(
      Rows given,
      Model model,
      CollapsedRows collapse,
      LeastSquaresProblem whole,
      IntFunction<String> periodName,
      @Nullable PreparedOutcome near) {
    this.collapse = collapse;
    this.whole = whole.withEnoughPeople();
    this.periodName = periodName;
    Rows rows = collapse.rows();
    LeastSquaresProblem finite = whole;
    // Any link that keeps the risks in range shows the same rows to be separated.
    startLink =
        LinkFunction.of(
            model.link().keepsRisksInRange() ? model.link() : model.family().defaultLink());
    int[] kept = IntStream.range(0, rows.size()).toArray();
    Separation separation = separation(whole, model, near);
    OutcomeFamily first = separation.family();
    String found = "";
    while (separation.kept().length < kept.length) {
      int[] before = kept;
      kept = Arrays.stream(separation.kept()).map(row -> before[row]).toArray();
      boolean[] gone = new boolean[rows.size()];
      Arrays.fill(gone, true);
      Arrays.stream(kept).forEach(row -> gone[row] = false);
      found = SeparationNotes.describe(rows, gone, first, periodName);
      requireLimit(rows, gone, first, model, found);
      finite = kept.length == 0 ? whole : whole.on(rows.select(kept));
      if (kept.length == 0
          || (!finite.terms().isEmpty()
              && finite.terms().stream().noneMatch(NamedContrast::finite))) {
        throw new NoFiniteEstimate(found + ", so the effect has no finite estimate." + ADVICE);
      }
      separation = separation(finite, model, null);
    }
    requireEnough(finite, found);
    references = ReferenceLevels.of(whole, finite);
    List<Note> all = new ArrayList<>(whole.notes());
    if (!found.isEmpty()) {
      all.add(explain(finite, found, references));
    }
    notes = List.copyOf(all);
    rowOf = found.isEmpty() ? collapse.rowOf() : among(kept, collapse);
    double[] copies = collapse.copies();
    if (copies != null) {
      finite = finite.withCopies(Arrays.stream(kept).mapToDouble(row -> copies[row]).toArray());
    }
    problem =
        model.family().quasi()
            ? finite
                .withObservations((double) Arrays.stream(rowOf).filter(row -> row >= 0).count())
                .withEnoughPeople()
            : finite;
    start = separation.parameters();
    family = separation.family();
    constant = model.conditional() ? constant(given, rows, OutcomeFamily.of(model.family())) : 0;
  }

  private Separation separation(
      LeastSquaresProblem on, Model model, @Nullable PreparedOutcome near) {
    OutcomeFamily guess =
        OutcomeFamily.of(model.family()).startingFrom(on.rows().outcomes(), on.rows().count());
    Separation found = Separation.of(on, guess, startLink, near == null ? null : near.startFor(on));
    if (model.family().ordered() && found.unbounded()) {
      throw new NoFiniteEstimate(
          "The intervention, the trend or a covariate separates the lower categories of the outcome from the higher ones, so a cut point has no finite estimate. Merge the rare categories, or use fewer covariates or a smoother trend.");
    }
    return found;
  }

  private static int[] among(int[] kept, CollapsedRows collapse) {
    int[] place = new int[collapse.rows().size()];
    Arrays.fill(place, -1);
    for (int k = 0; k < kept.length; k++) {
      place[kept[k]] = k;
    }
    return Arrays.stream(collapse.rowOf()).map(row -> place[row]).toArray();
  }

  /** These coefficients, if another problem has the same columns on the same scales. */
  private double @Nullable [] startFor(LeastSquaresProblem other) {
    int[] fixed = problem.fixed();
    boolean same = Arrays.equals(fixed, other.fixed());
    for (int k = 0; same && k < fixed.length; k++) {
      same = problem.layout().scale(fixed[k]) == other.layout().scale(fixed[k]);
    }
    return same ? start : null;
  }

  public LeastSquaresProblem problem() {
    return problem;
  }

  /** The problem's row for each of the trial's, or −1 if it is separated. */
  public int[] rowOf() {
    return rowOf;
  }

  /** The family, with its own parameters as estimated under independence. */
  public OutcomeFamily family() {
    return family;
  }

  /** The coefficients under independence, or null if they were found under another link. */
  double @Nullable [] start(Link link) {
    return LinkFunction.of(link) == startLink ? Arrays.copyOf(start, problem.fixed().length) : null;
  }

  /** A workspace at the fit under independence, or else at the overall mean. */
  RowLikelihood likelihood(OutcomeFamily form, Link link) {
    RowLikelihood rows = new RowLikelihood(problem, form, LinkFunction.of(link));
    double[] beta = start(link);
    if (beta != null) {
      System.arraycopy(beta, 0, rows.parameters, 0, beta.length);
    }
    return rows;
  }

  /** The number of coefficients, infinite ones included. */
  public int columns() {
    return whole.fixed().length;
  }

  /** What the likelihood's kernel lacks of −2 log-likelihood. */
  public double constant() {
    return constant;
  }

  /** For each coefficient, the level that has become its reference, or nothing. */
  public List<String> references() {
    return references;
  }

  public List<Note> notes() {
    return notes;
  }

  private static void requireVariation(Rows rows, Family family) {
    double[] y = rows.outcomes();
    int row = 0;
    while (row < y.length && y[row] == y[0]) {
      row++;
    }
    if (row == y.length && family.ordered()) {
      throw new NoFiniteEstimate(
          "Every outcome is in one category, so the effect has no estimate. Check the outcome.");
    }
    if (row == y.length && OutcomeFamily.of(family).extreme(y[0]) != 0) {
      throw new NoFiniteEstimate(
          (y[0] == 0 ? "There are no events at all" : "There are nothing but events")
              + ", so the effect has no finite estimate. Check the outcome, and which value is the event.");
    }
  }

  /** A risk of 0 or 1 is a limit only where the link is infinite. */
  private static void requireLimit(
      Rows rows, boolean[] gone, OutcomeFamily family, Model model, String found) {
    for (int row = 0; row < gone.length; row++) {
      if (gone[row]
          && Double.isFinite(model.link().of(family.linkedOutcome(rows.outcomes()[row])))) {
        throw new NoFiniteEstimate(
            found
                + ". Under the link '"
                + model.link()
                + "' such a risk lies on the edge of its range, where there is no estimate. Fit the link 'logit' and take the risk difference and ratio from its margins (sw_margins), or use a smoother trend.");
      }
    }
  }

  private static void requireEnough(LeastSquaresProblem problem, String found) {
    if (!found.isEmpty()
        && (problem.rows().clusters() < 3 || problem.people() <= problem.fixed().length + 1)) {
      throw new NoFiniteEstimate(
          found + ", and too few other clusters or participants to estimate the effect." + ADVICE);
    }
  }

  private static Note explain(LeastSquaresProblem problem, String found, List<String> references) {
    List<String> lost =
        problem.terms().stream().filter(term -> !term.finite()).map(NamedContrast::name).toList();
    String moved = references.get(0);
    return Note.warn(
            "separation",
            Subject.MODEL,
            found
                + ". Their coefficients are infinite, so the model is fitted to the other rows, as it is in the limit, and its other coefficients describe those. "
                + (moved.isEmpty()
                    ? ""
                    : "The reference is now "
                        + moved
                        + ", and the coefficients that this changes are renamed. ")
                + (lost.isEmpty()
                    ? "The effect is finite, and valid."
                    : "There is no finite estimate of " + String.join(", ", lost) + "."))
        .forReader();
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
