package org.ctwedge.io.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.frontend.Work;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.power.SampleSize;
import org.ctwedge.power.Scaling;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/** Power over a range of one parameter of a plan. */
final class PowerCurveSpec {
  private static final List<String> VARIABLE =
      List.of(
          "clusters",
          "periods",
          "size",
          "effect",
          "icc",
          "icc_treated",
          "cac",
          "sd",
          "alpha",
          "size_cv",
          "iac",
          "churn",
          "baseline",
          "treated",
          "exposure",
          "cluster_sd",
          "effect_sd",
          "person_sd",
          "theta",
          "attrition",
          "censoring",
          "difference");

  /** Multiples of the answer that take the power from about 30% to nearly 100%. */
  private static final double[] MULTIPLES = {0.3, 0.5, 0.65, 0.8, 1.25, 1.5, 1.75, 2};

  private PowerCurveSpec() {}

  static Table around(Fields spec, String parameter, double target, List<Note> notes) {
    SampleSize.Unknown unknown =
        switch (parameter) {
          case "clusters", "size" -> SampleSize.Unknown.parse(parameter);
          case "effect", "treated", "difference" -> SampleSize.Unknown.EFFECT;
          default ->
              throw new InputException(
                  "Give the values of '"
                      + parameter
                      + "'. They are chosen for you only for clusters, size, effect, treated and difference.");
        };
    Plan plan = PlanSpec.read(spec, notes);
    Scenario given = plan.scenario();
    check(spec, given, parameter, notes);
    SampleSize solved = SampleSize.solve(plan, unknown, target);
    Scenario centre = solved.reached() ? solved.power().plan().scenario() : given;
    List<Scenario> marked = new ArrayList<>(List.of(given, centre));
    SampleSize other = solved.defaultTest();
    if (other != null && other.reached()) {
      marked.add(other.power().plan().scenario());
    }
    Set<Double> values = new TreeSet<>();
    marked.forEach(scenario -> values.add(value(plan, scenario, parameter, 1)));
    for (double multiple : MULTIPLES) {
      double value = value(plan, centre, parameter, multiple);
      if (possible(() -> varied(spec, given, parameter, value, false))) {
        values.add(value);
      }
    }
    return table(
        spec,
        given,
        parameter,
        values.stream().mapToDouble(Double::doubleValue).toArray(),
        false,
        notes);
  }

  /** A scenario's own value of the parameter, with its clusters, size or effect multiplied. */
  private static double value(Plan plan, Scenario scenario, String parameter, double multiple) {
    double origin = plan.analysis().hypothesis().nullValue();
    double own = scenario.effects().stream().mapToDouble(e -> e).average().orElseThrow();
    double effect = multiple == 1 ? own : origin + multiple * (own - origin);

    return switch (parameter) {
      case "clusters" -> Math.rint(multiple * scenario.design().clusters());
      case "size" -> Math.rint(multiple * Objects.requireNonNull(scenario.sizes()).largest());
      case "treated" -> scenario.endpoint().meanAfter(effect);
      case "difference" -> multiple * Power.main(plan.with(scenario)).effect();
      default -> effect;
    };
  }

  /** False of a trial too small for its model, or of a risk outside 0 to 1. */
  private static boolean possible(Supplier<Fields> spec) {
    try {
      Power.main(PlanSpec.read(spec.get(), new ArrayList<>()));
      return true;
    } catch (InputException outOfRange) {
      return false;
    }
  }

  static Table atValues(Fields spec, String parameter, double[] values, List<Note> notes) {
    if (!VARIABLE.contains(parameter) || values.length == 0) {
      throw new InputException(
          "Cannot vary '"
              + parameter
              + "'. Give values for one of: "
              + String.join(", ", VARIABLE)
              + ".");
    }
    Scenario scenario = ScenarioSpec.read(spec.fields("scenario"), notes);
    check(spec, scenario, parameter, notes);
    // Every point of a curve shares out its clusters by the same rule.
    int unit = Scaling.unit(scenario);
    boolean whole = Arrays.stream(values).allMatch(value -> value % unit == 0);
    return table(spec, scenario, parameter, values, whole, notes);
  }

