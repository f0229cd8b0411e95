package org.ctwedge.internal.likelihood.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ctwedge.internal.likelihood.reduction.CellSummaryRows;
import org.ctwedge.internal.likelihood.reduction.ConstantIndicatorRuns;
import org.ctwedge.internal.likelihood.reduction.SufficientStatistics;
import org.ctwedge.internal.likelihood.smoother.RandomEffectTimes;
import org.ctwedge.internal.likelihood.smoother.RowsByParticipant;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Parallel;

/**
 * A cohort reduced for {@link CohortFilter}. Each cluster's columns are [Z C]: an indicator for
 * each of its sites, then C = [U X y].
 *
 * <p>A person enters only through their total weight k and the weighted sum t of their rows. So
 * people with the same k are added up once, as Σ tt'.
 */
public final class CohortCrossProducts {
  /** People of one total weight, by the lower triangle of Σ tt'. */
  public record Group(double weight, int people, double[] products) {}

  /**
   * One person whose weight too few others share, or several who are alike, by the entries of t
   * that are not zero.
   */
  public record Loner(double weight, double copies, int[] index, double[] value) {}

  /**
   * One cluster.
   *
   * @param products the lower triangle of [Z C]'W[Z C]
   */
  public record Cluster(
      int size, int rows, double[] products, List<Group> groups, List<Loner> loners) {}

  public final RandomEffectTimes sites;
  final int width;
  final int outcome;

  /** Whether a cluster differs from the one before in nothing but y, as in a simulated sequence. */
  final boolean[] repeats;

  public final List<Cluster> clusters;

  private final Rows rows;
  private final ColumnLayout layout;
  private final SufficientStatistics data;
  private final RowsByParticipant people;
  private final int[] personOf;

  public CohortCrossProducts(
      Rows rows, ColumnLayout layout, SufficientStatistics data, RowsByParticipant people) {
    this.rows = rows;
    this.layout = layout;
    this.data = data;
    this.people = people;
    sites = people.sites();
    width = layout.width();
    outcome = layout.outcome();
    repeats = new boolean[rows.clusters()];
    personOf = new int[rows.size()];
    for (int p = 0; p < people.copies().length; p++) {
      for (int v = people.firstVisit()[p]; v < people.firstVisit()[p + 1]; v++) {
        personOf[people.visit()[v]] = p;
      }
    }
    Cluster[] reduced = new Cluster[rows.clusters()];
    if (rows.size() > CellSummaryRows.MANY_CELLS) {
      Parallel.forEach(reduced.length, Parallel.spare(), i -> reduced[i] = reduce(i));
    } else {
      Arrays.setAll(reduced, this::reduce);
    }
    clusters = List.of(reduced);
    for (int i = 1; i < reduced.length; i++) {
      repeats[i] = alike(i);
    }
  }

  private Cluster reduce(int cluster) {
    int count = sites.count(cluster);
    int size = count + width;
    int first = people.first()[cluster];
    double[] products = new double[size * size];
    double[][] sums = new double[people.first()[cluster + 1] - first][size];
    double[] weights = new double[sums.length];
    double[] indicators = new double[width];
    int[] index = new int[size];
    double[] value = new double[size];
    ConstantIndicatorRuns runs = data.runs;
    for (int run = runs.clusterRun()[cluster]; run < runs.clusterRun()[cluster + 1]; run++) {
      int spell = runs.spell()[run];
      int period = rows.period()[spell];
      Arrays.fill(indicators, 0);
      layout.indicators(
          indicators, period, runs.bin()[run], rows.treated()[spell], rows.start()[cluster]);
      int entries = 1;
      for (int c = 0; c < width; c++) {
        if (indicators[c] != 0
            || (c >= layout.outcome() && c < layout.outcome() + layout.varying())) {
          index[entries++] = count + c;
        }
      }
      for (int row = runs.row()[run]; row < runs.row()[run + 1]; row++) {
        index[0] = sites.ofRow()[row] - sites.first()[cluster];
        value[0] = 1;
        double weight = data.weight(row);
        double[] own = sums[personOf[row] - first];
        own[index[0]] += weight;
        for (int e = 1; e < entries; e++) {
          int c = index[e] - count - layout.outcome();
          value[e] =
              c < 0
                  ? indicators[index[e] - count]
                  : c < layout.varying()
                      ? data.value(c, row, period)
                      : indicators[index[e] - count] * data.scale(row);
          own[index[e]] += weight * value[e];
        }
        weights[personOf[row] - first] += weight;
        addOuter(products, size, weight, index, value, entries);
        products[(count + layout.outcome()) * (size + 1)] += data.squares(row);
      }
    }
    Cluster reduced =
        new Cluster(
            size,
            rows.firstRow(cluster + 1) - rows.firstRow(cluster),
            products,
            new ArrayList<>(),
            new ArrayList<>());
    group(reduced, first, sums, weights);
    return reduced;
  }

