package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.Note;
import org.ctwedge.frontend.Work;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.SearchSpec;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.io.write.Format;
import org.ctwedge.power.Plan;
import org.ctwedge.search.Found;
import org.ctwedge.study.Results;
import org.ctwedge.study.Study;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Searches for the design that needs the fewest participants, clusters or money.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge search --clusters 24 --periods 7 --size 20 --icc 0.05 --cac 0.8 --effect 0.3 \\",
      "      --end-treated --cac-range 0.6,0.95 --save found.json",
      "  ctwedge search data/example-study.json --scenario steady --minimise cost --budget 90000 \\",
      "      --costs cluster=2500,period=100,control=20,treated=30"
    })
final class SearchCommand implements Runnable {
  private static final int REPLICATES = 2000;

  @Mixin private ScenarioOptions scenario;
  @Mixin private PlanOptions plan;
  @Mixin private SearchOptions options;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);
  @Spec private CommandSpec command;

  @Option(names = "--threads", paramLabel = "N", order = 60, description = "Default: all cores.")
  private int threads = Work.cores();

  @Option(
      names = "--simulate",
      paramLabel = "N",
      order = 61,
      description = "Confirm the answer with this many simulated trials.")
  private @Nullable Integer simulate;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      order = 62,
      description = "Write the answer as a scenario file, which the other commands take.")
  private @Nullable Path save;

  @Option(
      names = "--show",
      paramLabel = "NAME",
      order = 63,
      description = "Only this table: design (the default for CSV), comparison, CR3 or simulation.")
  private @Nullable String show;

  @Override
  public void run() {
    String only = show == null && output.format() == Format.CSV ? "design" : show;
    FlagChecks.require(
        only == null || only.matches("design|comparison|CR3|simulation"),
        "--show is '" + only + "'. Use design, comparison, CR3 or simulation.");
    FlagChecks.require(
        only == null || only.equals("simulation") == (simulate != null),
        "--simulate and --show simulation go together when one table is shown. Give both, or use --format json.");
    FlagChecks.require(
        simulate == null || simulate > 0, "--simulate is " + simulate + ". Give a number from 1.");
    output.check(1);
    CommandOutput.requireFolder(save);
    List<Note> notes = new ArrayList<>();
    Fields spec = options.fields().with("transition", transition());
    Found found =
        SearchSpec.read(spec.with("plan", plan.fields(scenario).with("seed", null)), notes)
            .runWithDefaultTest(threads);
    notes.addAll(found.notes());
    Map<String, Table> tables = new LinkedHashMap<>();
    tables.put("design", DesignTables.of(found.design(), output.format()));
    Table comparison = found.comparison();
    tables.put(
        "comparison",
        spec.has("costs") || output.format() != Format.TABLE
            ? comparison
            : new Table(
                comparison.columns().stream().filter(c -> !c.name().startsWith("cost")).toList()));
    Table robust = found.defaultTestTable();
    FlagChecks.require(
        robust != null || !"CR3".equals(only),
        "--show CR3 is for a search with the model-based variance. Use --show comparison.");
    // The description already gives these figures to a reader.
    if (robust != null && (only != null || output.format() != Format.TABLE)) {
      tables.put("CR3", robust);
    }
    if (save != null) {
      Plan own = found.power().plan();
      Study study =
          Study.of(List.of(own.scenario()), List.of(own.analysis()), REPLICATES, own.seed());
      AtomicFile.write(save, out -> out.write(Json.write(StudySpec.write(study)) + "\n"));
    }
    if (simulate != null) {
      Results results = found.power().simulate(simulate, threads);
      notes.addAll(results.notes());
      tables.put(
          "simulation",
          results.summary().select("term", "vcov", "power", "power.mcse", "converged"));
    }
    tables.keySet().removeIf(name -> only != null && !name.equals(only));
    output.tell(notes);
    output.show(
        tables,
        found.describe() + "\n\nWhat it rests on:\n- " + String.join("\n- ", found.caveats()));
  }

  /** The flag is a constraint here. It also shapes a starting design that is given by flags. */
  private @Nullable Double transition() {
    Double periods = command.findOption("--transition").getValue();
    if (command.findOption("--clusters").getValue() == null) {
      command.findOption("--transition").setValue(null);
    }
    return periods;
  }
}
