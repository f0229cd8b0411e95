package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.ctwedge.Note;
import org.ctwedge.frontend.Work;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.PlanSpec;
import org.ctwedge.io.write.Format;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.power.SampleSize;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Results;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Calculates power, or the sample size for a target.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge power --clusters 16 --periods 5 --size 50 --correlation ctd --icc 0.05 --cac 0.5 \\",
      "      --effect 0.25 --analysis-correlation ne --simulate 2000",
      "  ctwedge power --clusters 24 --periods 5 --size 60 --risks 0.2,0.14 --icc 0.02 --cac 0.8 --vcov CR3",
      "  ctwedge power data/example-study.json --scenario steady --solve clusters --power 0.9",
      "  ctwedge power data/example-study.json --scenario steady --vary size=10,20,50,100"
    })
final class PowerCommand implements Runnable {
  private static final double USUAL_TARGET = 0.8;

  @Mixin private ScenarioOptions scenario;
  @Mixin private PlanOptions analysis;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(
      names = "--solve",
      paramLabel = "NAME",
      order = 30,
      description = "Find the clusters, size or effect that give --power.")
  private @Nullable String solve;

  @Option(
      names = "--power",
      paramLabel = "P",
      order = 31,
      description = "The target (default 0.8).")
  private @Nullable Double target;

  @Option(
      names = "--vary",
      paramLabel = "NAME[=X,X]",
      order = 32,
      description =
          "A curve over clusters, periods, size, alpha, a number of the scenario (such as effect, icc or baseline),"
              + " treated (the risk or rate under intervention) or difference (between subgroups)."
              + " Without values, the curve runs past the answer for --power.")
  private @Nullable String vary;

  @Option(
      names = "--information",
      order = 33,
      description = "Each cluster-period's information about the effect.")
  private boolean information;

  @Option(
      names = "--simulate",
      paramLabel = "N",
      order = 34,
      description = "Confirm the answer with this many simulated trials.")
  private @Nullable Integer simulate;

  @Option(
      names = "--draws",
      paramLabel = "N",
      order = 35,
      description = "Draws of recruitment, where chance in it matters (default up to 100).")
  private @Nullable Integer draws;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 36,
      description = "Default: the file's, or 1.")
  private @Nullable Long seed;

  @Override
  public void run() {
    output.check(simulate == null ? 1 : 2);
    FlagChecks.require(
        Stream.of(solve, vary, information ? "" : null).filter(Objects::nonNull).count() <= 1,
        "Give only one of --solve, --vary and --information.");
    FlagChecks.require(
        target == null || solve != null || (vary != null && !vary.contains("=")),
        "--power is the target of --solve. Give that too.");
    FlagChecks.require(
        simulate == null || (vary == null && !information),
        "--simulate confirms one answer. Leave out --vary and --information.");
    Fields spec =
        analysis
            .fields(scenario)
            .with("draws", draws)
            .with("seed", seed == null ? scenario.seed() : seed);
    List<Note> notes = new ArrayList<>();
    Map<String, Table> tables = new LinkedHashMap<>();
    String prose = "";
    if (vary != null) {
      tables.put("power", curve(spec, vary.split("=", 2), notes));
    } else if (information) {
      tables.put("information", PlanSpec.information(spec, notes));
    } else {
      prose = answer(PlanSpec.read(spec, notes), tables, notes);
    }
    output.tell(notes);
    output.show(tables, prose);
  }

  private Table curve(Fields spec, String[] parts, List<Note> notes) {
    String parameter = parts[0].replace('-', '_');
    if (parts.length == 1) {
      return PlanSpec.curveAround(spec, parameter, target(), notes);
    }
    double[] values =
        Arrays.stream(parts[1].split(",", -1))
            .mapToDouble(text -> FlagChecks.number("--vary", text))
            .toArray();
    return PlanSpec.curve(spec, parameter, values, notes);
  }

  private double target() {
    return target == null ? USUAL_TARGET : target;
  }

  private String answer(Plan plan, Map<String, Table> tables, List<Note> notes) {
    SampleSize size =
        solve == null ? null : SampleSize.solve(plan, SampleSize.Unknown.parse(solve), target());
    Power power = size == null ? Power.of(plan) : size.power();
    tables.put("power", size == null ? power.table() : size.table());
    notes.addAll(size == null ? power.notes() : size.notes());
    if (size != null && !size.reached()) {
      return "";
    }
    if (simulate != null) {
      Results results = power.simulate(simulate, Work.cores());
      notes.addAll(results.notes());
      tables.put("simulation", simulated(results, plan.term(), simulate));
    }
    return size == null ? power.describe() : size.describe();
  }

  /** Its "failed" counts the trials that gave no test, whatever the cause. */
  private static Table simulated(Results results, @Nullable String term, int trials) {
    return Table.from(
            results.performance().stream()
                .filter(row -> term == null || row.term().equals(term))
                .toList())
        .text("term", Performance::term)
        .text("vcov", Performance::vcov)
        .number("power", row -> row.power().value())
        .number("power.mcse", row -> row.power().mcse())
        .number("sd", row -> row.sd().value())
        .number("se", row -> row.se().value())
        .number("coverage", row -> row.coverage().value())
        .number("converged", row -> row.converged().value())
        .integer("failed", row -> trials - row.used())
        .build();
  }
}
