package org.ctwedge.internal.rows.calendar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.InputRowDesign;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.codes.LabelVocabulary;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;

/**
 * Each row's period as a number.
 *
 * @param names the user's label for each number, where they gave labels
 */
public record PeriodNumbers(int[] number, Map<Integer, String> names) {
  public static final int MISSING = InputRowDesign.NO_PERIOD;
  static final int LIMIT = Rows.MOST_PERIODS;

  private static final int LARGEST_PLAIN_NUMBER = 100_000;

  static PeriodNumbers read(Column column, RowErrors problems, List<Note> notes) {
    if (column instanceof Numbers numbers) {
      int[] period = new int[numbers.size()];
      boolean plain = true;
      for (int row = 0; row < period.length; row++) {
        double value = numbers.get(row);
        period[row] = Double.isNaN(value) ? MISSING : (int) value;
        if (period[row] != value && !Double.isNaN(value)) {
          throw problems.at(
              column,
              row,
              "but a period is a whole number. If this column holds times of recruitment, give it as the time.");
        }
        // 202412 and 202501 are neighbours, so such numbers are read as labels.
        plain &= period[row] < LARGEST_PLAIN_NUMBER;
      }
      if (plain) {
        return new PeriodNumbers(period, Map.of()).withinLimit(column);
      }
    }
    return labelled(Labels.from(column), notes).withinLimit(column);
  }

  /** The period is the ceiling of the time, and time 0 is in period 1. */
  static PeriodNumbers ofTimes(Numbers time, RowErrors problems) {
    int[] period = new int[time.size()];
    for (int row = 0; row < period.length; row++) {
      if (time.get(row) < 0) {
        throw problems.at(time, row, "but time is counted in periods from 0. Shift the column.");
      }
      period[row] = time.missing(row) ? MISSING : (int) Math.max(1, Math.ceil(time.get(row)));
    }
    return new PeriodNumbers(period, Map.of()).withinLimit(time);
  }

  private static PeriodNumbers labelled(Labels labels, List<Note> notes) {
    boolean[] seen = new boolean[labels.levels().size()];
    for (int row = 0; row < labels.size(); row++) {
      if (!labels.missing(row)) {
        seen[labels.code(row)] = true;
      }
    }
    List<Integer> used = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    for (int level = 0; level < seen.length; level++) {
      if (seen[level]) {
        used.add(level);
        texts.add(labels.levels().get(level));
      }
    }
    if (used.size() > LIMIT) {
      throw tooMany(labels, used.size());
    }
    int[] numbers = numbers(labels, used, texts, notes);
    int[] byLevel = new int[seen.length];
    Map<Integer, String> names = new TreeMap<>();
    for (int i = 0; i < numbers.length; i++) {
      byLevel[used.get(i)] = numbers[i];
      String twin = names.put(numbers[i], texts.get(i));
      if (twin != null) {
        throw new InputException(
            "Column '"
                + labels.name()
                + "' has both '"
                + twin
                + "' and '"
                + texts.get(i)
                + "', which seem to be one period. Spell each period one way.");
      }
    }
    StringJoiner order = new StringJoiner(", ", "Periods, in order: ", ".");
    boolean renumbered = false;
    for (Map.Entry<Integer, String> entry : names.entrySet()) {
      renumbered |= !entry.getValue().equals(entry.getKey().toString());
      order.add(entry.getValue() + " = " + entry.getKey());
    }
    if (renumbered) {
      notes.add(Note.info("periods_numbered", Subject.CALENDAR, order.toString()).forReader());
    }
    int[] period = new int[labels.size()];
    for (int row = 0; row < period.length; row++) {
      period[row] = labels.missing(row) ? MISSING : byLevel[labels.code(row)];
    }
    return new PeriodNumbers(period, names);
  }

  private static int[] numbers(
      Labels labels, List<Integer> used, List<String> texts, List<Note> notes) {
    int[] numbers = PeriodLabels.numbers(texts);
    if (labels.order() == Labels.Order.ORDERED) {
      boolean rising = true;
      for (int i = 1; numbers != null && i < numbers.length; i++) {
        rising &= numbers[i] > numbers[i - 1];
      }
      if (!rising) {
        notes.add(
            Note.warn(
                "period_levels_order",
                Subject.CALENDAR,
                "The levels of '"
                    + labels.name()
                    + "' are not in the order that their names"
                    + " suggest. The factor's order is used; reorder it if that is wrong."));
      }
      if (numbers == null || !rising) {
        return used.stream().mapToInt(level -> level + 1).toArray();
      }
    }
    if (numbers == null) {
      throw new InputException(
          "The periods in column '"
              + labels.name()
              + "' have no clear order and spacing: '"
              + String.join("', '", texts.subList(0, Math.min(5, texts.size())))
              + "'. Number them 1, 2, 3, or use an ordered factor. If they are dates of"
              + " recruitment, give the column as the time.");
    }
    return numbers;
  }

  /** A column that names periods, by their numbers or as the period column writes them. */
  public Numbers numbers(Column column, RowErrors problems) {
    // Small numbers are the periods' own, even where an ordered factor's labels are others.
    if (names.isEmpty()
        || (column instanceof Numbers plain
            && Arrays.stream(plain.toArray()).noneMatch(value -> value >= LARGEST_PLAIN_NUMBER))) {
      return problems.numbers(column);
    }
    Map<String, Integer> known = new HashMap<>();
    names.forEach((own, name) -> known.put(LabelVocabulary.key(name), own));
    double[] values = new double[column.size()];
    for (int row = 0; row < values.length; row++) {
      Integer own = known.get(LabelVocabulary.key(column.text(row)));
      if (own == null && !column.missing(row)) {
        return problems.numbers(column);
      }
      values[row] = own == null ? Double.NaN : own;
    }
    return Numbers.of(column.name(), values);
  }

  PeriodNumbers withinLimit(Column source) {
    int first = Integer.MAX_VALUE;
    int last = MISSING;
    for (int period : number) {
      first = period < first && period != MISSING ? period : first;
      last = Math.max(last, period);
    }
    if ((long) last - first >= LIMIT) {
      throw tooMany(source, (long) last - first + 1);
    }
    return this;
  }

  private static InputException tooMany(Column source, long count) {
    return new InputException(
        "Column '"
            + source.name()
            + "' spans "
            + count
            + " periods, and the limit is "
            + LIMIT
            + ". Give dates as the time and not as the period, and count a numeric time in"
            + " periods and not in days.");
  }
}
