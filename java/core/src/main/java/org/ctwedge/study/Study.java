package org.ctwedge.study;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.simulation.Scenario;

/**
 * Scenarios, the analyses of each, and how often to repeat them. Replicate k has the same random
 * numbers in every scenario, so a scenario's results do not depend on the others.
 *
 * @param keep whether every replicate's results are kept, which takes memory in proportion
 */
public record Study(List<Case> cases, int replicates, long seed, boolean keep) {
  /** A named scenario. All its analyses see the same simulated trials. */
  public record Case(String name, Scenario scenario, List<Analysis> analyses) {
    public Case {
      analyses = List.copyOf(analyses);
      if (analyses.isEmpty()) {
        throw new InputException("Scenario '" + name + "' has no analysis. Give at least one.");
      }
      for (Analysis analysis : analyses) {
        analysis.check(scenario);
      }
    }
  }

  public Study {
    cases = List.copyOf(cases);
    if (cases.isEmpty()) {
      throw new InputException("The study has no scenario. Give at least one.");
    }
    if (replicates < 1 || replicates > 1_000_000_000) {
      throw new InputException(
          "'replicates' is " + replicates + ". Give a number from 1 to 1000000000.");
    }
    Set<String> names = new HashSet<>();
    for (Case one : cases) {
      if (!names.add(one.name)) {
        throw new InputException(
            "Two scenarios are named '" + one.name + "'. Give each its own name.");
      }
    }
  }

  /**
   * Every analysis of every scenario, under that scenario's family. The scenarios are named 1, 2
   * and so on.
   */
  public static Study of(
      List<Scenario> scenarios, List<Analysis> analyses, int replicates, long seed) {
    List<Case> cases = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      cases.add(
          new Case(
              Integer.toString(cases.size() + 1),
              scenario,
              analyses.stream().map(analysis -> analysis.under(scenario)).toList()));
    }
    return new Study(cases, replicates, seed, false);
  }

  /** Runs it all. {@link Runner} runs parts of it. */
  public Results run(int threads) {
    Runner runner = new Runner(this);
    return runner.results(runner.run(new Range(1, replicates), threads, () -> {}));
  }
}
