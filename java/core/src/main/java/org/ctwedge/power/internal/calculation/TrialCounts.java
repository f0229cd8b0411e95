package org.ctwedge.power.internal.calculation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;

/** The sequences, cluster-periods and participants of a scenario. */
public final class TrialCounts {
  private TrialCounts() {}

  /** The clusters that share each key, in order of their first rows. */
  public static List<List<Integer>> grouped(int clusters, IntFunction<String> key) {
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < clusters; i++) {
      groups.computeIfAbsent(key.apply(i), k -> new ArrayList<>()).add(i);
    }
    return List.copyOf(groups.values());
  }

  /** The clusters of each sequence, the earliest to start first, whatever the order of the rows. */
  public static List<List<Integer>> sequences(Design design) {
    double[][] rows = design.toMatrix();
    Comparator<Integer> order =
        Comparator.comparingInt(design::start).thenComparing(i -> rows[i], Arrays::compare);
    return grouped(rows.length, i -> Arrays.toString(rows[i])).stream()
        .sorted(Comparator.comparing(sequence -> sequence.get(0), order))
        .toList();
  }

  /** Of the cluster-periods that are observed. */
  public static IntSummaryStatistics cells(Scenario scenario) {
    return Arrays.stream(DataGeneratingModel.of(scenario.truth()).size())
        .flatMapToInt(Arrays::stream)
        .filter(size -> size > 0)
        .summaryStatistics();
  }

  /** The sum of the outcomes that is expected. */
  public static double events(Scenario scenario) {
    DataGeneratingModel truth = DataGeneratingModel.of(scenario.truth());
    double sum = 0;
    for (int i = 0; i < truth.clusters(); i++) {
      for (int j = 0; j < truth.periods(); j++) {
        sum += truth.size()[i][j] == 0 ? 0 : truth.size()[i][j] * truth.cellMean(i, j + 1);
      }
    }
    return sum;
  }

  /** The different people of a cohort. */
  public static long individuals(Scenario scenario) {
    DataGeneratingModel truth = DataGeneratingModel.of(scenario.truth());
    long people = 0;
    for (int i = 0; i < truth.clusters(); i++) {
      int members = 0;
      for (int j = 1; j <= truth.periods(); j++) {
        members = Math.max(members, truth.stayers(i, j));
        people += truth.size()[i][j - 1] - truth.stayers(i, j);
      }
      people += members;
    }
    return people;
  }
}
