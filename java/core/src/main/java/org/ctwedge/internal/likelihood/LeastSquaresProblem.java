package org.ctwedge.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.likelihood.cohort.CohortCrossProducts;
import org.ctwedge.internal.likelihood.cohort.CohortFilter;
import org.ctwedge.internal.likelihood.filter.CrossProducts;
import org.ctwedge.internal.likelihood.filter.KalmanFilter;
import org.ctwedge.internal.likelihood.reduction.AliasedColumns;
import org.ctwedge.internal.likelihood.reduction.CellSummaryRows;
import org.ctwedge.internal.likelihood.reduction.ConstantIndicatorRuns;
import org.ctwedge.internal.likelihood.reduction.ModelMatrix;
import org.ctwedge.internal.likelihood.reduction.SufficientStatistics;
import org.ctwedge.internal.likelihood.reduction.WorkingResponse;
import org.ctwedge.internal.likelihood.smoother.CohortSmoother;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;
import org.ctwedge.internal.likelihood.smoother.RowsByParticipant;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.mean.EffectContrasts;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.InformationScale;
import org.ctwedge.model.Model;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * A trial reduced for one mean model: all that the likelihood needs but the covariance. It is
 * immutable.
 */
public final class LeastSquaresProblem {
  /** Below this share of y left unexplained, Q would be a difference of nearly equal numbers. */
  private static final double NEARLY_EXPLAINED = 1e-4;

  private static final double ROUNDING = 1e-13;
  private static final double IN_SPAN = 1e-10;

  private final Rows rows;
  private final ColumnLayout layout;
  private final CellSummaryRows cells;
  private final Columns columns;
  private final int[] fixed;
  private final double[] offset;
  private final boolean knownVariance;
  private final @Nullable RowsByParticipant cohort;
  private @Nullable CohortCrossProducts visits;

  /**
   * What does not depend on the response.
   *
   * @param ordinary the least squares fit
   */
  private record Columns(
      AliasedColumns ordinary,
      int[] fixed,
      EffectContrasts terms,
      double people,
      double observations) {}

  private LeastSquaresProblem(
      Rows rows,
      ColumnLayout layout,
      CellSummaryRows cells,
      Columns columns,
      double[] offset,
      boolean knownVariance,
      @Nullable RowsByParticipant cohort) {
    this.rows = rows;
    this.layout = layout;
    this.cells = cells;
    this.columns = columns;
    this.fixed = columns.fixed;
    this.offset = offset;
    this.knownVariance = knownVariance;
    this.cohort = cohort;
  }

  public static SufficientStatistics reduce(Rows rows, Model model) {
    return new SufficientStatistics(
        rows, Regressors.of(rows, model), model.correlation().continuous());
  }

  /** The columns alone, whatever y is. */
  public static LeastSquaresProblem ofDesign(
      Rows rows, SufficientStatistics reduction, Model model) {
    ColumnLayout layout =
        new ColumnLayout(rows, reduction.regressors, reduction.runs.occupied(), model);
    CellSummaryRows cells = new CellSummaryRows(reduction, rows, layout);
    AliasedColumns ordinary =
        new AliasedColumns(layout, new KalmanFilter(cells).total(0, 1), model);
    return assemble(rows, layout, cells, ordinary, EffectContrasts.of(layout, ordinary.kept()));
  }

  private static LeastSquaresProblem assemble(
      Rows rows,
      ColumnLayout layout,
      CellSummaryRows cells,
      AliasedColumns ordinary,
      EffectContrasts terms) {
    double people = rows.people(0, rows.size());
    Columns columns = new Columns(ordinary, ordinary.kept(), terms, people, people);
    double[] offset = new double[columns.fixed.length];
    offset[0] = cells.reduction.outcome.centre();
    return new LeastSquaresProblem(
        rows,
        layout,
        cells,
        columns,
        offset,
        false,
        rows.person() == null ? null : RowsByParticipant.of(rows, cells.reduction.continuous));
  }

  /** The working linear model of one step of a binary or count fit. */
  public LeastSquaresProblem with(WorkingResponse response) {
    return new LeastSquaresProblem(
        rows,
        layout,
        new CellSummaryRows(reduction().with(rows, response), rows, layout),
        columns,
        response.taken(),
        response.knownVariance(),
        cohort);
  }

  /** With another N, as where a row of several participants counts as one weighted observation. */
  public LeastSquaresProblem withObservations(double count) {
    Columns own = new Columns(columns.ordinary, fixed, columns.terms, columns.people, count);
    return new LeastSquaresProblem(rows, layout, cells, own, offset, knownVariance, cohort);
  }

  /** As if nobody were seen twice, which is cheaper, and all the same under independence. */
  public LeastSquaresProblem withoutPeople() {
    return new LeastSquaresProblem(rows, layout, cells, columns, offset, knownVariance, null);
  }

  /** For a cohort in which each person stands for several who are alike: those numbers, by row. */
  public LeastSquaresProblem withCopies(double[] copies) {
    return new LeastSquaresProblem(
        rows,
        layout,
        cells,
        columns,
        offset,
        knownVariance,
        Objects.requireNonNull(cohort).withCopies(copies));
  }

