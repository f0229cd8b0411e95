package org.ctwedge.io.spec;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.model.Effect;
import org.ctwedge.option.Scenarios;
import org.ctwedge.simulation.Arrivals;
import org.ctwedge.simulation.Curve;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.InformativeRecruitment;
import org.ctwedge.simulation.RealTimes;
import org.ctwedge.simulation.Recruitment;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;
import org.jspecify.annotations.Nullable;

/** A scenario under the names that R's sw_scenario and scenario files share. */
public final class ScenarioSpec {
  private static final List<String> KEYS = keys(StudySpec.FORMAT);

  private ScenarioSpec() {}

  private static List<String> keys(int format) {
    return Scenarios.ALL.stream()
        .filter(entry -> entry.format() <= format)
        .map(entry -> entry.option().name())
        .toList();
  }

  /** The doubts about how it was read are left to {@link #doubts}, to be told only once. */
  public static Scenario read(Fields spec, List<Note> notes) {
    spec.only("the scenario", KEYS);
    Design design = design(spec, notes);
    Endpoint endpoint = OutcomeSpec.endpoint(spec);
    double[] effects = OutcomeSpec.effects(spec, endpoint);
    Effect kind =
        spec.choice(
            "effect_type", Effect::parse, effects.length == 1 ? Effect.CONSTANT : Effect.EXPOSURE);
    boolean points = spec.has("trend") && spec.get("trend") instanceof Fields;
    boolean values = trendByPeriod(spec);
    for (String key : List.of("size_cv", "size_by")) {
      if (spec.has(key) && !spec.has("size")) {
        throw new InputException("'" + key + "' goes with 'size'. Give that too.");
      }
    }
    return new Scenario(
        design,
        spec.has("size") ? sizes(spec, design).withCv(spec.number("size_cv", 0)) : null,
        OutcomeSpec.variation(spec, endpoint),
        kind,
        list(effects),
        points || values ? TrueTrend.NONE : spec.choice("trend", TrueTrend::parse, TrueTrend.NONE),
        points ? curve(spec, "trend") : null,
        arrivals(spec),
        endpoint,
        values ? list(spec.numbers("trend")) : List.of(),
        OutcomeSpec.subgroups(spec),
        spec.number("attrition", 0),
        new InformativeRecruitment(
            spec.number("baseline_by_size", 0),
            spec.number("effect_by_size", 0),
            spec.number("recruitment_ratio", 1),
            spec.number("extra_difference", 0)));
  }

  /** Where a scenario, as its user wrote it, may have been read otherwise than it was meant. */
  public static List<Note> doubts(Fields spec, Scenario scenario) {
    List<Note> notes = new ArrayList<>(OutcomeSpec.doubts(spec, scenario));
    notes.addAll(scenario.notes());
    return notes;
  }

  private static boolean trendByPeriod(Fields spec) {
    return spec.has("trend") && spec.list("trend").stream().anyMatch(Number.class::isInstance);
  }

  /** The earliest format that can hold a scenario. */
  public static int format(Scenario scenario) {
    Fields fields = write(scenario);
    int format = trendByPeriod(fields) || !scenario.variation().correlation().clustered() ? 2 : 1;
    Endpoint endpoint = scenario.endpoint();
    // Of the links that keep risks in range, the second release had only the default.
    boolean laterLink =
        endpoint.link() != endpoint.family().defaultLink() && endpoint.link().keepsRisksInRange();
    format = Math.max(format, laterLink ? 3 : endpoint.family().firstFormat());
    for (Scenarios.Entry entry : Scenarios.ALL) {
      format = fields.has(entry.option().name()) ? Math.max(format, entry.format()) : format;
    }
    return format;
  }

  /** The value of the key "design": a matrix, or a design by name. */
  public static Design design(Fields spec, List<Note> notes) {
    if (spec.isMatrix("design")) {
      return Design.of(spec.matrix("design"));
    }
    return DesignSpec.read(spec.fields("design"), notes);
  }

  private static Sizes sizes(Fields spec, Design design) {
    String by =
        spec.choice(
            "size_by",
            text -> Inputs.choice("size_by", text, new String[] {"exposure", "period", "cluster"}),
            "");
    if (spec.isMatrix("size")) {
      if (!by.isEmpty()) {
        throw new InputException(
            "'size' is a matrix, with a value for every cluster-period. Leave out 'size_by'.");
      }
      return Sizes.ofMatrix(
          Arrays.stream(spec.matrix("size"))
              .map(row -> Fields.integers("size", row))
              .toArray(int[][]::new));
    }
    int[] values = spec.integers("size");
    if (by.isEmpty() || by.equals("exposure")) {
      return by.isEmpty() ? Sizes.of(values) : Sizes.byExposure(values);
    }
    boolean byPeriod = by.equals("period");
    int needed = byPeriod ? design.periods() : design.clusters();
    if (values.length != needed) {
      throw new InputException(
          "'size' has "
              + values.length
              + " values. Give one for each of the "
              + needed
              + " "
              + by
              + "s.");
    }
    int[][] matrix = new int[design.clusters()][design.periods()];
    for (int i = 0; i < matrix.length; i++) {
      int own = i;
      Arrays.setAll(matrix[i], j -> values[byPeriod ? j : own]);
    }
    return Sizes.ofMatrix(matrix);
  }

