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
import org.ctwedge.power.Information;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.power.SampleSize;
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
      "  ctwedge power data/example-study.json --scenario steady --solve clusters --power 0.9",
      "  ctwedge power data/example-study.json --scenario steady --vary size=10,20,50,100"
    })
final class PowerCommand implements Runnable {
  @Mixin private ScenarioOptions scenario;
  @Mixin private Output output = new Output(Format.TABLE);

  @Option(
      names = "--analysis-correlation",
      paramLabel = "NAME",
      order = 20,
      description = "The working structure (default: the true one).")
  private @Nullable String correlation;

  @Option(
      names = "--analysis-effect",
      paramLabel = "NAME",
      order = 21,
      description = "The effect fitted (default: the true type).")
  private @Nullable String effect;

  @Option(
      names = "--analysis-trend",
      paramLabel = "NAME",
      order = 22,
      description = "The trend fitted (default period).")
  private @Nullable String trend;

  @Option(
      names = "--random-intervention",
      paramLabel = "NAME",
      order = 23,
      description = "In the analysis (default: as in the truth).")
  private @Nullable String randomIntervention;

  @Option(
      names = "--term",
      paramLabel = "NAME",
      order = 24,
      description = "Only this term, such as exposure2.")
  private @Nullable String term;

  @Option(
      names = "--alpha",
      paramLabel = "P",
      order = 25,
      description = "The two-sided level (default 0.05).")
  private @Nullable Double alpha;

  @Option(
      names = "--df",
      paramLabel = "DF",
      order = 26,
      description = "A number or Inf (default: the clusters less 2).")
  private @Nullable String df;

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
      paramLabel = "NAME=X,X",
      order = 32,
      description =
          "A curve over clusters, periods, size, effect, icc, icc_treated, cac, sd or alpha.")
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
      description = "Draws of recruitment, where it is not uniform (default up to 100).")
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
    Arguments.require(
        Stream.of(solve, vary, information ? "" : null).filter(Objects::nonNull).count() <= 1,
        "Give only one of --solve, --vary and --information.");
    Arguments.require(
        target == null || solve != null, "--power is the target of --solve. Give that too.");
    Arguments.require(
        simulate == null || (vary == null && !information),
        "--simulate confirms one answer. Leave out --vary and --information.");
    Fields analysis =
        Fields.empty()
            .with("correlation", correlation)
            .with("effect", effect)
            .with("trend", trend)
            .with("random_intervention", randomIntervention);
    Fields spec =
        Fields.empty()
            .with("scenario", scenario.fields())
            .with("analysis", analysis)
            .with("term", term)
            .with("alpha", alpha)
            .with("df", df)
            .with("draws", draws)
            .with("seed", seed == null ? scenario.seed() : seed);
    List<Note> notes = new ArrayList<>();
    Plan plan = PlanSpec.read(spec, notes);
    Map<String, Table> tables = new LinkedHashMap<>();
    String prose = "";
    if (vary != null) {
      String[] parts = vary.split("=", 2);
      Arguments.require(
          parts.length == 2, "--vary is '" + vary + "'. Give NAME=X,X, as in size=10,20.");
      double[] values =
          Arrays.stream(parts[1].split(",", -1))
              .mapToDouble(text -> Arguments.number("--vary", text))
              .toArray();
      tables.put("power", PlanSpec.curve(spec, parts[0].replace('-', '_'), values, notes));
    } else if (information) {
      tables.put("information", Information.of(plan));
    } else {
      prose = answer(plan, tables, notes);
    }
    output.tell(notes);
    output.show(tables, prose);
  }

  private String answer(Plan plan, Map<String, Table> tables, List<Note> notes) {
    SampleSize size =
        solve == null
            ? null
            : SampleSize.solve(
                plan, SampleSize.Unknown.parse(solve), target == null ? 0.8 : target);
    Power power = size == null ? Power.of(plan) : size.power();
    tables.put("power", size == null ? power.table() : size.table());
    notes.addAll(size == null ? power.notes() : size.notes());
    if (size != null && !size.reached()) {
      return "";
    }
    if (simulate != null) {
      Results results = power.simulate(simulate, Work.cores());
      notes.addAll(results.notes());
      tables.put(
          "simulation",
          results
              .summary()
              .select("term", "vcov", "power", "power.mcse", "sd", "se", "coverage", "converged"));
    }
    return power.describe();
  }
}
