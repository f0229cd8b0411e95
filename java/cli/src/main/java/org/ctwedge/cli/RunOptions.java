package org.ctwedge.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.io.study.StudyRun;
import org.ctwedge.study.Range;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a study is run. Threads and checkpoints do not change its results. */
final class RunOptions {
  @Option(
      names = "--replicates",
      paramLabel = "N",
      order = 2,
      description = "Default: the file's, or 2000.")
  @Nullable Integer replicates;

  @Option(names = "--seed", paramLabel = "N", order = 3, description = "Default: the file's, or 1.")
  @Nullable Long seed;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      order = 5,
      description = "Save progress here, and resume from it.")
  @Nullable Path checkpoint;

  @Option(names = "--threads", paramLabel = "N", order = 4, description = "Default: all cores.")
  private int threads = Parallel.cores();

  void run(StudyRun study, Range range, PrintWriter messages) {
    ProgressBar bar = new ProgressBar(messages);
    study.run(range, Parallel.checked(threads), terminal() ? bar::show : share -> {});
    bar.clear();
  }

  /** bin/ctwedge knows about standard error. Without it, only an older Java's console tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean terminal() {
    return Boolean.getBoolean("ctwedge.terminal")
        || (Runtime.version().feature() < 22 && System.console() != null);
  }
}
