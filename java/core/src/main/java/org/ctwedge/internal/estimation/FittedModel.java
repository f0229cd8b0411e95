package org.ctwedge.internal.estimation;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.internal.cox.CoxModel;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.glm.CutPointModels;
import org.ctwedge.internal.glm.LaplaceDeviance;
import org.ctwedge.internal.glm.MixedModelFit;
import org.ctwedge.internal.glm.PreparedOutcome;
import org.ctwedge.internal.glm.ThetaProfile;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.support.Handles;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/** A model of any family, fitted to rows. It is immutable. */
public final class FittedModel {
  private final Rows rows;
  private final Model model;
  private final OptimisationResult optimum;
  private final @Nullable PreparedOutcome events;
  private final @Nullable CoxModel cox;

  /** Null for a linear model, and for GEE with a working correlation. */
  final @Nullable MixedModelFit mixed;

  FittedModel(
      Rows rows,
      Model model,
      OptimisationResult optimum,
      @Nullable PreparedOutcome events,
      @Nullable MixedModelFit mixed) {
    this.rows = rows;
    this.model = model;
    this.optimum = optimum;
    this.events = events;
    this.mixed = mixed;
    cox = null;
  }

  FittedModel(Rows rows, Model model, CoxModel cox) {
    this.rows = rows;
    this.model = model;
    this.cox = cox;
    optimum = cox.optimum();
    events = null;
    mixed = null;
  }

  /** Fits rows, with no checks of the design. */
  public static FittedModel of(Rows rows, Model model) {
    return new ModelFitter(rows, "y", Integer::toString).fit(model);
  }

  /** What is inside a fit. */
  public static FittedModel of(Handle<FittedModel> fit) {
    return Handles.open(fit);
  }

  /**
   * The model refitted without one of the clusters of {@link #rows}, starting from this fit. It has
   * the same columns, less any that the other clusters cannot estimate.
   *
   * @throws org.ctwedge.InputException if the others cannot be fitted
   */
  public FittedModel without(int cluster) {
    Rows rest = rows.without(cluster);
    if (cox != null) {
      return new FittedModel(rest, model, cox.without(cluster));
    }
    return events == null
        ? ModelFitter.ofFewer(this, rest, cluster)
        : ModelFitter.ofEvents(
            rest,
            model,
            events.without(cluster, rows, rest, ModelFitter.forEvents(model)),
            optimum.x());
  }

  /**
   * The model refitted to much the same rows, as under another allocation or offset, starting from
   * this fit. Its columns are its own.
   */
  public FittedModel refit(Rows others) {
    if (events == null) {
      return of(others, model);
    }
    Rows own = ModelFitter.prepared(others, model);
    return ModelFitter.ofEvents(
        own,
        model,
        PreparedOutcome.of(
            ModelFitter.forEvents(own, model),
            ModelFitter.forEvents(model),
            Integer::toString,
            events),
        optimum.x());
  }

  /** Null unless it is a marginal model of a time to an event. */
  public @Nullable CoxModel cox() {
    return cox;
  }

  /** The times at which a frailty model's baseline hazard may change; empty for other models. */
  public double[] breaks() {
    return HazardIntervals.covariate(rows) < 0 ? new double[0] : HazardIntervals.breaks(rows);
  }

  /** Whether the rows have sampling weights, under which there is no likelihood. */
  public boolean weighted() {
    return rows.samplingWeights() != null;
  }

  /**
   * The rows as given, but in pieces for a frailty model. The working model may have fewer; see
   * {@link #rowOf}.
   */
  public Rows rows() {
    return rows;
  }

  public Model model() {
    return model;
  }

  /** The family, with its own parameters at their estimates. */
  public OutcomeFamily family() {
    return mixed != null
        ? mixed.family()
        : events != null ? events.family() : OutcomeFamily.of(model.family());
  }

  /** For each coefficient, the level that took over as its reference from one without events. */
  public List<String> newReferences() {
    return events == null ? Collections.nCopies(problem().fixed().length, "") : events.references();
  }

  public CorrelationStructure structure() {
    return CorrelationStructure.of(model, problem().rows());
  }

  public OptimisationResult optimum() {
    return optimum;
  }

  public LeastSquaresProblem problem() {
    return optimum.solution().problem();
  }

