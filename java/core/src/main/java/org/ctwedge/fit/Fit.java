package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.Version;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.OutcomeSimulator;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/** A model fitted to a trial. It is immutable; {@code Inference} gives its tests and intervals. */
public final class Fit extends Handle<FittedModel> {
  private final Trial trial;
  private final Model model;
  private final FittedModel estimated;
  private final LeastSquaresProblem problem;
  private final List<Note> caveats;

  Fit(Trial trial, FittedModel estimated, List<Note> caveats) {
    super(estimated);
    this.trial = trial;
    this.estimated = estimated;
    this.caveats = caveats;
    model = estimated.model();
    problem = estimated.problem();
  }

  /**
   * Fits a model.
   *
   * @throws InputException if the trial cannot support it, and {@link NoFiniteEstimate} if no
   *     effect is finite
   */
  public static Fit of(Trial trial, Model model) {
    return new Fitter(trial).fit(model);
  }

  public Trial trial() {
    return trial;
  }

  public Model model() {
    return model;
  }

  public Status status() {
    return !estimated.optimum().converged()
        ? Status.FAILED
        : FitNotes.edges(estimated).isEmpty() ? Status.CONVERGED : Status.BOUNDARY;
  }

  /** What an effect is, such as "conditional log odds ratio". */
  public String measure(boolean exponentiated) {
    String measure = model.measure(exponentiated, estimated.structure().cohort());
    String hazard = model.family().meanWord();
    return trial.causes().size() > 1
        ? measure.replace(hazard, "cause-specific " + hazard)
        : measure;
  }

  /** Whether the effect is that within a cluster or participant, and not the marginal one. */
  public boolean conditionalEffect() {
    return model.conditionalEffect(estimated.structure().cohort());
  }

  /** False under GEE and pseudo-likelihood, and with sampling weights. */
  public boolean hasLikelihood() {
    return model.approach() == Approach.MIXED
        && model.method() != Method.PQL
        && !estimated.weighted();
  }

  /**
   * −2 log-likelihood, restricted under REML, as lme4, glmmTMB and nlme report it.
   *
   * @throws InputException under GEE
   */
  public double deviance() {
    if (!hasLikelihood()) {
      throw new InputException(
          (estimated.weighted()
                  ? "A weighted fit"
                  : model.method() == Method.PQL ? "A fit by pseudo-likelihood" : "GEE")
              + " has no likelihood, and so no deviance, AIC or likelihood ratio test. Use a robust joint test (sw_constancy or sw_interaction)"
              + (estimated.weighted() || model.family().quasi()
                  ? "."
                  : model.method() == Method.PQL ? ", or method 'ml'." : ", or approach 'mixed'."));
    }
    return estimated.deviance();
  }

  /** The number of coefficients and variance parameters. */
  public int parameters() {
    return estimated.parameters();
  }

  public double aic() {
    return deviance() + 2.0 * parameters();
  }

  /** With the number of participants, or in a cohort their visits, as the sample size. */
  public double bic() {
    return deviance() + Math.log((double) trial.people()) * parameters();
  }

  public Components components() {
    return Components.of(estimated, identified(), absorbed());
  }

  /**
   * What the family estimates beside the coefficients, with the columns parameter, estimate,
   * conf.low and conf.high. A negative binomial fit has the row theta. An ordinal one has its cut
   * points, as in logit P(Y ≤ j) = cut point − (η less its intercept).
   */
  public Table familyParameters() {
    return FamilyParameters.table(estimated, SortedTrial.of(trial).origin().outcome(), Double.NaN);
  }

  /** The same, with the profile likelihood confidence interval of a mixed model's θ. */
  public Table familyParameters(double level) {
    return FamilyParameters.table(
        estimated,
        SortedTrial.of(trial).origin().outcome(),
        Distributions.probability("level", level));
  }

  private CorrelationStructure.Identified identified() {
    boolean given = model.fixed().any() || model.conditional() || !model.correlation().clustered();
    CorrelationStructure.Identified known = estimated.structure().identified(estimated.rows());
    // With the residual variance or the correlation given, one person a cell is enough.
    return given && !known.icc() ? new CorrelationStructure.Identified(true, true) : known;
  }

  private boolean absorbed() {
    return model.correlation().clustered() && !model.fixed().any() && estimated.absorbsClusters();
  }

  /** The intercept, the effects, the trend and the covariates. No two names are equal. */
  public List<String> coefficientNames() {
    return CoefficientNames.of(estimated);
  }

