package org.ctwedge.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.HazardIntervals;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/**
 * A fit's values by row, in the order of the caller's data and NaN where a row was left out. A row
 * of follow-up may be fitted in pieces, whose events and expected events are then added up.
 */
final class InputRowOrder {
  private final FittedModel fit;
  private final SortedTrial trial;
  private final boolean inPieces;

  InputRowOrder(FittedModel fit, SortedTrial trial) {
    this.fit = fit;
    this.trial = trial;
    inPieces = fit.model().family().timeToEvent();
  }

  double[] fitted(boolean conditional) {
    double[] means = new Residuals(fit, conditional).means();
    return inPieces ? totals(means) : trial.inSourceOrder(means);
  }

  double[] predictors(boolean conditional) {
    return inPieces
        ? Arrays.stream(fitted(conditional)).map(Math::log).toArray()
        : trial.inSourceOrder(new Residuals(fit, conditional).predictors());
  }

  double[] response(boolean conditional) {
    return inPieces
        ? ofTotals(conditional, (events, expected) -> events - expected)
        : trial.inSourceOrder(new Residuals(fit, conditional).response());
  }

  double[] pearson(boolean conditional) {
    return inPieces
        ? ofTotals(
            conditional,
            (events, expected) ->
                events == expected ? 0 : (events - expected) / Math.sqrt(expected))
        : trial.inSourceOrder(new Residuals(fit, conditional).pearson());
  }

  double[] deviance(boolean conditional) {
    return inPieces
        ? ofTotals(
            conditional,
            (events, expected) ->
                Math.signum(events - expected)
                    * Math.sqrt(Math.max(0, fit.family().unitDeviance(events, expected))))
        : trial.inSourceOrder(new Residuals(fit, conditional).deviance());
  }

  private double[] ofTotals(boolean conditional, DoubleBinaryOperator residual) {
    double[] events = totals(fit.rows().outcomes());
    double[] expected = fitted(conditional);
    Arrays.setAll(events, row -> residual.applyAsDouble(events[row], expected[row]));
    return events;
  }

  /** For each fitted row, its row in the caller's data. */
  int[] sources() {
    IntStream sorted =
        inPieces
            ? Arrays.stream(HazardIntervals.parents(trial.rows(), fit.rows()))
            : IntStream.range(0, fit.rows().size());
    return sorted.map(trial::sourceRow).toArray();
  }

  /** For each of the caller's rows, the fitted row with which its follow-up starts, or −1. */
  private int[] firstPieces(int[] source) {
    FollowUp followUp = fit.rows().followUp();
    int[] first = new int[trial.sourceSize()];
    Arrays.fill(first, -1);
    for (int row = 0; row < source.length; row++) {
      int known = first[source[row]];
      if (known < 0 || (followUp != null && followUp.entry()[row] < followUp.entry()[known])) {
        first[source[row]] = row;
      }
    }
    return first;
  }

  /** A row with a frequency stands for several participants, of whom one is counted. */
  private double[] totals(double[] byPiece) {
    int[] participant = Objects.requireNonNull(fit.rows().followUp()).participant();
    int[] source = sources();
    int[] first = firstPieces(source);
    double[] totals = Arrays.stream(first).mapToDouble(row -> row < 0 ? Double.NaN : 0).toArray();
    for (int row = 0; row < source.length; row++) {
      totals[source[row]] += participant[row] == participant[first[source[row]]] ? byPiece[row] : 0;
    }
    return totals;
  }

  /** X in the caller's rows. */
  Table modelMatrix() {
    return modelMatrix(firstPieces(sources()));
  }

  /** X in some of the fitted rows; NaN for −1, and where the mean is 0 or 1 in the limit. */
  Table modelMatrix(int[] rows) {
    double[][] x = fit.problem().matrix().inUserUnits();
    List<Column> columns = new ArrayList<>();
    for (String name : CoefficientNames.of(fit)) {
      double[] own = x[columns.size()];
      columns.add(
          Numbers.of(
              name,
              Arrays.stream(rows)
                  .mapToDouble(
                      row -> row < 0 || fit.rowOf(row) < 0 ? Double.NaN : own[fit.rowOf(row)])
                  .toArray()));
    }
    return new Table(columns);
  }
}
