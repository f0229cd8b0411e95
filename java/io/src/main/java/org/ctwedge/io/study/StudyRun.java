package org.ctwedge.io.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.study.Part;
import org.ctwedge.study.Range;
import org.ctwedge.study.Results;
import org.ctwedge.study.Runner;
import org.ctwedge.study.Study;
import org.jspecify.annotations.Nullable;

/** A study under way: it gathers parts from this process, from workers and from checkpoints. */
public final class StudyRun {
  /** About this much work is lost if the process is killed. */
  private static final double SECONDS_A_PART = 2;

  private Study study;
  private Runner runner;
  private Results results;
  private final List<Note> notes = new ArrayList<>();
  private final @Nullable Checkpoint checkpoint;

  /** With a folder, the run resumes from what is there and saves as it goes. */
  public StudyRun(Study study, @Nullable Path folder) {
    this.study = study;
    runner = new Runner(study);
    results = runner.results();
    checkpoint = folder == null ? null : Checkpoint.open(folder, study, true);
    if (checkpoint != null) {
      follow(checkpoint);
      checkpoint.load(results::add, notes);
    }
  }

  /** Goes on with the trials that a checkpoint began, before any part is gathered. */
  private void follow(Checkpoint begun) {
    if (begun.drawsLike(study)) {
      return;
    }
    study = begun.study();
    runner = new Runner(study);
    results = runner.results();
    notes.add(
        Note.warn(
            "checkpoint_row_order",
            Note.Subject.FILE,
            "The checkpoint is from version 0.1.0, which gave unequal sizes and subgroups to the design's rows in their own order."
                + " The study keeps that assignment, so all its trials are alike. A new study assigns them by sequence, and its results may differ."));
  }

  /** The study that is run, with the clusters' sizes and subgroups of an earlier checkpoint. */
  public Study study() {
    return study;
  }

  public Range all() {
    return new Range(1, study.replicates());
  }

  public List<Range> missing() {
    return results.missing(all());
  }

  /** Takes in the parts of another run's checkpoint, which is left as it is. */
  public void merge(Path folder) {
    Checkpoint other = Checkpoint.open(folder, study, false);
    if (checkpoint == null && missing().equals(List.of(all()))) {
      follow(other);
    }
    if (!other.drawsLike(study)) {
      throw new InputException(
          "The checkpoint '"
              + folder
              + "' is from version 0.1.0, which gave this study's sizes or subgroups to other clusters. Merge it only with other shards of that version.");
    }
    other.load(this::accept, notes);
  }

  /** Takes in a part that was run elsewhere. */
  public void accept(Part part) {
    if (results.add(part) && checkpoint != null) {
      checkpoint.save(part);
    }
  }

  /**
   * Runs whatever is missing from a range.
   *
   * @param progress told, from any thread, the share of that work which is done
   */
  public void run(Range within, int threads, DoubleConsumer progress) {
    List<Range> missing = results.missing(within);
    double trials = (double) study.cases().size() * missing.stream().mapToInt(Range::size).sum();
    AtomicLong done = new AtomicLong();
    double size = checkpoint == null ? Integer.MAX_VALUE : threads;
    for (Range range : missing) {
      for (int first = range.first(); first <= range.last(); ) {
        int last = (int) Math.min(range.last(), first + size - 1);
        long start = System.nanoTime();
        accept(
            runner.run(
                new Range(first, last),
                threads,
                () -> progress.accept(done.incrementAndGet() / trials)));
        size =
            Math.max(
                threads,
                size * Math.min(4, SECONDS_A_PART * 1e9 / (double) (System.nanoTime() - start)));
        first = last + 1;
      }
    }
  }

  /**
   * The whole study's results.
   *
   * @throws InputException if replicates are missing
   */
  public Results results() {
    if (!missing().isEmpty()) {
      throw new InputException(
          "Replicates "
              + missing().subList(0, Math.min(10, missing().size()))
              + " have not been run. Run their"
              + " shards, or run the study with the checkpoint to fill them in.");
    }
    return results;
  }

  /** Damaged files and failed fits. */
  public List<Note> notes() {
    List<Note> all = new ArrayList<>(notes);
    all.addAll(results.notes());
    return all;
  }
}