  /**
   * The same columns on some of the rows. A term that those cannot estimate gets a contrast of NaN.
   */
  public LeastSquaresProblem on(Rows some) {
    CellSummaryRows fewer =
        new CellSummaryRows(
            new SufficientStatistics(some, reduction().regressors.on(some), reduction().continuous),
            some,
            layout);
    AliasedColumns ordinary = new AliasedColumns(layout, new KalmanFilter(fewer).total(0, 1), null);
    int[] kept = ordinary.kept();
    List<double[]> repeats =
        ordinary.repeats(column -> Arrays.stream(fixed).anyMatch(known -> known == column));
    EffectContrasts terms =
        columns.terms.map(
            contrast -> {
              double[] byColumn = new double[layout.width()];
              for (int k = 0; k < fixed.length; k++) {
                byColumn[fixed[k]] = contrast[k];
              }
              boolean estimable = AliasedColumns.estimable(byColumn, repeats);
              return Arrays.stream(kept)
                  .mapToDouble(column -> estimable ? byColumn[column] : Double.NaN)
                  .toArray();
            });
    return assemble(some, layout, fewer, ordinary, terms);
  }

  /**
   * With only some of the columns, given by their places in {@link #fixed}.
   *
   * @param flat directions that cannot be estimated. A term with a part along one gets a contrast
   *     of NaN.
   */
  public LeastSquaresProblem keeping(int[] places, List<double[]> flat) {
    EffectContrasts terms =
        columns.terms.map(
            contrast -> {
              boolean estimable = AliasedColumns.estimable(contrast, flat);
              return IntStream.range(0, Math.max(1, places.length))
                  .mapToDouble(
                      k -> estimable && k < places.length ? contrast[places[k]] : Double.NaN)
                  .toArray();
            });
    int[] kept = Arrays.stream(places).map(place -> fixed[place]).toArray();
    Columns own = new Columns(columns.ordinary, kept, terms, columns.people, columns.observations);
    return new LeastSquaresProblem(
        rows, layout, cells, own, new double[kept.length], knownVariance, cohort);
  }

  /** For coefficients that were found elsewhere: y is neither centred nor scaled, and σ² is 1. */
  public LeastSquaresProblem onLinkScale() {
    return with(
        new WorkingResponse(
            rows.outcomes(), rows.count(), null, null, new double[fixed.length], true));
  }

  /** Whether a value a row is a combination of the columns. */
  public boolean spans(double[] values) {
    CellSummaryRows with = with(new WorkingResponse(values, null, null, null, offset, false)).cells;
    return new AliasedColumns(layout, new KalmanFilter(with).total(0, 1), null).unexplained()
        < IN_SPAN;
  }

  /** The columns, with y in a form that can be fitted. */
  public static LeastSquaresProblem of(
      Rows rows, SufficientStatistics reduction, Model model, String outcomeName) {
    if (reduction.outcome.constant()) {
      throw new InputException(
          "The outcome '"
              + outcomeName
              + "' is "
              + Numbers.text(rows.outcomes()[0])
              + " for everyone, so there is nothing to model. Check the column.");
    }
    LeastSquaresProblem problem = ofDesign(rows, reduction, model);
    return problem.withEnoughPeople().columns.ordinary.unexplained() > NEARLY_EXPLAINED
        ? problem
        : problem.onResiduals(model, outcomeName);
  }

  /** This problem, after checking that it leaves something to estimate a variance from. */
  public LeastSquaresProblem withEnoughPeople() {
    if (people() <= fixed.length + 1) {
      throw new InputException(
          "The model has "
              + fixed.length
              + " coefficients for "
              + (long) people()
              + " people. Use a simpler trend, or fewer covariates.");
    }
    return this;
  }

  private LeastSquaresProblem onResiduals(Model model, String outcomeName) {
    double[] taken = columns.ordinary.coefficients();
    for (int k = 0; k < taken.length; k++) {
      taken[k] = taken[k] * outcomeScale() + offset[k];
    }
    double[] residuals = rows.outcomes().clone();
    forEachRow((row, x) -> residuals[row] -= Vectors.dot(x, taken));
    Rows rest = rows.withOutcome(residuals);
    LeastSquaresProblem small = ofDesign(rest, reduce(rest, model), model);
    double left = small.outcomeScale() * Math.sqrt(small.columns.ordinary.unexplained());
    if (!(left > ROUNDING * (outcomeScale() + Math.abs(offset[0])))) {
      throw new InputException(
          "The model explains the outcome '"
              + outcomeName
              + "' exactly, so no variance is left."
              + " Check that no covariate is a copy of it.");
    }
    taken[0] += small.offset[0];
    return new LeastSquaresProblem(
        rows, small.layout, small.cells, small.columns, taken, false, cohort);
  }

  public Rows rows() {
    return rows;
  }

  public ColumnLayout layout() {
    return layout;
  }

