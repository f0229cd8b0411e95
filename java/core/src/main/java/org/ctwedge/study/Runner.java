package org.ctwedge.study;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.ctwedge.fit.Fitter;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueAverageEffects;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.table.Crossover;
import org.ctwedge.trial.Trial;

/** Runs ranges of a study's replicates. Interrupting the calling thread cancels a run. */
public final class Runner {
  /** Keeps the number of tasks in one batch within an int. */
  private static final int BATCH = 10_000;

  /** These keep a task short, and what it holds small. */
  private static final int MOST_ALIKE = 12;

  private static final int MOST_SHARED = 200_000;

  /**
   * One analysis of one scenario.
   *
   * @param extraDifference how any extra participants truly differ, on the outcome's scale
   */
  record AnalysisOfCase(
      Study.Case owner,
      int number,
      Analysis analysis,
      List<PerformanceTarget> measures,
      double extraDifference) {}

  private final Study study;
  private final List<Simulator> simulators = new ArrayList<>();
  private final List<AnalysisOfCase> cells = new ArrayList<>();
  private final int[] firstCell;

  /** The scenarios, in batches that share their random numbers. */
  private final List<List<Integer>> alike = new ArrayList<>();

  /**
   * Checks the study.
   *
   * @throws org.ctwedge.InputException if a scenario cannot be simulated
   */
  public Runner(Study study) {
    this.study = study;
    firstCell = new int[study.cases().size() + 1];
    for (Study.Case one : study.cases()) {
      simulators.add(new Simulator(one.scenario()));
      DataGeneratingModel truth = DataGeneratingModel.of(one.scenario().truth());
      double extraDifference =
          truth.selection().anyExtra() ? new TrueAverageEffects(truth).extraDifference() : 0;
      for (int a = 0; a < one.analyses().size(); a++) {
        Analysis analysis = one.analyses().get(a);
        cells.add(
            new AnalysisOfCase(
                one,
                a + 1,
                analysis,
                PerformanceTarget.of(one.scenario(), analysis),
                extraDifference));
      }
      firstCell[simulators.size()] = cells.size();
      join(simulators.size() - 1);
    }
  }

  private void join(int scenario) {
    for (List<Integer> batch : alike) {
      if (batch.size() < MOST_ALIKE
          && study.cases().get(scenario).scenario().people() <= MOST_SHARED
          && simulators.get(scenario).drawsLike(simulators.get(batch.get(0)))) {
        batch.add(scenario);
        return;
      }
    }
    alike.add(new ArrayList<>(List.of(scenario)));
  }

  /**
   * Runs some replicates of every scenario.
   *
   * @param tick called, from any thread, after each trial
   */
  public Part run(Range range, int threads, Runnable tick) {
    Parallel.checked(threads);
    List<RunningTotals> tallies = tallies();
    int cases = alike.size();
    for (int first = range.first(); first <= range.last(); first += BATCH) {
      int offset = first;
      Parallel.forEach(
          Math.min(BATCH, range.last() - first + 1) * cases,
          threads,
          task -> {
            List<Integer> batch = alike.get(task % cases);
            int replicate = offset + task / cases;
            Simulator.trials(
                batch.stream().map(simulators::get).toList(),
                study.seed(),
                replicate,
                (trial, k) -> {
                  Parallel.stopIfInterrupted();
                  analyse(trial, batch.get(k), replicate, tallies);
                  tick.run();
                });
          });
    }
    return new Part(range, tallies.stream().map(RunningTotals::totals).toList());
  }

  private void analyse(Trial trial, int scenario, int replicate, List<RunningTotals> tallies) {
    Map<Crossover, Fitter> fitters = new EnumMap<>(Map.of(trial.crossover(), new Fitter(trial)));
    // Reassignments get a stream of their own, so that they are independent of the trial.
    long seed = RandomStreams.branch(study.seed(), -replicate);
    for (int k = firstCell[scenario]; k < firstCell[scenario + 1]; k++) {
      AnalysisOfCase cell = cells.get(k);
      Crossover crossover =
          Objects.requireNonNullElse(cell.analysis.crossover(), trial.crossover());
      Supplier<Fitter> fitter =
          () ->
              fitters.computeIfAbsent(
                  crossover,
                  other ->
                      new Fitter(simulators.get(scenario).trial(study.seed(), replicate, other)));
      ReplicateResult outcome = ReplicateResult.of(fitter, cell, seed);
      tallies.get(k).add(replicate, outcome, cell.measures, study.keep());
    }
  }

  private List<RunningTotals> tallies() {
    return cells.stream().map(cell -> new RunningTotals(cell.measures.size())).toList();
  }

  /** Results that start with the given parts, and can take more. */
  public Results results(Part... parts) {
    Results results = new Results(study, cells, tallies());
    for (Part part : parts) {
      results.add(part);
    }
    return results;
  }
}
