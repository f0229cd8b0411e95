package org.ctwedge.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;

/** The disinvestment trial and its published analysis. */
public final class Published {
  public static final Path ROOT = Path.of(System.getProperty("ctwedge.root"));

  private Published() {}

  public static Table read(Path file) {
    try {
      List<String[]> lines =
          Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
      List<Column> columns = new ArrayList<>();
      for (int c = 0; c < lines.get(0).length; c++) {
        int k = c;
        columns.add(
            Labels.of(
                lines.get(0)[c],
                lines.stream().skip(1).map(line -> line[k]).toArray(String[]::new)));
      }
      return new Table(columns);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  public static Numbers numbers(Table table, String name) {
    Column column = table.column(name);
    return Numbers.of(
        name,
        IntStream.range(0, column.size())
            .mapToDouble(row -> Double.parseDouble(column.text(row)))
            .toArray());
  }

  public static Table summaryTable() {
    return read(ROOT.resolve("data/disinvestment-summaries.csv"));
  }

  public static Trial summaries() {
    Table table = summaryTable();
    return roles(table)
        .outcome(numbers(table, "mean"))
        .summaries(numbers(table, "n"), numbers(table, "sd"))
        .build();
  }

  /** The patients' rows are not shipped, so a test that needs them skips where they are absent. */
  public static Trial rows() {
    Path file = ROOT.resolve("../shared/data/disinvestment.csv");
    assumeTrue(Files.exists(file), "The trial's rows are not at " + file);
    Table table = read(file);
    return roles(table).outcome(numbers(table, "los")).build();
  }

  private static TrialBuilder roles(Table table) {
    return Trial.builder()
        .cluster(table.column("ward"))
        .period(table.column("period"))
        .treatment(table.column("trt"));
  }
}
