package org.ctwedge.cli;

import java.nio.file.Path;
import org.ctwedge.io.read.ReadOptions;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ReadSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What to assume where a data file is ambiguous. */
final class ReadFlags {
  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      order = 70,
      description = "A workbook's sheet, by name or number.")
  private @Nullable String sheet;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      order = 71,
      description = "dmy or mdy, where both fit.")
  private @Nullable String dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      order = 72,
      description = "The decimal mark, . or ,")
  private @Nullable String decimal;

  @Option(
      names = "--delimiter",
      paramLabel = "MARK",
      order = 73,
      description = "What separates fields; tab for a tab.")
  private @Nullable String delimiter;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 74,
      description = "The text's encoding.")
  private @Nullable String encoding;

  @Option(
      names = "--header-row",
      paramLabel = "N",
      order = 75,
      description = "The row with the column names.")
  private @Nullable Integer headerRow;

  Sheet read(Path file) {
    ReadOptions options =
        ReadSpec.read(
            Fields.empty()
                .with("sheet", sheet)
                .with("date_order", dateOrder)
                .with("decimal", decimal)
                .with("delimiter", delimiter)
                .with("encoding", encoding)
                .with("header_row", headerRow));
    return file.toString().equals("-")
        ? Sheet.read(System.in, "standard input", options)
        : Sheet.read(file, options);
  }
}
