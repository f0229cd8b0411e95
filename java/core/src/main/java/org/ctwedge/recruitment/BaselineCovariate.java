package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * A numeric covariate, or one level of a categorical one as zeros and ones.
 *
 * @param values by the trial's sorted rows, NaN where missing
 */
record BaselineCovariate(
    String name, @Nullable String level, double[] values, Raw control, Raw treated) {
  private static final int MOST_LEVELS = 50;

  /** The people under one condition who have a value, and those who have none. */
  record Raw(double people, double missing, double mean, double squares) {
    double variance() {
      return squares / (people - 1);
    }
  }

  /** With {@code twoAsLevels}, a numeric column that has just two values is read as categories. */
  static List<BaselineCovariate> of(Trial trial, Column column, boolean twoAsLevels) {
    if (column.size() != trial.sourceSize()) {
      throw new InputException(
          "The covariate '"
              + column.name()
              + "' has "
              + column.size()
              + " values. Give one for each of the "
              + trial.sourceSize()
              + " rows of the data.");
    }
    int[] source =
        IntStream.range(0, Rows.of(trial).size()).map(SortedTrial.of(trial)::sourceRow).toArray();
    int[] present = Arrays.stream(source).filter(row -> !column.missing(row)).toArray();
    if (present.length == 0 || column instanceof Dates) {
      throw new InputException(
          "The covariate '"
              + column.name()
              + (present.length == 0
                  ? "' has no values. Leave it out."
                  : "' holds dates. Turn them into ages or durations."));
    }
    if (column instanceof Numbers numbers) {
      if (Arrays.stream(present).anyMatch(row -> Double.isInfinite(numbers.get(row)))) {
        throw new InputException(
            "The covariate '"
                + column.name()
                + "' has an infinite value. Correct it, or make it missing.");
      }
      double[] values =
          Arrays.stream(present).mapToDouble(numbers::get).distinct().limit(3).sorted().toArray();
      if (twoAsLevels && values.length == 2) {
        return Arrays.stream(values)
            .mapToObj(
                value ->
                    of(
                        trial,
                        column,
                        Numbers.text(value),
                        source,
                        row -> numbers.get(row) == value ? 1 : 0))
            .toList();
      }
      return List.of(of(trial, column, null, source, numbers::get));
    }
    Labels labels = Labels.from(column);
    List<Integer> codes =
        new ArrayList<>(
            Arrays.stream(present).map(labels::code).distinct().sorted().boxed().toList());
    if (labels.order() == Labels.Order.NONE) {
      codes.sort(Comparator.comparing(labels.levels()::get));
    }
    if (codes.size() > MOST_LEVELS) {
      throw new InputException(
          "The covariate '"
              + column.name()
              + "' has "
              + codes.size()
              + " categories. Group them into "
              + MOST_LEVELS
              + " or fewer, or give it as numbers.");
    }
    return codes.stream()
        .map(
            code ->
                of(
                    trial,
                    column,
                    labels.levels().get(code),
                    source,
                    row -> labels.code(row) == code ? 1 : 0))
        .toList();
  }

  private static BaselineCovariate of(
      Trial trial, Column column, @Nullable String level, int[] source, IntToDoubleFunction value) {
    double[] values =
        Arrays.stream(source)
            .mapToDouble(row -> column.missing(row) ? Double.NaN : value.applyAsDouble(row))
            .toArray();
    Rows rows = Rows.of(trial);
    return new BaselineCovariate(
        column.name(),
        level,
        values,
        summarise(rows, values, false),
        summarise(rows, values, true));
  }

  private static Raw summarise(Rows rows, double[] values, boolean treated) {
    double people = 0;
    double missing = 0;
    double mean = 0;
    double squares = 0;
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s];
          rows.treated()[s] == treated && row < rows.spellRow()[s + 1];
          row++) {
        if (Double.isNaN(values[row])) {
          missing += rows.weight(row);
          continue;
        }
        double step = rows.weight(row) * (values[row] - mean);
        people += rows.weight(row);
        mean += step / people;
        squares += step * (values[row] - mean);
      }
    }
    return new Raw(people, missing, people > 0 ? mean : Double.NaN, squares);
  }

  Raw raw(boolean underIntervention) {
    return underIntervention ? treated : control;
  }

  /** The root of the two conditions' mean variance, which for a share p is p(1 − p). */
  double spread() {
    return Math.sqrt(
        level == null
            ? (control.variance() + treated.variance()) / 2
            : (control.squares / control.people + treated.squares / treated.people) / 2);
  }

  /** The share of the people with a value who were treated. */
  double treatedShare() {
    return treated.people / (control.people + treated.people);
  }

  double mean() {
    return control.mean + treatedShare() * (treated.mean - control.mean);
  }
}
