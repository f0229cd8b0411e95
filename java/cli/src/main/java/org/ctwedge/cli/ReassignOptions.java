package org.ctwedge.cli;

import org.ctwedge.io.read.Sheet;
import org.ctwedge.randomisation.Reassignment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a randomisation test reassigns sequences. */
final class ReassignOptions {
  @Option(
      names = "--strata",
      paramLabel = "COLUMN",
      order = 40,
      description = "Reassign sequences only within these.")
  private @Nullable String strata;

  @Option(
      names = "--reassignments",
      paramLabel = "N",
      order = 41,
      description = "Sample this many, unless all are fewer.")
  private @Nullable Integer count;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 42,
      description = "For the sample (default 1).")
  private @Nullable Long seed;

  boolean given() {
    return strata != null || count != null || seed != null;
  }

  Reassignment plan(Sheet sheet, int usual) {
    return new Reassignment(
        count == null ? usual : count,
        seed == null ? 1 : seed,
        strata == null ? null : sheet.labels(strata));
  }
}
