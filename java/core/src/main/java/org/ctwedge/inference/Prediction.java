package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.HazardIntervals;
import org.ctwedge.internal.estimation.PredictedRandomEffects;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.reduction.ModelMatrix;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.rows.NewRows;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Link;
import org.ctwedge.model.Trend;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.NewData;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * A fit's mean for new rows. Results are in the rows' own order, and NaN where a row is incomplete.
 * It is immutable.
 */
public final class Prediction {
  /** Bounds the memory that standard errors take. */
  private static final int BATCH = 20_000;

  private final Fit fit;
  private final FittedModel estimated;
  private final NewRows given;

  /** The complete rows' places among those given. Each is a cluster of its own in {@link #rows}. */
  private final int[] place;

  private final Rows rows;
  private final ModelMatrix x;
  private final boolean[] estimable;

  private Prediction(Fit fit, NewRows given) {
    this.fit = fit;
    this.given = given;
    estimated = FittedModel.of(fit);
    estimated.optimum().successful();
    place = IntStream.range(0, given.size()).filter(row -> given.complete()[row]).toArray();
    if (place.length == 0) {
      throw new InputException(
          "No row of the new data is complete. Give every column that the model uses.");
    }
    Trend.Kind trend = fit.model().trend().kind();
    if (given.time() == null
        && fit.trial().hasTime()
        && trend != Trend.Kind.PERIOD
        && trend != Trend.Kind.NONE) {
      throw new InputException(
          "The trend '"
              + fit.model().trend()
              + "' depends on the time within a period. Give the new data a time column.");
    }
    Arrays.stream(place).forEach(this::requireCovered);
    rows = rows();
    x = estimated.problem().matrix(rows);
    estimable = estimated.problem().estimable(rows);
  }

  /**
   * For rows that {@link Trial#place} has coded.
   *
   * @throws InputException if the model has no value for a row's period or exposure time
   */
  public static Prediction of(Fit fit, NewData data) {
    return new Prediction(fit, NewRows.of(data));
  }

  private void requireCovered(int row) {
    ColumnLayout layout = estimated.problem().layout();
    int period = given.period()[row];
    double[] time = given.time();
    String which = "Row " + (row + 1) + " of the new data ";
    if (!layout.covers(
        period, time == null ? 0 : Regressors.bin(time[row], period, estimated.problem().bins()))) {
      throw new InputException(
          which
              + "is in period "
              + fit.trial().periodName(period)
              + ", or a part of it, in which nobody was seen. Leave it out, or fit a smooth trend.");
    }
    if (!given.treated()[row]) {
      return;
    }
    if (fit.model().effect() == Effect.EXPOSURE && given.start()[row] == Rows.NEVER) {
      throw new InputException(
          which
              + "is treated, and the effect depends on when its cluster started. Give one of the trial's treated clusters, or a 'start' column.");
    }
    if (!layout.effects().has(layout.effects().slot(period, given.start()[row]))) {
      throw new InputException(
          which
              + "is treated in period "
              + fit.trial().periodName(period)
              + ", and the trial has no effect for that "
              + fit.model().effect()
              + " time. Leave it out, or fit a constant effect.");
    }
  }

  private Rows rows() {
    int[] each = IntStream.rangeClosed(0, place.length).toArray();
    boolean[] treated = new boolean[place.length];
    for (int k = 0; k < place.length; k++) {
      treated[k] = given.treated()[place[k]];
    }
    Rows own = estimated.rows();
    List<Rows.Covariate> covariates = new ArrayList<>();
    for (Rows.Covariate covariate : own.covariates()) {
      int k = covariates.size();
      // A frailty model's hazard is predicted for the first interval of follow-up.
      double[] values =
          k < given.covariates().size()
              ? given.covariates().get(k)
              : k == HazardIntervals.covariate(own) ? new double[given.size()] : clusterCodes();
      covariates.add(like(covariate, values));
    }
    double[] time = given.time();
    double[] offset = given.offset();
    Rows.Covariate subgroup = own.subgroup();
    Rows.Covariate stratum = own.trendStratum();
    return new Rows(
            each,
            each,
            Arrays.stream(place).map(row -> given.period()[row]).toArray(),
            treated,
            Arrays.stream(place).map(row -> given.start()[row]).toArray(),
            time == null ? null : pick(time),
            null,
            null,
            null,
            covariates,
            offset == null ? null : pick(offset),
            null,
            subgroup == null ? null : like(subgroup, Objects.requireNonNull(given.subgroup())))
        .withTrendStratum(
            stratum == null ? null : like(stratum, Objects.requireNonNull(given.trendStratum())));
  }