  /** If whole, the clusters keep their proportions exactly. */
  private static Table table(
      Fields spec,
      Scenario scenario,
      String parameter,
      double[] values,
      boolean whole,
      List<Note> notes) {
    Map<String, Table> tables = new LinkedHashMap<>();
    Map<Note, Set<String>> told = new LinkedHashMap<>();
    Work.counted(
        report -> {
          for (double value : values) {
            Power power =
                Power.of(
                    PlanSpec.read(
                        varied(spec, scenario, parameter, value, whole), new ArrayList<>()));
            for (Note note : power.notes()) {
              told.computeIfAbsent(note, first -> new LinkedHashSet<>()).add(Numbers.text(value));
            }
            tables.put(Numbers.text(value), power.table());
            report.accept(tables.size() / (double) values.length);
          }
          return tables;
        });
    told.forEach(
        (note, where) ->
            notes.add(
                where.size() == tables.size()
                    ? note
                    : note.withText(
                        "Where "
                            + parameter
                            + " is "
                            + String.join(", ", where)
                            + ": "
                            + note.text())));
    Table stacked = Table.stack("value", tables);
    List<Column> columns = new ArrayList<>(stacked.columns());
    double[] byRow = new double[stacked.rows()];
    Arrays.setAll(byRow, row -> Double.parseDouble(stacked.column("value").text(row)));
    columns.set(0, Numbers.of("value", byRow));
    columns.add(
        0,
        Labels.of(
            "parameter", Collections.nCopies(byRow.length, parameter).toArray(new String[0])));
    return new Table(columns);
  }

  private static void check(Fields spec, Scenario scenario, String parameter, List<Note> notes) {
    if (parameter.equals("alpha") && spec.has("alpha")) {
      notes.add(
          Note.warn(
              "unused_alpha",
              Subject.PLANNING,
              "The curve's values take the place of 'alpha'. Leave it out."));
    }
    if (List.of("baseline", "treated").contains(parameter)
        && (scenario.endpoint().family().continuous() || scenario.endpoint().family().ordered())) {
      throw new InputException(
          "'" + parameter + "' is a risk or a rate. For this kind of outcome, vary 'effect'.");
    }
    Variation variation = scenario.variation();
    if (List.of("icc", "cluster_sd").contains(parameter)
        && variation.correlation().hasProcess()
        && variation.cac() == 1
        && (variation.icc() == 0 || variation.clusterSd() == 0)) {
      notes.add(
          Note.warn(
              "curve_assumes_cac",
              Subject.PLANNING,
              "The curve takes the CAC to be 1. Give the scenario a 'cac' if it is less."));
    }
  }

  private static Fields varied(
      Fields spec, Scenario scenario, String parameter, double value, boolean whole) {
    Fields given = ScenarioSpec.write(scenario);
    Fields one = Fields.empty().with(parameter, value);
    Variation variation = scenario.variation();
    Fields changed =
        switch (parameter) {
          case "clusters" ->
              ScenarioSpec.write(
                  whole
                      ? Scaling.toClusters(scenario, one.integer(parameter))
                      : Scaling.spread(scenario, one.integer(parameter)));
          case "size" -> ScenarioSpec.write(Scaling.toSize(scenario, one.integer(parameter)));
          case "effect" -> ScenarioSpec.write(Scaling.toEffect(scenario, value));
          case "treated" ->
              ScenarioSpec.write(Scaling.toEffect(scenario, scenario.endpoint().effectOf(value)));
          case "difference" ->
              ScenarioSpec.write(Scaling.toDifference(scenario, spec.textOrNull("term"), value));
          case "periods" -> given.with("design", standard(scenario).with(one));
          case "icc" ->
              variation.iccTreated() == variation.icc()
                  ? given.with(one).with("icc_treated", value)
                  : given.with(one);
          case "alpha" -> given;
          default -> given.with(one);
        };
    return (parameter.equals("alpha") ? spec.with(one) : spec).with("scenario", changed);
  }

  private static Fields standard(Scenario scenario) {
    Design design = scenario.design();
    if (design.clusters() < design.periods() - 1
        || !Arrays.deepEquals(
            design.toMatrix(), Design.standard(design.clusters(), design.periods()).toMatrix())) {
      throw new InputException(
          "'periods' can vary only in a standard stepped wedge. Compare other designs one by one.");
    }
    return Fields.empty().with("clusters", design.clusters());
  }
}
