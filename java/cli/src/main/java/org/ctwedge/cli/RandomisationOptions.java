package org.ctwedge.cli;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.frontend.Work;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Vcov;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.randomisation.RandomisationTest.Statistic;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.table.Durations;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The statistic of the randomisation test of an effect. */
final class RandomisationOptions {
  /** In seconds. The pace is judged once Java has reached its full speed. */
  private static final double JUDGED_AFTER = 5;

  private static final double SLOW = 30;

  @Option(
      names = "--statistic",
      paramLabel = "NAME",
      order = 43,
      description = "For --show randomisation: t (default), or score, which is much faster.")
  private @Nullable String statistic;

  boolean given() {
    return statistic != null;
  }

  /**
   * Runs the test with its interval.
   *
   * @param vcov null unless the user named one
   * @param tell is told at once if the test will be slow
   */
  RandomisationTest.Result test(
      Fit fit,
      @Nullable String term,
      @Nullable Vcov vcov,
      Reassignment plan,
      Hypothesis hypothesis,
      double level,
      Consumer<Note> tell) {
    Statistic kind = statistic == null ? Statistic.T : Statistic.parse(statistic);
    RandomisationTest test = new RandomisationTest(fit, term, kind, vcov, plan, Work.cores());
    long started = System.nanoTime();
    AtomicBoolean told = new AtomicBoolean(kind == Statistic.SCORE);
    return Work.counted(
        outer ->
            Work.watch(
                share -> {
                  outer.accept(share);
                  double spent = (double) (System.nanoTime() - started) / 1e9;
                  if (spent > JUDGED_AFTER
                      && share > 0
                      && spent / share > SLOW
                      && !told.getAndSet(true)) {
                    tell.accept(
                        Note.info(
                            "slow_randomisation",
                            Note.Subject.INFERENCE,
                            "The test will take about "
                                + Durations.words(spent / share - spent)
                                + " more. With --statistic score it is also exact, and takes seconds."));
                  }
                },
                () -> test.test(hypothesis, level)));
  }
}
