package org.ctwedge.cli;

import java.nio.file.Path;
import org.ctwedge.io.read.Sheet;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A data file, and what to assume where it is ambiguous. */
final class FileOptions {
  @Parameters(
      paramLabel = "FILE",
      description = "CSV, TSV or xlsx, gzipped or not; - for standard input.")
  private Path file;

  @Mixin private ReadFlags flags;

  Sheet read() {
    return flags.read(file);
  }
}
