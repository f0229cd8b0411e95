package org.ctwedge.io.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.results.Rehearsal;
import org.ctwedge.table.Column;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Calendar;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;

/** A trial from a sheet, and from fields that name its columns as the arguments of sw_fit do. */
final class TrialSpec {
  /** The keys that hold a value, and not the name of a column. */
  static final List<String> VALUE_KEYS =
      List.of(
          "where",
          "treated",
          "event",
          "categories",
          "censored",
          "crossover",
          "calendar",
          "period_starts",
          "period_length",
          "date_origin",
          "transform");

  static final List<String> COLUMN_KEYS =
      Stream.concat(
              Arrays.stream(ColumnRole.values()).map(ColumnRole::toString),
              Stream.of("covariates", "factors"))
          .toList();

  /** The name of the column, in quotes or not, comes before the comparison. */
  private static final Pattern CONDITION =
      Pattern.compile("[\"' ]*(.+?)[\"' ]*!?[<>=].+", Pattern.DOTALL);

  private static final Map<String, DoubleUnaryOperator> TRANSFORMS =
      new TreeMap<>(
          Map.<String, DoubleUnaryOperator>of(
              "log", Math::log, "log1p", Math::log1p, "log10", Math::log10));

  private TrialSpec() {}

  /** Text, where a label may also be typed as a number or as true or false. */
  static List<String> texts(Fields spec, String key) {
    List<String> texts = new ArrayList<>();
    for (Object value : spec.has(key) ? spec.list(key) : List.of()) {
      texts.add(
          value instanceof Number number
              ? Numbers.text(number.doubleValue())
              : value instanceof Boolean flag
                  ? flag.toString().toUpperCase(Locale.ROOT)
                  : Fields.empty().with(key, value).text(key));
    }
    return texts;
  }

  /** Checks all that can be checked without data, and returns the columns that are named. */
  static List<String> columns(Fields spec) {
    List<String> names = new ArrayList<>();
    for (ColumnRole role : List.of(ColumnRole.OUTCOME, ColumnRole.CLUSTER, ColumnRole.TREATMENT)) {
      spec.get(role.toString());
    }
    for (ColumnRole role : ColumnRole.values()) {
      if (role.content() != ColumnRole.Content.NESTED_LABELS) {
        spec.textOrNull(role.toString());
      }
    }
    COLUMN_KEYS.forEach(key -> names.addAll(spec.choices(key, text -> text, List.of())));
    VALUE_KEYS.forEach(key -> texts(spec, key));
    for (String condition : texts(spec, "where")) {
      Matcher parts = CONDITION.matcher(condition);
      if (!parts.matches()) {
        throw new InputException(
            "'where' has '"
                + condition
                + "'. Give a condition such as age>=65, ward!=7 or site=A,B.");
      }
      names.add(parts.group(1));
    }
    spec.choice("calendar", Calendar::parse, Calendar.COMMON);
    spec.choices("crossover", Crossover::parse, List.of());
    periodStarts(spec);
    if (spec.has("transform") && !TRANSFORMS.containsKey(spec.text("transform"))) {
      throw new InputException(
          "Unknown transform '"
              + spec.text("transform")
              + "'. Use: "
              + String.join(", ", TRANSFORMS.keySet())
              + ".");
    }
    return names;
  }

  private static double[] periodStarts(Fields spec) {
    return texts(spec, "period_starts").stream()
        .mapToDouble(day -> ScenarioSpec.date("period_starts", day).toEpochDay())
        .toArray();
  }

