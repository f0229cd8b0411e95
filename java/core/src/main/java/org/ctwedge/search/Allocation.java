package org.ctwedge.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.search.internal.space.DistinctSequences;
import org.ctwedge.simulation.Design;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Allocates named clusters to a design's sequences at random, within strata.
 *
 * <p>Every cluster has the same chance of each sequence. Each stratum has its fair share, rounded
 * up or down, of every sequence, and also of the first q sequences for every q, so that it is
 * spread over time even if each sequence has one cluster. The order of the names does not matter.
 */
public final class Allocation {
  /** The most strata times sequences, which bounds the time that the rounding takes. */
  private static final int MOST_PAIRS = 20_000;

  private record Line(String cluster, @Nullable String stratum, int sequence, int row) {}

  private Allocation() {}

  /**
   * The columns cluster, stratum (if there are strata), sequence, row (of the design), first, start
   * and last (periods; start is missing for a cluster that stays under control) and seed.
   *
   * @param strata one for each cluster, or null
   */
  public static Table of(
      Design design, List<String> clusters, @Nullable List<String> strata, long seed) {
    check(design, clusters, strata);
    List<List<Integer>> sequences = DistinctSequences.of(design);
    Map<String, List<String>> members = new TreeMap<>();
    for (int k = 0; k < clusters.size(); k++) {
      members
          .computeIfAbsent(strata == null ? "" : strata.get(k), key -> new ArrayList<>())
          .add(clusters.get(k));
    }
    UniformRandomProvider random = RandomStreams.of(seed);
    int[][] counts =
        counts(members.values().stream().mapToInt(List::size).toArray(), sequences, random);
    sequences.forEach(rows -> ListSampler.shuffle(random, rows));
    Map<String, Line> lines = new TreeMap<>();
    int s = 0;
    for (Map.Entry<String, List<String>> stratum : members.entrySet()) {
      List<String> names = stratum.getValue();
      Collections.sort(names);
      ListSampler.shuffle(random, names);
      int next = 0;
      for (int q = 0; q < sequences.size(); q++) {
        for (int k = 0; k < counts[s][q]; k++, next++) {
          int row = sequences.get(q).remove(sequences.get(q).size() - 1);
          lines.put(names.get(next), new Line(names.get(next), stratum.getKey(), q + 1, row));
        }
      }
      s++;
    }
    Table.Builder<Line> table =
        Table.from(clusters.stream().map(lines::get).toList()).text("cluster", Line::cluster);
    if (strata != null) {
      table.text("stratum", Line::stratum);
    }
    return table
        .integer("sequence", Line::sequence)
        .integer("row", line -> line.row + 1)
        .integer("first", line -> observed(design, line.row).min().orElseThrow())
        .number(
            "start",
            line -> design.start(line.row) > design.periods() ? Double.NaN : design.start(line.row))
        .integer("last", line -> observed(design, line.row).max().orElseThrow())
        .number("seed", line -> (double) seed)
        .build();
  }

  /** Warns of strata that cannot balance the allocation. They are null if there are none. */
  public static List<Note> notes(@Nullable List<String> strata) {
    if (strata == null) {
      return List.of();
    }
    Map<String, Integer> sizes = new HashMap<>();
    strata.forEach(stratum -> sizes.merge(stratum, 1, Integer::sum));
    int alone = Collections.frequency(sizes.values(), 1);
    String text;
    if (sizes.size() == 1) {
      text = "All the clusters are in one stratum, so nothing is stratified. Check 'strata'.";
    } else if (2 * alone > strata.size()) {
      text =
          (alone == strata.size()
                  ? "Every cluster has a stratum of its own, so nothing is stratified."
                  : alone
                      + " of the "
                      + strata.size()
                      + " clusters have a stratum of their own, and are not stratified.")
              + " Use a few strata of several clusters each, such as the clusters above and below the median.";
    } else {
      return List.of();
    }
    return List.of(Note.warn("not_stratified", Subject.DESIGN, text));
  }

  private static IntStream observed(Design design, int row) {
    return IntStream.rangeClosed(1, design.periods()).filter(j -> design.observed(row, j));
  }

  /** Each sequence feeds a chain for each stratum, whose links carry the running totals. */
  private static int[][] counts(
      int[] strata, List<List<Integer>> sequences, UniformRandomProvider random) {
    int count = sequences.size();
    if ((long) count * strata.length > MOST_PAIRS) {
      throw new InputException(
          "There are "
              + strata.length
              + " strata and "
              + count
              + " sequences, and their product is limited to "
              + MOST_PAIRS
              + ". Merge some strata.");
    }
    ControlledRounding flow =
        new ControlledRounding(count * (strata.length + 1), Arrays.stream(strata).sum());
    int[][] edges = new int[strata.length][count];
    for (int s = 0; s < strata.length; s++) {
      long total = 0;
      for (int q = 0; q < count; q++) {
        int node = (s + 1) * count + q;
        long share = (long) strata[s] * sequences.get(q).size();
        edges[s][q] = flow.add(q, node, share);
        total += share;
        if (q + 1 < count) {
          flow.add(node, node + 1, total);
        }
      }
    }
    flow.round(random);
    return Arrays.stream(edges)
        .map(row -> Arrays.stream(row).map(flow::whole).toArray())
        .toArray(int[][]::new);
  }

  private static void check(Design design, List<String> clusters, @Nullable List<String> strata) {
    if (clusters.size() != design.clusters()) {
      throw new InputException(
          "The design has "
              + design.clusters()
              + " clusters, and there are "
              + clusters.size()
              + " names. Give one name for each.");
    }
    if (strata != null && strata.size() != clusters.size()) {
      throw new InputException(
          "'strata' has "
              + strata.size()
              + " values for "
              + clusters.size()
              + " clusters. Give each cluster's stratum.");
    }
    Set<String> seen = new HashSet<>();
    for (int k = 0; k < clusters.size(); k++) {
      if (clusters.get(k).isBlank() || (strata != null && strata.get(k).isBlank())) {
        throw new InputException(
            "Cluster " + (k + 1) + " has a blank name or stratum. Fill it in.");
      }
      if (!seen.add(clusters.get(k))) {
        throw new InputException(
            "The name '" + clusters.get(k) + "' is given twice. Give each cluster its own.");
      }
    }
  }
}
