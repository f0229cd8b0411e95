package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.io.read.ReadOptions;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.DesignSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.io.write.Format;
import org.ctwedge.search.Allocation;
import org.ctwedge.simulation.Design;
import org.ctwedge.table.Labels;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Shows a design, or allocates named clusters to its sequences at random.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge design --design staircase --clusters 12 --periods 7",
      "  ctwedge design --clusters 4 --periods 3 --names Ash,Elm,Oak,Yew --strata N,N,S,S --seed 381",
      "  ctwedge design found.json --allocate wards.csv --names ward --strata hospital --seed 381"
    })
final class DesignCommand implements Runnable {
  @Mixin private DesignOptions shape;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "A file of one scenario, such as search saves, in place of a design by name.")
  private @Nullable Path file;

  @Option(
      names = "--allocate",
      paramLabel = "FILE",
      order = 10,
      description =
          "A table with a row for each cluster. --names and --strata are then its columns.")
  private @Nullable Path clusters;

  @Option(
      names = "--names",
      paramLabel = "NAME",
      split = ",",
      order = 11,
      description = "The clusters to allocate.")
  private @Nullable List<String> names;

  @Option(
      names = "--strata",
      paramLabel = "NAME",
      split = ",",
      order = 12,
      description = "Each cluster's stratum.")
  private @Nullable List<String> strata;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 13,
      description = "Of the allocation. It has no default.")
  private @Nullable Double seed;

  @Override
  public void run() {
    output.check(1);
    List<Note> notes = new ArrayList<>();
    Design design = design(notes);
    output.tell(notes);
    if (names == null) {
      FlagChecks.require(
          clusters == null && strata == null && seed == null,
          "--allocate, --strata and --seed are for an allocation. Give --names too.");
      output.show(DesignTables.of(design, output.format()));
      return;
    }
    FlagChecks.require(
        seed != null,
        "An allocation needs --seed. Give a whole number that nobody could have foreseen.");
    List<String> who = names;
    List<String> where = strata;
    if (clusters != null) {
      Sheet sheet = Sheet.read(clusters, ReadOptions.defaults());
      who = joined(sheet, who);
      where = where == null ? null : joined(sheet, where);
      output.tell(sheet.notes());
    }
    output.tell(Allocation.notes(where));
    output.show(
        Allocation.of(design, who, where, Fields.empty().with("seed", seed).whole("seed", 0)));
  }

  private Design design(List<Note> notes) {
    if (file == null) {
      FlagChecks.require(
          shape.fields().has("clusters"),
          "The design is missing. Give --clusters and --periods, or a scenario file.");
      return DesignSpec.read(shape.fields(), notes);
    }
    FlagChecks.require(
        shape.fields().toMap().isEmpty(),
        "The file has the whole design. Leave out the design's flags.");
    return ScenarioSpec.design(StudySpec.onlyScenario(Json.read(file), file.toString()), notes);
  }

  /** Several columns make one label, which is blank if any of them is missing. */
  private static List<String> joined(Sheet sheet, List<String> names) {
    List<Labels> columns = names.stream().map(sheet::labels).toList();
    return IntStream.range(0, sheet.rows())
        .mapToObj(
            row ->
                columns.stream().anyMatch(column -> column.missing(row))
                    ? ""
                    : columns.stream()
                        .map(column -> column.text(row))
                        .collect(Collectors.joining(" / ")))
        .toList();
  }
}