  /**
   * The working linear model.
   *
   * @throws org.ctwedge.InputException if the fit failed
   */
  public WorkingModel working() {
    WorkingModel whole = workingWithCutPoints();
    return cox != null ? whole : CutPointModels.profiled(whole, optimum.solution());
  }

  /**
   * The same over the coefficients and then an ordinal outcome's cut points, from the second on.
   *
   * @throws org.ctwedge.InputException if the fit failed
   */
  public WorkingModel workingWithCutPoints() {
    LeastSquaresSolution solution = optimum.successful().solution();
    return cox != null ? cox : mixed == null ? solution : mixed.joint();
  }

  /** The profile likelihood limits of a negative binomial θ; NaN without a likelihood. */
  public double[] thetaInterval(double level) {
    return events == null || mixed == null || weighted() || !optimum.converged()
        ? new double[] {Double.NaN, Double.NaN}
        : ThetaProfile.interval(events, model, mixed, level);
  }

  /** Over σ², or on the link scale. */
  public Covariance covariance() {
    return optimum.solution().covariance();
  }

  /** σ² in the outcome's units, GEE's free scale, or 1. */
  public double residualVariance() {
    return optimum.solution().variance() * problem().outcomeScale() * problem().outcomeScale();
  }

  /** The rows of an effect table, with any that have no finite estimate. */
  public List<NamedContrast> terms() {
    return problem().terms();
  }

  /**
   * A term by name or, without one, the main term.
   *
   * @throws NoFiniteEstimate if it has none
   */
  public NamedContrast term(@Nullable String name) {
    NamedContrast term = NamedContrast.find(terms(), name);
    if (!term.finite()) {
      throw new NoFiniteEstimate(
          "There is no finite estimate of "
              + term.name()
              + ". Name another term, or use a constant effect.");
    }
    return term;
  }

  /** The working model's row for a given one, or −1 if its mean is 0 or 1 in the limit. */
  public int rowOf(int row) {
    return events == null ? row : events.rowOf()[row];
  }

  /** For each cluster of the working model, its place among those given. */
  public int[] clusters() {
    return IntStream.range(0, rows.clusters())
        .filter(
            i ->
                IntStream.range(rows.firstRow(i), rows.firstRow(i + 1))
                    .anyMatch(row -> rowOf(row) >= 0))
        .toArray();
  }

  /** −2 log-likelihood of the user's columns. It means nothing under GEE. */
  public double deviance() {
    return optimum.solution().deviance()
        + problem().devianceShift(model.method() == Method.REML)
        + (events == null ? 0 : events.constant());
  }

  /** The number of coefficients and variance parameters. */
  public int parameters() {
    return (events == null ? problem().fixed().length : events.columns())
        + optimum.space().dimension()
        + family().parameters().length
        + (model.conditional() ? 0 : 1);
  }

  /** A fresh workspace for the deviance that the fit minimised. */
  public DevianceFunction objective() {
    if (model.method() == Method.PQL) {
      return new ProfiledDeviance(problem(), Method.REML);
    }
    return events != null && mixed != null
        ? new LaplaceDeviance(events, ModelFitter.forEvents(model))
        : new ProfiledDeviance(problem(), model.method());
  }

  /** Whether Laplace's approximation has broken down. */
  public boolean strained() {
    return mixed != null
        && (mixed.strained() || FrailtySharing.individual(rows, model, covariance()));
  }

  public CorrelationScales scales() {
    return CorrelationScales.of(rows, model, family());
  }

  /** The columns and rows that were set aside, and why. */
  public List<Note> notes() {
    return cox != null ? cox.notes() : events == null ? problem().notes() : events.notes();
  }

  /** Whether the covariates give each cluster a level of its own. */
  public boolean absorbsClusters() {
    Rows own = problem().rows();
    if (own.covariates().isEmpty() || problem().fixed().length <= own.clusters()) {
      return false;
    }
    // Columns that span one arbitrary level a cluster almost surely span them all.
    UniformRandomProvider random = RandomStreams.of(0);
    double[] levels = new double[own.size()];
    for (int i = 0; i < own.clusters(); i++) {
      Arrays.fill(levels, own.firstRow(i), own.firstRow(i + 1), random.nextDouble());
    }
    return problem().spans(levels);
  }
}