  public double[] coefficients() {
    double[] values = new double[problem.fixed().length];
    Arrays.setAll(values, k -> estimated.optimum().solution().estimate(problem.coefficient(k)));
    return values;
  }

  /** The covariates that are in the model: those of which not every column was dropped. */
  public List<String> covariates() {
    Set<String> kept = new HashSet<>();
    for (int column : problem.fixed()) {
      if (problem.layout().role(column) == ColumnLayout.Role.COVARIATE) {
        kept.add(problem.layout().name(column));
      }
    }
    return Rows.of(trial).covariates().stream()
        .filter(
            one ->
                kept.contains(one.name())
                    || one.levels().stream().anyMatch(level -> kept.contains(one.name() + level)))
        .map(Rows.Covariate::name)
        .toList();
  }

  /**
   * The last row of the effect table: the constant effect, the average, or the last subgroup's
   * difference.
   */
  public String mainTerm() {
    return NamedContrast.find(estimated.terms(), null).name();
  }

  /**
   * Each row of the effect table as weights of the coefficients; NaN if it has no finite estimate.
   */
  public Map<String, double[]> effectWeights() {
    Map<String, double[]> weights = new LinkedHashMap<>();
    estimated.terms().forEach(term -> weights.put(term.name(), term.contrast().clone()));
    return weights;
  }

  /**
   * X, with a column for each coefficient, in the caller's row order; NaN where left out, or where
   * the mean is 0 or 1 in the limit.
   */
  public Table modelMatrix() {
    return callerRows().modelMatrix();
  }

  /**
   * The stretches of follow-up that were fitted, split at a frailty model's breaks. The columns are
   * row (of the data, from 1), cluster, period, time, trt, start, stop, y, offset, weights and
   * baseline (a Cox model's stratum).
   *
   * @throws InputException unless the outcome is a time to an event
   */
  public Table followUp() {
    if (!model.family().timeToEvent()) {
      throw new InputException("The outcome is not a time to an event, so it has no follow-up.");
    }
    return FittedFollowUp.table(estimated, callerRows().sources(), trial.clusters());
  }

  /** X in the rows of {@link #followUp}. */
  public Table followUpMatrix() {
    return callerRows().modelMatrix(IntStream.range(0, followUp().column("row").size()).toArray());
  }

  /** The times at which a frailty model's baseline hazard may change; empty for other models. */
  public double[] breaks() {
    return estimated.breaks();
  }

  private InputRowOrder callerRows() {
    return new InputRowOrder(estimated, SortedTrial.of(trial));
  }

  /**
   * Fitted means in the caller's row order, NaN where a row was left out. For a time to an event,
   * they are the expected events, and the residuals are martingale residuals.
   *
   * @param conditional whether to add the predicted random effects to Xβ. GEE has none.
   */
  public double[] fitted(boolean conditional) {
    return callerRows().fitted(conditional);
  }

  /** The same on the link scale, with any offset. */
  public double[] linearPredictor(boolean conditional) {
    return callerRows().predictors(conditional);
  }

  /** The outcome less {@link #fitted}. Events out of trials count as a proportion. */
  public double[] residuals(boolean conditional) {
    return callerRows().response(conditional);
  }

  /** Residuals times √(n/v(μ)), as in {@code glm}. */
  public double[] pearsonResiduals(boolean conditional) {
    return callerRows().pearson(conditional);
  }

  public double[] devianceResiduals(boolean conditional) {
    return callerRows().deviance(conditional);
  }

  /** The mean square of the conditional Pearson residuals. */
  public double dispersion() {
    return new Residuals(estimated, true).dispersion();
  }

  /**
   * Each cluster's predicted departure from the mean, on the link scale, wherever it was seen: the
   * columns cluster, period, time, trt, estimate and std.error. The time is missing unless the
   * correlation is CTD.
   *
   * @throws InputException under GEE
   */
  public Table randomEffects() {
    return PredictedClusterEffects.table(estimated, trial);
  }

  /**
   * New outcomes in the caller's row order, with new random effects. A binomial row gets its number
   * of events.
   *
   * @throws InputException under GEE
   */
  public double[] simulate(long seed, int replicate) {
    estimated.optimum().successful();
    return SortedTrial.of(trial)
        .inSourceOrder(OutcomeSimulator.of(estimated, RandomStreams.branch(seed, replicate)));
  }

