package org.ctwedge.io.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.power.Scaling;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.study.Analysis;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/** A power calculation from the keys scenario, analysis, df, alpha, term, draws and seed. */
public final class PlanSpec {
  private static final List<String> VARIABLE =
      List.of("clusters", "periods", "size", "effect", "icc", "icc_treated", "cac", "sd", "alpha");

  private PlanSpec() {}

  /** Whatever the analysis leaves unsaid is as in the scenario's own model. */
  public static Plan read(Fields spec, List<Note> notes) {
    Scenario scenario = ScenarioSpec.read(spec.fields("scenario"), notes);
    Fields analysis = AnalysisSpec.write(Analysis.of(Plan.trueModel(scenario)));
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
        AnalysisSpec.read(analysis),
        spec.textOrNull("term"),
        spec.integer("draws", 0),
        spec.whole("seed", 1));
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
    Map<String, Table> tables = new LinkedHashMap<>();
    for (double value : values) {
      Power power = Power.of(read(varied(spec, parameter, value), notes));
      notes.addAll(power.notes());
      tables.put(Numbers.text(value), power.table());
    }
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

  private static Fields varied(Fields spec, String parameter, double value) {
    Fields given = spec.fields("scenario");
    Scenario scenario = ScenarioSpec.read(given, new ArrayList<>());
    Fields one = Fields.empty().with(parameter, value);
    boolean tied = scenario.variation().iccTreated() == scenario.variation().icc();
    Fields changed =
        switch (parameter) {
          case "clusters" ->
              ScenarioSpec.write(Scaling.toClusters(scenario, one.integer(parameter)));
          case "size" -> ScenarioSpec.write(Scaling.toSize(scenario, one.integer(parameter)));
          case "effect" -> ScenarioSpec.write(Scaling.toEffect(scenario, value));
          case "periods" -> given.with("design", standard(scenario).with(one));
          case "icc" ->
              given.with(one).with("icc_treated", tied ? value : scenario.variation().iccTreated());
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
