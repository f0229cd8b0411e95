package org.ctwedge.r;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.table.Column;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Calendar;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;

/** Gives the columns that R sends their roles. */
final class ColumnDecoder {
  private ColumnDecoder() {}

  static TrialBuilder builder(Fields given) {
    TrialBuilder builder =
        Trial.builder().calendar(given.choice("calendar", Calendar::parse, Calendar.COMMON));
    for (ColumnRole role : ColumnRole.values()) {
      if (given.has(role.toString())) {
        Fields own = given.fields(role.toString());
        builder.role(role, own.has("parts") ? columns(own, "parts") : List.of(column(own)));
      }
    }
    if (given.has("subset")) {
      builder.subset(flags((Numbers) column(given.fields("subset"))));
    }
    if (given.has("categories")) {
      builder.categories(texts(given, "categories"));
    }
    builder.treated(texts(given, "treated"));
    texts(given, "event").forEach(builder::event);
    builder.censored(texts(given, "censored"));
    given.choices("crossover", Crossover::parse, List.of()).forEach(builder::crossover);
    texts(given, "period_length").forEach(builder::periodLength);
    texts(given, "date_origin").forEach(builder::dateOrigin);
    if (given.has("period_starts")) {
      builder.periodStarts(Dates.of("period starts", given.numbers("period_starts")));
    }
    if (given.has("start_table")) {
      builder.periodStarts(new Table(columns(given, "start_table")));
    }
    if (given.has("where")) {
      for (Fields where : given.each("where")) {
        builder.where(where.text("condition"), name -> column(where.fields("column")));
      }
    }
    columns(given, "covariates").forEach(builder::covariate);
    columns(given, "unused").forEach(builder::unused);
    return builder;
  }

  private static List<String> texts(Fields given, String key) {
    return given.choices(key, text -> text, List.of());
  }

  private static List<Column> columns(Fields given, String key) {
    return given.has(key)
        ? given.each(key).stream().map(ColumnDecoder::column).toList()
        : List.of();
  }

  private static Flags flags(Numbers zeroOrOne) {
    @Nullable Boolean[] flags = new Boolean[zeroOrOne.size()];
    for (int row = 0; row < flags.length; row++) {
      flags[row] = zeroOrOne.missing(row) ? null : zeroOrOne.get(row) == 1;
    }
    return Flags.of(zeroOrOne.name(), flags);
  }

  /**
   * A name with "days", with "codes" from 1 into "levels", or with "numbers", of which some
   * "values" may have "labels".
   */
  static Column column(Fields column) {
    String name = column.text("name");
    if (column.has("days")) {
      return Dates.of(name, column.numbers("days"));
    }
    RListDecoder.Vector values =
        (RListDecoder.Vector) column.get(column.has("codes") ? "codes" : "numbers");
    if (!column.has("codes")) {
      Numbers numbers =
          values.reals != null
              ? Numbers.of(name, values.reals)
              : Numbers.ofIntegers(name, values.integers);
      return column.has("labels") ? numbers.labelled(valueLabels(column)) : numbers;
    }
    // A request may use a column twice, so its codes stay as they came.
    int[] codes = values.integers.clone();
    for (int row = 0; row < codes.length; row++) {
      codes[row] = codes[row] == Integer.MIN_VALUE ? -1 : codes[row] - 1;
    }
    return Labels.coded(
        name,
        codes,
        column.list("levels").stream().map(Object::toString).toList(),
        Labels.Order.valueOf(column.text("order")));
  }

  private static Map<Double, String> valueLabels(Fields column) {
    Map<Double, String> labels = new HashMap<>();
    double[] values = column.numbers("values");
    for (int k = 0; k < values.length; k++) {
      labels.put(values[k] + 0.0, column.list("labels").get(k).toString());
    }
    return labels;
  }
}