  public CellSummaryRows cells() {
    return cells;
  }

  /** The columns of X that can be estimated: the intercept, the effects, then the rest. */
  public int[] fixed() {
    return fixed;
  }

  /** Coefficients already taken out of y, in the units of the outcome. */
  public double[] offset() {
    return offset;
  }

  /** N: the people, or in a cohort their visits. */
  public double people() {
    return columns.observations;
  }

  /** How much the trial's parts weigh under this response. */
  public InformationScale extent() {
    return knownVariance
        ? extentOnLink(reduction().n)
        : extent(columns.people, InformationScale.LARGEST_RATIO);
  }

  /** The same under a working response with these weights, whether by row or by cell. */
  public InformationScale extentOnLink(double[] weights) {
    return extent(Vectors.sum(weights, 0, weights.length), InformationScale.LARGEST_ON_LINK);
  }

  private InformationScale extent(double weight, double largest) {
    return InformationScale.of(
        rows, weight, cohort == null ? columns.people : cohort.total(), largest);
  }

  public boolean knownVariance() {
    return knownVariance;
  }

  public boolean cohort() {
    return cohort != null;
  }

  @Nullable RowsByParticipant cohortMembers() {
    return cohort;
  }

  /** The rows of an effect table. */
  public List<NamedContrast> terms() {
    return columns.terms.effects();
  }

  public EffectContrasts allTerms() {
    return columns.terms;
  }

  synchronized CohortCrossProducts visits() {
    if (visits == null) {
      visits = new CohortCrossProducts(rows, layout, reduction(), Objects.requireNonNull(cohort));
    }
    return visits;
  }

  CrossProducts crossProducts() {
    return cohort == null ? new KalmanFilter(cells) : new CohortFilter(visits());
  }

  /** A workspace that predicts the random part of these rows. */
  public RandomEffectSmoother smoother() {
    return cohort == null
        ? RandomEffectSmoother.of(rows, reduction().continuous)
        : new CohortSmoother(cohort);
  }

  /** X, unscaled. */
  public ModelMatrix matrix() {
    return new ModelMatrix(rows, reduction().regressors, reduction().runs, layout, fixed);
  }

  /** X for other rows, whose periods and exposure times the model must cover. */
  public ModelMatrix matrix(Rows others) {
    return matrix(others, fixed);
  }

  private ModelMatrix matrix(Rows others, int[] wanted) {
    Regressors regressors = reduction().regressors.on(others);
    return new ModelMatrix(
        others, regressors, ConstantIndicatorRuns.of(others, regressors, false), layout, wanted);
  }

  /**
   * For other rows, whether the mean is the same whichever of some repeated columns was dropped.
   */
  public boolean[] estimable(Rows others) {
    List<double[]> repeats = columns.ordinary.repeats(column -> true);
    boolean[] estimable = new boolean[others.size()];
    matrix(others, IntStream.range(0, layout.width()).toArray())
        .forEachRow((row, x) -> estimable[row] = AliasedColumns.estimable(x, repeats));
    return estimable;
  }

  /** The bins into which the trend cuts a period. */
  public int bins() {
    return reduction().regressors.bins();
  }

  public SufficientStatistics reduction() {
    return cells.reduction;
  }

  public double outcomeScale() {
    return cells.reduction.outcome.scale();
  }

  /** The number of effect columns, which follow the intercept in {@link #fixed} if there is one. */
  public int effects() {
    return (int)
        Arrays.stream(fixed)
            .filter(column -> layout.role(column) == ColumnLayout.Role.EFFECT)
            .count();
  }

  /** The working contrast that gives one coefficient in the units of the user's columns. */
  public double[] coefficient(int index) {
    double[] contrast = new double[fixed.length];
    contrast[index] = 1 / layout.scale(fixed[index]);
    for (int k = 1;
        layout.role(fixed[index]) == ColumnLayout.Role.INTERCEPT && k < fixed.length;
        k++) {
      contrast[k] = -layout.centre(fixed[k]) / layout.scale(fixed[k]);
    }
    return contrast;
  }

  /** What to add to the working deviance to get that of the user's columns. */
  public double devianceShift(boolean restricted) {
    double shift = 2 * (people() - (restricted ? fixed.length : 0)) * Math.log(outcomeScale());
    for (int k = 0; restricted && k < fixed.length; k++) {
      shift += 2 * Math.log(layout.scale(fixed[k]));
    }
    return shift;
  }

  /** The columns that were dropped, and why. */
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>(columns.ordinary.notes());
    if (!layout.emptyBins().isEmpty()) {
      notes.add(
          Note.info(
                  "empty_bins",
                  Note.Subject.MODEL,
                  "Dropped from the trend, being empty: "
                      + String.join(", ", layout.emptyBins())
                      + ".")
              .forReader());
    }
    return notes;
  }

  /** Visits X row by row, without ever holding it. */
  public void forEachRow(ModelMatrix.RowVisitor visitor) {
    matrix().forEachRow(visitor);
  }
}
