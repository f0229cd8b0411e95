package org.ctwedge.cli;

import java.nio.file.Path;
import org.ctwedge.frontend.Work;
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
  private int threads = Work.cores();

  void run(StudyRun study, Range range) {
    Work.counted(
        progress -> {
          study.run(range, Work.threads(threads), progress);
          return study;
        });
  }
}