  /** For fixed cluster effects, which the fit holds as a last covariate. */
  private double[] clusterCodes() {
    for (int row : place) {
      if (given.cluster()[row] < 0) {
        throw new InputException(
            "Row "
                + (row + 1)
                + " of the new data is in none of the trial's clusters, and the model has a fixed effect for each. Name its cluster.");
      }
    }
    return Arrays.stream(given.cluster()).asDoubleStream().toArray();
  }

  private Rows.Covariate like(Rows.Covariate column, double[] values) {
    return new Rows.Covariate(column.name(), pick(values), column.levels());
  }

  private double[] pick(double[] values) {
    return Arrays.stream(place).mapToDouble(row -> values[row]).toArray();
  }

  private Numbers column(String name, double[] values) {
    double[] placed = new double[given.size()];
    Arrays.fill(placed, Double.NaN);
    for (int k = 0; k < place.length; k++) {
      placed[place[k]] = estimable[k] ? values[k] : Double.NaN;
    }
    return Numbers.of(name, placed);
  }

  /** X, with a column for each of {@link Fit#coefficientNames}. */
  public Table modelMatrix() {
    double[][] values = x.inUserUnits();
    List<Column> columns = new ArrayList<>();
    for (String name : fit.coefficientNames()) {
      columns.add(column(name, values[columns.size()]));
    }
    return new Table(columns);
  }

  /**
   * The columns fit and, under an estimator, se.fit. The error is that of Xβ, and takes any random
   * effects as known.
   *
   * @param conditional whether to add the predicted effects of each row's cluster and person. GEE
   *     has none.
   * @param response whether to give the mean, and not the linear predictor
   */
  public Table table(@Nullable Vcov vcov, boolean conditional, boolean response) {
    requireErrorsExist(fit, vcov, response);
    if (response) {
      refuseFollowUp(fit);
    }
    double[] predictor = predictor(conditional);
    Link link = response ? fit.model().link() : Link.IDENTITY;
    double[] values = Arrays.stream(predictor).map(link::mean).toArray();
    if (response && fit.model().family().ordered()) {
      Arrays.setAll(values, k -> estimated.family().expectation(values[k]));
    }
    if (vcov == null) {
      return Table.of(column("fit", values));
    }
    double[] errors = errors(estimated, x, vcov);
    Arrays.setAll(errors, k -> errors[k] * link.slope(values[k]));
    return Table.of(column("fit", values), column("se.fit", errors));
  }

  private double[] predictor(boolean conditional) {
    double[] predictor = FittedRows.fixedPart(estimated, x);
    double[] offset = rows.offset();
    double[] random =
        conditional && fit.model().approach() == Approach.MIXED
            ? randomEffects()
            : new double[place.length];
    Arrays.setAll(predictor, k -> predictor[k] + random[k] + (offset == null ? 0 : offset[k]));
    return predictor;
  }

  private static void refuseFollowUp(Fit fit) {
    if (fit.trial().hasFollowUp()) {
      throw new InputException(
          "A time to an event has expected events only for the fit's own follow-up, and without a standard error. Predict the log hazard with the type 'link', or use the standardised risks by a set time (sw_margins with 'at').");
    }
  }

  private static void requireErrorsExist(Fit fit, @Nullable Vcov vcov, boolean response) {
    if (vcov != null && response) {
      refuseFollowUp(fit);
    }
    if (vcov != null && response && fit.model().family().ordered()) {
      throw new InputException(
          "An ordinal outcome's mean category has no standard error here. Predict on the link scale, or use each category's standardised probability (sw_margins).");
    }
  }