  /** With a rehearsal, its allocation takes the place of the real one. */
  static Trial read(Fields spec, Sheet sheet, @Nullable Rehearsal rehearsal) {
    TrialBuilder builder =
        Trial.builder()
            .rowNumbers(sheet.lines())
            .calendar(spec.choice("calendar", Calendar::parse, Calendar.COMMON));
    for (ColumnRole role : ColumnRole.values()) {
      if (spec.has(role.toString()) && role != ColumnRole.OUTCOME) {
        builder.role(
            role,
            texts(spec, role.toString()).stream()
                .map(name -> column(spec, sheet, role, name, rehearsal))
                .toList());
      }
    }
    if (spec.has("outcome")) {
      addOutcome(spec, sheet, builder);
    }
    if (spec.has("censored")) {
      builder.censored(texts(spec, "censored"));
    }
    if (spec.has("crossover")) {
      builder.crossover(Crossover.parse(spec.text("crossover")));
    }
    builder.treated(rehearsal == null ? texts(spec, "treated") : List.of());
    texts(spec, "period_length").forEach(builder::periodLength);
    texts(spec, "date_origin").forEach(builder::dateOrigin);
    texts(spec, "where").forEach(condition -> builder.where(condition, sheet::guess));
    if (spec.has("period_starts")) {
      builder.periodStarts(Dates.of("period starts", periodStarts(spec)));
    }
    List<String> factors = texts(spec, "factors");
    texts(spec, "covariates").stream()
        .filter(name -> !factors.contains(name))
        .forEach(name -> builder.covariate(sheet.guess(name)));
    factors.forEach(name -> builder.factor(sheet.labels(name)));
    return builder.build();
  }

  private static Column column(
      Fields spec, Sheet sheet, ColumnRole role, String name, @Nullable Rehearsal rehearsal) {
    if (rehearsal != null && role == ColumnRole.TREATMENT) {
      return Numbers.of(name, rehearsal.conditions());
    }
    Column column =
        switch (role.content()) {
          case NUMBERS -> sheet.numbers(name);
          case LABELS, NESTED_LABELS -> sheet.labels(name);
          case TIMES -> spec.has("date_origin") ? any(sheet, name) : sheet.time(name);
          case ANY -> any(sheet, name);
        };
    if (rehearsal == null || role != ColumnRole.START) {
      return column;
    }
    int[] donors = rehearsal.donorRows();
    IntToDoubleFunction value =
        row ->
            row < 0
                ? Double.NaN
                : column instanceof Numbers numbers ? numbers.get(row) : ((Dates) column).day(row);
    if (column instanceof Numbers || column instanceof Dates) {
      double[] moved = Arrays.stream(donors).mapToDouble(value).toArray();
      return column instanceof Dates ? Dates.of(name, moved) : Numbers.of(name, moved);
    }
    return Labels.of(
        name,
        Arrays.stream(donors)
            .mapToObj(row -> row < 0 || column.missing(row) ? null : column.text(row))
            .toArray(String[]::new));
  }

  /** Labels may mix numbers and text, as 1, 2 and 3+ do. */
  static Column any(Sheet sheet, String name) {
    try {
      return sheet.guess(name);
    } catch (InputException mixed) {
      return sheet.labels(name);
    }
  }

  private static void addOutcome(Fields spec, Sheet sheet, TrialBuilder builder) {
    String name = spec.text("outcome");
    texts(spec, "event").forEach(builder::event);
    if (spec.has("transform")) {
      String function = spec.text("transform");
      double[] given = sheet.numbers(name).toArray();
      DoubleUnaryOperator transform = Objects.requireNonNull(TRANSFORMS.get(function));
      // A value that has no logarithm is refused as infinite, if its row is used. NaN would drop it
      // in silence.
      builder.outcome(
          Numbers.of(
              function + "(" + name + ")",
              Arrays.stream(given)
                  .map(
                      y ->
                          Double.isNaN(y) || !Double.isNaN(transform.applyAsDouble(y))
                              ? transform.applyAsDouble(y)
                              : Double.NEGATIVE_INFINITY)
                  .toArray()));
    } else if (spec.has("categories") || AnalysisSpec.forData(spec).family().ordered()) {
      builder.outcome(any(sheet, name)).categories(texts(spec, "categories"));
    } else {
      builder.outcome(spec.has("follow_up") ? any(sheet, name) : sheet.guess(name));
    }
  }
}
