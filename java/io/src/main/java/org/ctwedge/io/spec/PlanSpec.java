package org.ctwedge.io.spec;

import org.ctwedge.Note.Subject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.frontend.Work;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.power.Information;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.power.Scaling;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/** A power calculation from the keys scenario, analysis, df, alpha, term, draws and seed. */
public final class PlanSpec {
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
          "difference");

  private PlanSpec() {}

  /**
   * Whatever the analysis leaves unsaid is as in the scenario's own model. If the key "complete" is
   * true, it is read as a study would read it.
   */
  public static Plan read(Fields spec, List<Note> notes) {
    Scenario scenario = ScenarioSpec.read(spec.fields("scenario"), notes);
    Model own = Plan.trueModel(scenario);
    Fields analysis =
        spec.flag("complete")
            ? Fields.empty()
            : Fields.empty()
                .with("correlation", own.correlation().toString())
                .with("effect", own.effectName())
                .with("random_intervention", own.randomIntervention().toString())
                .with("approach", own.approach() == Approach.GEE ? "gee" : null);
    if (spec.has("analysis")) {
      analysis = analysis.with(spec.fields("analysis"));
    }
    if (spec.has("df")) {
      analysis = analysis.with("df", spec.get("df"));
    }
    if (spec.has("alpha")) {
      analysis = analysis.with("level", 1 - Inputs.probability("alpha", spec.number("alpha")));
    }
    return new Plan(
        scenario,
        StudySpec.analysis(analysis, scenario),
        spec.textOrNull("term"),
        spec.integer("draws", 0),
        spec.whole("seed", 1));
  }

  /** Each cluster-period's information. */
  public static Table information(Fields spec, List<Note> notes) {
    for (String key : List.of("df", "alpha")) {
      if (spec.has(key)) {
        notes.add(
            Note.warn("unused_test_option", Subject.PLANNING, 
                "'"
                    + key
                    + "' belongs to the test, and has no bearing on information. Leave it out."));
      }
    }
    return Information.of(read(spec, notes), notes);
  }

  /** Power at each value of one parameter, whose column is named "value". */
  public static Table curve(Fields spec, String parameter, double[] values, List<Note> notes) {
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
    Map<String, Table> tables = new LinkedHashMap<>();
    Map<Note, Set<String>> told = new LinkedHashMap<>();
    Work.counted(
        report -> {
          for (double value : values) {
            Power power =
                Power.of(read(varied(spec, scenario, parameter, value, values), new ArrayList<>()));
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
      notes.add(Note.warn("unused_alpha", Subject.PLANNING, "The curve's values take the place of 'alpha'. Leave it out."));
    }
    if (List.of("baseline", "treated").contains(parameter)
        && scenario.endpoint().family() == Family.GAUSSIAN) {
      throw new InputException(
          "'" + parameter + "' is a risk or a rate. For a continuous outcome, vary 'effect'.");
    }
    Variation variation = scenario.variation();
    if (List.of("icc", "cluster_sd").contains(parameter)
        && variation.correlation().hasProcess()
        && variation.cac() == 1
        && (variation.icc() == 0 || variation.clusterSd() == 0)) {
      notes.add(
          Note.warn("curve_assumes_cac", Subject.PLANNING, "The curve takes the CAC to be 1. Give the scenario a 'cac' if it is less."));
    }
  }

  private static Fields varied(
      Fields spec, Scenario scenario, String parameter, double value, double[] all) {
    Fields given = ScenarioSpec.write(scenario);
    Fields one = Fields.empty().with(parameter, value);
    Variation variation = scenario.variation();
    Fields changed =
        switch (parameter) {
          case "clusters" ->
              ScenarioSpec.write(withClusters(scenario, one.integer(parameter), all));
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

  /** Every point of a curve shares out its clusters by the same rule. */
  private static Scenario withClusters(Scenario scenario, int clusters, double[] all) {
    int unit = Scaling.unit(scenario);
    return Arrays.stream(all).allMatch(value -> value % unit == 0)
        ? Scaling.toClusters(scenario, clusters)
        : Scaling.spread(scenario, clusters);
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