  /**
   * An ordinal fit's probability of each category, in a column named for it.
   *
   * @param predictors on the link scale, as in the column fit of a {@link #table}
   */
  public static Table categories(Fit fit, double[] predictors) {
    if (!fit.model().family().ordered()) {
      throw new InputException(
          "Only an ordinal outcome has a probability for each category. Use the type 'response'.");
    }
    OutcomeFamily family = FittedModel.of(fit).family();
    double[] cuts = family.cutPoints();
    Link link = fit.model().link();
    List<Column> columns = new ArrayList<>();
    for (double category : family.categories()) {
      int k = columns.size();
      double[] values = new double[predictors.length];
      Arrays.setAll(
          values,
          row ->
              (k == 0 ? 1 : link.mean(predictors[row] - cuts[k - 1]))
                  - (k == cuts.length ? 0 : link.mean(predictors[row] - cuts[k])));
      columns.add(
          Numbers.of(
              SortedTrial.of(fit.trial()).origin().outcome().categoryName(category), values));
    }
    return new Table(columns);
  }

  /**
   * The same table for the fit's own rows, in the caller's order. It rests on the columns that were
   * fitted, so nothing is computed again from the data.
   */
  public static Table ofOwnRows(
      Fit fit, @Nullable Vcov vcov, boolean conditional, boolean response) {
    requireErrorsExist(fit, vcov, response);
    FittedRows own = new FittedRows(fit);
    Numbers values =
        Numbers.of("fit", response ? fit.fitted(conditional) : own.predictors(conditional));
    if (vcov == null) {
      return Table.of(values);
    }
    FittedModel estimated = FittedModel.of(fit);
    double[] errors = own.inCallersOrder(errors(estimated, estimated.problem().matrix(), vcov));
    if (response) {
      Arrays.setAll(errors, row -> errors[row] * fit.model().link().slope(values.get(row)));
    }
    return Table.of(values, Numbers.of("se.fit", errors));
  }

  private static double[] errors(FittedModel fit, ModelMatrix x, Vcov vcov) {
    WorkingModel working = fit.working();
    Sandwich sandwich = new Sandwich(working);
    double[] origin = FittedRows.origin(fit);
    double[] errors = new double[x.rows()];
    for (int from = 0; from < errors.length; from += BATCH) {
      double[][] contrasts = new double[Math.min(BATCH, errors.length - from)][working.columns()];
      for (int k = 0; k < contrasts.length; k++) {
        double[] row = contrasts[k];
        x.row(from + k, row);
        Arrays.setAll(row, c -> row[c] + origin[c]);
      }
      ContrastCovariance variances = ContrastCovariance.of(fit, sandwich, vcov, contrasts);
      for (int k = 0; k < contrasts.length; k++) {
        errors[from + k] = variances.stdError(k);
      }
    }
    return errors;
  }

  private double[] randomEffects() {
    double[] time = given.time();
    boolean continuous = estimated.structure().continuous();
    if (continuous && time == null) {
      throw new InputException(
          "Under 'ctd' a cluster's effect depends on the time. Give the new data a time column, or predict without random effects (re.form = NA).");
    }
    PredictedRandomEffects part = new PredictedRandomEffects(estimated);
    int[] seen = estimated.clusters();
    Map<List<Integer>, Double> people = part.people();
    int[] person = given.person();
    if (estimated.structure().cohort() && person == null) {
      throw new InputException(
          "The new data do not say who each person is. Give that column, or predict without random effects (re.form = NA).");
    }
    double[] effects = new double[place.length];
    for (int k = 0; k < effects.length; k++) {
      int row = place[k];
      if (given.cluster()[row] < 0 && (fit.model().correlation().clustered() || person != null)) {
        throw new InputException(
            "Row "
                + (row + 1)
                + " of the new data is in none of the trial's clusters, so it has no predicted effect. Name its cluster, or predict without random effects (re.form = NA).");
      }
      int cluster = Arrays.binarySearch(seen, given.cluster()[row]);
      if (cluster >= 0) {
        effects[k] =
            part.at(
                    cluster,
                    continuous && time != null ? time[row] : given.period()[row],
                    given.treated()[row])
                + (person == null ? 0 : people.getOrDefault(List.of(cluster, person[row]), 0.0));
      }
    }
    return effects;
  }

  /** A warning if some complete rows have no prediction. */
  public List<Note> notes() {
    int[] lost = IntStream.range(0, place.length).filter(k -> !estimable[k]).toArray();
    return lost.length == 0
        ? List.of()
        : List.of(
            Note.warn(
                "no_prediction",
                Note.Subject.MODEL,
                lost.length
                    + " rows of the new data, from row "
                    + (place[lost[0]] + 1)
                    + ", have no prediction: their mean rests on a coefficient that was dropped or is infinite. The fit's notes name it."));
  }
}