  private static Curve curve(Fields spec, String key) {
    Fields points = spec.fields(key).only("'" + key + "'", List.of("time", "value"));
    return new Curve(key, points.numbers("time"), points.numbers("value"));
  }

  private static Arrivals arrivals(Fields spec) {
    List<Recruitment> patterns =
        spec.choices("recruitment", Recruitment::parse, List.of(Recruitment.UNIFORM));
    if (patterns.isEmpty() || patterns.size() > 2) {
      throw new InputException(
          "'recruitment' has " + patterns.size() + " values. Give one, or control then treated.");
    }
    return new Arrivals(
        patterns.get(0),
        patterns.get(patterns.size() - 1),
        spec.has("season") ? curve(spec, "season") : null,
        spec.has("times") ? new RealTimes(spec.matrix("times")) : null,
        spec.integer("days", 0),
        spec.has("start_date") ? date("start_date", spec.text("start_date")) : null);
  }

  /** A date in ISO form, for the option that is named. */
  public static LocalDate date(String option, String text) {
    try {
      return LocalDate.parse(text.strip());
    } catch (DateTimeParseException notIso) {
      throw new InputException(
          "'" + option + "' has '" + text + "'. Give a date such as 2024-01-31.", notIso);
    }
  }

  /** Every value spelled out, so that equal scenarios give equal fields. */
  public static Fields write(Scenario scenario) {
    Variation variation = scenario.variation();
    Arrivals arrivals = scenario.arrivals();
    Sizes sizes = scenario.sizes();
    Curve trend = scenario.ownTrend();
    Curve season = arrivals.season();
    RealTimes real = arrivals.real();
    InformativeRecruitment informative = scenario.informative();
    return Fields.empty()
        .with("design", rows(scenario.design().toMatrix()))
        .with("size", sizes == null ? null : write(sizes))
        .with("icc", OutcomeSpec.given(variation.icc()))
        .with("icc_treated", OutcomeSpec.given(variation.iccTreated()))
        .with("cac", variation.cac())
        .with(
            "sd", scenario.endpoint().family().continuous() ? Double.valueOf(variation.sd()) : null)
        .with("correlation", variation.correlation().toString())
        .with("effect", scenario.effects())
        .with("effect_type", scenario.effect().toString())
        .with(
            "trend",
            trend != null
                ? write(trend)
                : scenario.periodTrend().isEmpty()
                    ? scenario.trend().toString()
                    : scenario.periodTrend())
        .with("recruitment", List.of(arrivals.control().toString(), arrivals.treated().toString()))
        .with("season", season == null ? null : write(season))
        .with("times", real == null ? null : rows(real.toArray()))
        .with("days", arrivals.days() == 0 ? null : Integer.valueOf(arrivals.days()))
        .with("start_date", Objects.toString(arrivals.startDate(), null))
        .with("size_cv", sizes == null || sizes.cv() == 0 ? null : Double.valueOf(sizes.cv()))
        .with("attrition", unless(0, scenario.attrition()))
        .with("baseline_by_size", unless(0, informative.baselineBySize()))
        .with("effect_by_size", unless(0, informative.effectBySize()))
        .with("recruitment_ratio", unless(1, informative.ratio()))
        .with("extra_difference", unless(0, informative.extraDifference()))
        .with(OutcomeSpec.write(scenario));
  }

  static @Nullable Double unless(double usual, double value) {
    return value == usual ? null : value;
  }

  private static Object write(Sizes sizes) {
    List<List<Double>> rows = new ArrayList<>();
    for (int[] row : sizes.toArray()) {
      rows.add(list(Arrays.stream(row).asDoubleStream().toArray()));
    }
    return sizes.isMatrix() ? rows : rows.get(0);
  }

  private static Fields write(Curve curve) {
    return Fields.empty().with("time", list(curve.times())).with("value", list(curve.values()));
  }

  private static List<List<Double>> rows(double[][] matrix) {
    return Arrays.stream(matrix).map(ScenarioSpec::list).toList();
  }

  static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
