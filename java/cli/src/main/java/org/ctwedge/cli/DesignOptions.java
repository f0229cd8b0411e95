package org.ctwedge.cli;

import java.util.Iterator;
import java.util.List;
import org.ctwedge.io.spec.DesignSpec;
import org.ctwedge.io.spec.Fields;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A design by name. */
final class DesignOptions {
  /** The names, for the help. */
  static final class Types implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return DesignSpec.TYPE.values().stream().map(value -> value.name()).iterator();
    }
  }

  @Option(
      names = "--clusters",
      paramLabel = "N",
      split = ",",
      order = 2,
      description = "In all, or in each sequence.")
  private @Nullable List<Double> clusters;

  @Option(names = "--periods", paramLabel = "N", order = 3, description = "The number of periods.")
  private @Nullable Double periods;

  @Option(
      names = "--transition",
      paramLabel = "N",
      order = 4,
      description = "Unobserved periods at each switch.")
  private @Nullable Double transition;

  @Option(
      names = "--design",
      paramLabel = "NAME",
      order = 4,
      completionCandidates = Types.class,
      description = "One of ${COMPLETION-CANDIDATES} (default: the first).")
  private @Nullable String type;

  @Option(
      names = "--before",
      paramLabel = "N",
      order = 4,
      description =
          "Periods before the first switch, or before each in a staircase (default 1, or a stepped wedge's --step).")
  private @Nullable Double before;

  @Option(
      names = "--after",
      paramLabel = "N",
      order = 4,
      description =
          "Periods after the last switch, or after each in a staircase (default as for --before).")
  private @Nullable Double after;

  @Option(
      names = "--batches",
      paramLabel = "N",
      order = 4,
      description = "Of a batched design (default 2).")
  private @Nullable Double batches;

  @Option(
      names = "--delay",
      paramLabel = "N",
      order = 4,
      description = "Periods from one batch's start to the next's (default 1).")
  private @Nullable Double delay;

  @Option(
      names = "--step",
      paramLabel = "N",
      order = 4,
      description = "Periods from one sequence's switch to the next one's (default 1).")
  private @Nullable Double step;

  /** The flags that were given. */
  Fields fields() {
    return Fields.empty()
        .with("clusters", clusters)
        .with("periods", periods)
        .with("transition", transition)
        .with("type", type)
        .with("before", before)
        .with("after", after)
        .with("batches", batches)
        .with("delay", delay)
        .with("step", step);
  }
}
