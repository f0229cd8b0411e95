package org.ctwedge.internal.rows.codes;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** A row filter written as text: a column, a comparison, and a value or a list of values. */
public final class TextFilter {
  private static final Pattern FORM = Pattern.compile("([^<>=]+?)(<=|>=|!=|<>|==|=|<|>)(.+)");

  private TextFilter() {}

  /** True where the condition holds, and missing where the column is. */
  public static Flags parse(String condition, Function<String, Column> columns) {
    Matcher match = FORM.matcher(condition.strip());
    if (!match.matches()) {
      throw wrong(condition, "Write a column, one of = != < <= > >=, and a value, as in age>=65.");
    }
    Column column = columns.apply(unquote(match.group(1)));
    String sign = match.group(2);
    String value = unquote(match.group(3));
    IntPredicate test =
        switch (sign) {
          case "=", "==" -> among(condition, column, value, true);
          case "!=", "<>" -> among(condition, column, value, false).negate();
          default -> ordered(condition, column, sign, number(condition, column, value));
        };
    @Nullable Boolean[] flags = new Boolean[column.size()];
    for (int row = 0; row < flags.length; row++) {
      flags[row] = column.missing(row) ? null : test.test(row);
    }
    return Flags.of(condition.strip(), flags);
  }

  private static IntPredicate ordered(String condition, Column column, String sign, double limit) {
    if (!(column instanceof Numbers || column instanceof Dates)) {
      throw wrong(condition, "Text has no order. List the values to keep, as in ward=A,B.");
    }
    return row ->
        value(column, row) == limit
            ? sign.endsWith("=")
            : (value(column, row) < limit) == sign.startsWith("<");
  }

  /** A value that no row has is most likely mistyped, unless it is a number to be left out. */
  private static IntPredicate among(String condition, Column column, String list, boolean wanted) {
    DistinctValues values = new DistinctValues(column, new RowErrors(null, null));
    List<String> texts = new ArrayList<>();
    List<Double> days = new ArrayList<>();
    boolean whole = !(column instanceof Numbers) && values.find(list) != null;
    for (String item : whole ? List.of(list) : List.of(list.split(",", -1))) {
      String name = unquote(item);
      if (column instanceof Dates) {
        days.add(number(condition, column, name));
        continue;
      }
      boolean number = column instanceof Numbers && RowErrors.looksNumeric(name);
      DistinctValues.Value value =
          values.find(number ? Numbers.text(Double.parseDouble(name)) : name);
      if (value != null) {
        texts.add(values.labels.levels().contains(name) ? name : value.text());
      } else if (wanted || !number) {
        throw wrong(
            condition,
            ("Column '%s' has no value '%s'. It holds %s. Give each condition as a filter "
                    + "of its own.")
                .formatted(column.name(), name, values.listed()));
      }
    }
    return row ->
        column instanceof Dates
            ? days.contains(value(column, row))
            : texts.contains(values.labels.text(row).strip());
  }

  private static double value(Column column, int row) {
    return column instanceof Dates dates ? Math.floor(dates.day(row)) : ((Numbers) column).get(row);
  }

  private static double number(String condition, Column column, String text) {
    if (column instanceof Dates) {
      try {
        return (double) LocalDate.parse(text).toEpochDay();
      } catch (DateTimeParseException notIso) {
        throw wrong(condition, "The column holds dates. Give one such as 2024-01-31.");
      }
    }
    if (column instanceof Numbers && !RowErrors.looksNumeric(text)) {
      throw wrong(
          condition, "'" + text + "' is not a number. Give each condition as a filter of its own.");
    }
    return column instanceof Numbers ? Double.parseDouble(text) : Double.NaN;
  }

  private static String unquote(String text) {
    String bare = text.strip();
    return bare.matches("\"[^\"]*\"|'[^']*'") ? bare.substring(1, bare.length() - 1) : bare;
  }

  private static InputException wrong(String condition, String advice) {
    return new InputException("Cannot use the filter '" + condition + "'. " + advice);
  }
}