  /**
   * For an outcome in categories, a row of the caller's data that holds each value that {@link
   * #simulate} draws, with the value as its index. That gives the way back to the caller's own
   * codes. It is empty if the values are numbers in their own right.
   */
  public int[] rowsOfCodes() {
    Rows rows = estimated.rows();
    boolean coded =
        model.family().ordered()
            ? !trial.categories().isEmpty()
            : model.family().binary() && Rows.of(trial).count() == null;
    if (!coded) {
      return new int[0];
    }
    int[] holder = new int[(int) Arrays.stream(rows.outcomes()).max().orElse(0) + 1];
    for (int row = 0; row < rows.size(); row++) {
      holder[(int) rows.outcomes()[row]] = SortedTrial.of(trial).sourceRow(row);
    }
    return holder;
  }

  /** What the user should know about this fit, beyond the trial's own notes. */
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>(caveats);
    notes.addAll(estimated.notes());
    notes.addAll(FitNotes.convergence(estimated));
    boolean absorbed = absorbed();
    if (!absorbed) {
      notes.addAll(FitNotes.edges(estimated));
    }
    notes.addAll(FitNotes.identification(identified(), absorbed, trial));
    notes.addAll(FitNotes.dispersion(estimated));
    notes.addAll(FitNotes.breaks(estimated));
    notes.addAll(FitNotes.direction(estimated, SortedTrial.of(trial).origin().outcome()));
    if (model.family().continuous() && trial.binary()) {
      notes.add(
          Note.info(
                  "binary_as_continuous",
                  Note.Subject.MODEL,
                  "The outcome is 0 or 1, so the effect is a risk difference.")
              .forReader());
    }
    return List.copyOf(notes);
  }

  /** The model that was fitted, in words. It names no covariate that was dropped. */
  public String describe() {
    Rows.Covariate subgroup = estimated.rows().subgroup();
    Rows.Covariate stratum = estimated.rows().trendStratum();
    List<String> covariates = covariates();
    return described().describe()
        + (!estimated.structure().cohort()
            ? ""
            : model.approach() == Approach.MIXED
                ? ", with a random intercept for each participant"
                : ", with a further correlation between each participant's visits")
        + (subgroup == null
            ? ""
            : ", with an effect"
                + (model.sharedTrend() ? "" : " and a trend")
                + " for each level of "
                + subgroup.name())
        + (stratum == null ? "" : ", with a trend for each level of " + stratum.name())
        + (estimated.weighted() ? ", with weights" : "")
        + (!trial.hasOffset() ? "" : ", with an offset")
        + (covariates.isEmpty() ? "" : ", adjusted for " + String.join(", ", covariates));
  }

  /**
   * The model in its simplest form: one period has no period effects, and no decay between periods.
   */
  private Model described() {
    Model simplest =
        FitNotes.exchangeable(estimated) && !model.fixed().has("cac")
            ? model.with(Correlation.EXCH)
            : model;
    return trial.periods() == 1 && model.trend().equals(Trend.PERIOD)
        ? simplest.with(new Trend(Trend.Kind.NONE, 0))
        : simplest;
  }

  /** One row that describes the fit and records what made it. */
  public Table summary() {
    Components components = components();
    boolean likelihood = hasLikelihood();
    var table =
        Table.from(List.of(this))
            .text("correlation", fit -> model.correlation().toString())
            .text("effect", fit -> model.effectName())
            .text("trend", fit -> model.trend().toString())
            .text("random_intervention", fit -> model.randomIntervention().toString())
            .text("method", fit -> model.method().toString())
            .text("status", fit -> status().toString())
            .number("nobs", fit -> (double) trial.people())
            .integer("clusters", fit -> trial.clusters().size())
            .integer("periods", fit -> trial.periods())
            .number("sigma", fit -> Math.sqrt(components.residual()))
            .number("icc", fit -> components.icc())
            .number("cac", fit -> components.cac())
            .number("deviance", fit -> likelihood ? deviance() : Double.NaN)
            .number("logLik", fit -> likelihood ? -deviance() / 2 : Double.NaN)
            .integer("parameters", Fit::parameters)
            .number("AIC", fit -> likelihood ? aic() : Double.NaN)
            .number("BIC", fit -> likelihood ? bic() : Double.NaN)
            .integer("evaluations", fit -> estimated.optimum().evaluations())
            .text("version", fit -> Version.current())
            .text("family", fit -> model.family().toString())
            .text("link", fit -> model.link().toString())
            .text("approach", fit -> model.approach().toString())
            .text("measure", fit -> measure(false))
            .number("iac", fit -> components.iac());
    return (model.family().hasTheta()
            ? table.number("theta", fit -> estimated.family().theta())
            : table)
        .build();
  }
}