  private boolean alike(int index) {
    Cluster one = clusters.get(index - 1);
    Cluster two = clusters.get(index);
    int count = sites.count(index);
    boolean alike =
        one.size == two.size
            && one.loners.isEmpty()
            && two.loners.isEmpty()
            && one.groups.size() == two.groups.size()
            && alike(one.products, two.products, one.size, count + outcome);
    for (int k = sites.first()[index]; alike && k < sites.first()[index + 1]; k++) {
      alike =
          sites.gap()[k] == sites.gap()[k - count]
              && sites.treated()[k] == sites.treated()[k - count];
    }
    for (int g = 0; alike && g < one.groups.size(); g++) {
      alike =
          one.groups.get(g).weight == two.groups.get(g).weight
              && alike(
                  one.groups.get(g).products,
                  two.groups.get(g).products,
                  one.size,
                  count + outcome);
    }
    return alike;
  }

  private static boolean alike(double[] one, double[] two, int size, int except) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; i != except && j <= i; j++) {
        if (j != except && one[i * size + j] != two[i * size + j]) {
          return false;
        }
      }
    }
    return true;
  }

  private void group(Cluster cluster, int first, double[][] sums, double[] weights) {
    Map<Double, List<double[]>> byWeight = new TreeMap<>();
    List<double[]> members = new ArrayList<>();
    double weight = Double.NaN;
    for (int p = 0; p < sums.length; p++) {
      if (people.copies()[first + p] != 1) {
        cluster.loners.add(loner(weights[p], people.copies()[first + p], sums[p]));
        continue;
      }
      if (weights[p] != weight) {
        weight = weights[p];
        members = byWeight.computeIfAbsent(weight, key -> new ArrayList<>());
      }
      members.add(sums[p]);
    }
    byWeight.forEach((total, own) -> add(cluster, total, own));
  }

  private static void add(Cluster cluster, double weight, List<double[]> members) {
    int size = cluster.size;
    long entries = 0;
    for (double sum : members.get(0)) {
      entries += sum == 0 ? 0 : 1;
    }
    // A dense matrix pays only if it is cheaper than its people one by one.
    if (members.size() * entries * entries < (long) size * size) {
      members.forEach(sum -> cluster.loners.add(loner(weight, 1, sum)));
      return;
    }
    double[] products = new double[size * size];
    for (double[] sum : members) {
      Vectors.addOuter(products, size, 1, sum, size);
    }
    cluster.groups.add(new Group(weight, members.size(), products));
  }

  private static Loner loner(double weight, double copies, double[] sum) {
    int[] index = new int[sum.length];
    double[] value = new double[sum.length];
    int entries = 0;
    for (int c = 0; c < sum.length; c++) {
      if (sum[c] != 0) {
        index[entries] = c;
        value[entries++] = sum[c];
      }
    }
    return new Loner(weight, copies, Arrays.copyOf(index, entries), Arrays.copyOf(value, entries));
  }

  /** Adds weight · xx' to a lower triangle, for an x given by some entries in rising order. */
  public static void addOuter(
      double[] matrix, int size, double weight, int[] index, double[] value, int entries) {
    for (int a = 0; a < entries; a++) {
      double scaled = weight * value[a];
      int row = index[a] * size;
      for (int b = 0; scaled != 0 && b <= a; b++) {
        matrix[row + index[b]] += scaled * value[b];
      }
    }
  }

  public int compactSize(int index) {
    Cluster cluster = clusters.get(index);
    int size = Math.min(cluster.size, cluster.rows) + cluster.loners.size();
    for (Group group : cluster.groups) {
      size += Math.min(cluster.size, group.people);
    }
    return size;
  }
}
