package org.ctwedge.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.ctwedge.InputException;
import org.ctwedge.io.study.Reproduction;
import org.ctwedge.io.study.StudyRun;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.io.write.Format;
import org.ctwedge.io.write.Tables;
import org.ctwedge.study.Results;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Reruns the simulation studies of Wang et al., and compares the results with theirs.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge reproduce --output paper",
      "  ctwedge reproduce --output paper --study VII --replicates 200"
    })
final class ReproduceCommand implements Callable<Integer> {
  @Mixin private RunOptions options;
  @Spec private CommandSpec command;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      order = 0,
      description = "For simulation.csv and comparison.csv.")
  private Path folder;

  @Option(
      names = "--study",
      paramLabel = "NUMERAL",
      order = 1,
      description = "Only this study, from I to VIII.")
  private @Nullable String study;

  @Override
  public Integer call() throws IOException {
    Reproduction paper = new Reproduction(study);
    StudyRun run =
        new StudyRun(
            paper.study(
                options.replicates == null ? 2000 : options.replicates,
                options.seed == null ? 1 : options.seed),
            options.checkpoint);
    try {
      Files.createDirectories(folder);
    } catch (IOException unwritable) {
      throw new InputException(
          "Cannot create the folder '" + folder + "'. Choose another --output.", unwritable);
    }
    PrintWriter messages = command.commandLine().getErr();
    options.run(run, run.all());
    run.notes().forEach(note -> CommandOutput.tell(messages, "", note));
    Results results = run.results();
    AtomicFile.write(
        folder.resolve("simulation.csv"),
        out -> Tables.write(paper.table(results), Format.CSV, out));
    AtomicFile.write(
        folder.resolve("comparison.csv"),
        out -> Tables.write(paper.comparison(results), Format.CSV, out));
    Tables.write(paper.verdict(results), Format.TABLE, command.commandLine().getOut());
    return 0;
  }
}
