package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.Version;
import org.ctwedge.frontend.Work;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.AnalysisFile;
import org.ctwedge.io.write.Format;
import org.ctwedge.results.PrintedResults;
import org.ctwedge.results.Rehearsal;
import org.ctwedge.results.TrialResults;
import org.ctwedge.table.Column;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IExitCodeGenerator;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Runs every analysis that an analysis file names, and gives the table of results. ",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge analyse analysis.json trial.csv",
      "  ctwedge analyse analysis.json trial.csv --rehearsal 1 --format csv",
      "  ctwedge analyse analysis.json"
    })
final class AnalyseCommand implements Runnable, IExitCodeGenerator {
  @Parameters(index = "0", paramLabel = "ANALYSIS", description = "The analysis file.")
  private Path analysis;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "The data. Without them, the analysis file is only checked.")
  private @Nullable Path data;

  @Mixin private ReadFlags reading;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(
      names = "--rehearsal",
      paramLabel = "SEED",
      order = 1,
      description = "Analyse under a false allocation, drawn with this seed.")
  private @Nullable Long rehearsal;

  private boolean complete = true;

  /** The table is printed all the same if an analysis fails. */
  @Override
  public int getExitCode() {
    return complete ? 0 : 1;
  }

  @Override
  public void run() {
    output.check(1);
    AnalysisFile file = AnalysisFile.read(analysis);
    if (data == null) {
      FlagChecks.require(rehearsal == null, "--rehearsal needs the data. Give their file too.");
      output.show(
          Map.of("analyses", file.outline()),
          "The analysis file is valid. Its SHA-256 checksum is " + file.checksum() + ".");
      return;
    }
    Sheet sheet = reading.read(data);
    TrialResults results = file.run(sheet, rehearsal, Work.cores());
    complete = results.complete();
    String checksum = file.dataChecksum(sheet);
    output.tell(sheet.notes());
    output.tell(results.notes(true));
    if (rehearsal != null) {
      output.tell(List.of(Rehearsal.note(rehearsal)));
    }
    Map<String, Table> tables = new LinkedHashMap<>();
    tables.put("results", results.table());
    if (results.further().rows() > 0) {
      tables.put("further", results.further());
    }
    if (output.format() == Format.TABLE) {
      tables.replaceAll((name, table) -> marked(PrintedResults.of(table)));
    } else {
      tables.replaceAll((name, table) -> recorded(table, file.checksum(), checksum));
    }
    output.show(
        output.format() == Format.CSV ? Map.of("results", stacked(tables)) : tables,
        (results.adjustment()
                + " Made by ctwedge "
                + Version.current()
                + " from the analysis file "
                + file.checksum()
                + " and the data "
                + checksum
                + ".")
            .strip());
  }

  private static Table.Builder<Integer> extended(Table table) {
    return Table.from(IntStream.range(0, table.rows()).boxed().toList()).columns(table);
  }

  private Table marked(Table table) {
    return rehearsal == null
        ? table
        : extended(table).text("Allocation", row -> "FALSE: REHEARSAL").build();
  }

  /** Each row carries its record, so that one copied elsewhere keeps it. */
  private Table recorded(Table table, String ofFile, String ofData) {
    return extended(table)
        .flag("rehearsal", row -> rehearsal != null)
        .text("version", row -> Version.current())
        .text("file.checksum", row -> ofFile)
        .text("data.checksum", row -> ofData)
        .build();
  }

  /** CSV holds one table, whose column "analysis" tells the rows apart. */
  private static Table stacked(Map<String, Table> tables) {
    List<Column> columns = Table.stack("table", tables).columns();
    return new Table(columns.subList(1, columns.size()));
  }
}
