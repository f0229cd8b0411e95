package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.io.study.StudyRun;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.io.write.Format;
import org.ctwedge.io.write.Tables;
import org.ctwedge.study.Range;
import org.ctwedge.study.Results;
import org.ctwedge.study.Study;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Runs a simulation study from a scenario file.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge study data/example-study.json --checkpoint run --output summary.csv",
      "  ctwedge study data/example-study.json --checkpoint run --shard 3/10    # one job of an array",
      "  ctwedge study data/example-study.json --merge run"
    })
final class StudyCommand implements Runnable {
  @Mixin private RunOptions options;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Spec private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "A scenario file, in JSON.")
  private Path file;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      order = 6,
      description = "Run only the K-th of N shares, into the checkpoint.")
  private @Nullable String shard;

  @Option(
      names = "--merge",
      paramLabel = "DIR",
      arity = "1..*",
      order = 7,
      description = "Run nothing; report from these checkpoints.")
  private List<Path> merge = new ArrayList<>();

  @Option(
      names = "--keep",
      paramLabel = "FILE",
      order = 8,
      description =
          "Also write every replicate here, as CSV. Shards need \"keep\": true in the scenario file.")
  private @Nullable Path keep;

  @Override
  public void run() {
    output.check(1);
    CommandOutput.requireFolder(keep);
    Fields overrides =
        Fields.empty()
            .with("replicates", options.replicates)
            .with("seed", options.seed)
            .with("keep", keep == null ? null : Boolean.TRUE);
    List<Note> notes = new ArrayList<>();
    Study study = StudySpec.readGiven(Json.read(file).with(overrides), notes);
    output.tell(notes);
    if (shard != null) {
      FlagChecks.require(
          shard.matches("\\d{1,9}/\\d{1,9}"), "--shard is '" + shard + "'. Give K/N, as in 3/10.");
      FlagChecks.require(
          options.checkpoint != null && merge.isEmpty() && keep == null,
          "--shard needs --checkpoint, and takes neither --merge nor --keep.");
      if (command.commandLine().getParseResult().hasMatchedOption("--output")) {
        output.tell(
            List.of(
                Note.warn(
                    "shard_output",
                    Note.Subject.PLANNING,
                    "A shard writes only to its checkpoint. Give --output with --merge.")));
      }
      String[] parts = shard.split("/", -1);
      Range range =
          new Range(1, study.replicates())
              .shard(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
      options.run(new StudyRun(study, options.checkpoint), range);
      output.tell(
          List.of(
              Note.info(
                  "shard_saved",
                  Note.Subject.PLANNING,
                  "Replicates " + range + " are in '" + options.checkpoint + "'.")));
      return;
    }
    StudyRun run = new StudyRun(study, options.checkpoint);
    merge.forEach(run::merge);
    if (merge.isEmpty()) {
      options.run(run, run.all());
    }
    output.tell(run.notes());
    Results results = run.results();
    if (keep != null) {
      AtomicFile.write(keep, out -> Tables.write(results.replicates(), Format.CSV, out));
    }
    output.show(output.format() == Format.TABLE ? brief(results) : results.summary());
  }

  private static boolean linear(Results results) {
    return results.performance().stream()
        .allMatch(row -> row.analysis().model().family().continuous());
  }

  /** The columns that fit a terminal. CSV and JSON have them all. */
  static Table brief(Results results) {
    String columns =
        linear(results)
            ? "scenario analysis correlation trend term vcov bias bias.mcse sd se coverage coverage.mcse power power.mcse converged"
            : "scenario analysis approach correlation trend term vcov truth bias bias.mcse sd se coverage power converged infinite estimand";
    return results.summary().select(columns.split(" ", -1));
  }
}
