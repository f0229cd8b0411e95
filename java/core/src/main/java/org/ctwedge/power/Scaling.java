package org.ctwedge.power;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.ctwedge.InputException;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueEffects;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.power.internal.calculation.DesignRows;
import org.ctwedge.power.internal.calculation.TrialCounts;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;
import org.jspecify.annotations.Nullable;

/** Makes a scenario larger or smaller while keeping its proportions. */
public final class Scaling {
  /** A standard design has fewer sequences than this. */
  private static final int MOST_SPREAD = 250;

  private Scaling() {}

  private static int[][] sizesBeforeCv(Scenario scenario) {
    Sizes sizes = scenario.sizes();
    Scenario plain =
        sizes == null || sizes.cv() == 0
            ? scenario
            : scenario.with(scenario.design(), sizes.withCv(0));
    return DataGeneratingModel.of(plain.truth()).size();
  }

  /** A cluster's subgroup where the scenario names each cluster's, and otherwise 0. */
  private static int statedSubgroup(Scenario scenario, int cluster) {
    Subgroups groups = scenario.subgroups();
    return groups == null || groups.members().isEmpty() ? 0 : groups.members().get(cluster);
  }

  /** Clusters that are alike in sequence, sizes and stated subgroup. */
  private static List<List<Integer>> groups(Scenario scenario) {
    double[][] rows = scenario.design().toMatrix();
    int[][] size = sizesBeforeCv(scenario);
    return TrialCounts.grouped(
        rows.length,
        i -> Arrays.toString(rows[i]) + Arrays.toString(size[i]) + statedSubgroup(scenario, i));
  }

  /** The fewest clusters that keep the proportions exactly. */
  public static int unit(Scenario scenario) {
    return scenario.design().clusters()
        / groups(scenario).stream().mapToInt(List::size).reduce(0, ArithmeticUtils::gcd);
  }

  /** A multiple of {@link #unit} keeps the proportions; any other number is {@link #spread}. */
  public static Scenario toClusters(Scenario scenario, int clusters) {
    int unit = unit(scenario);
    if (clusters < 1 || clusters % unit != 0 || clusters > Design.MOST_CLUSTERS) {
      return spread(scenario, clusters);
    }
    int before = scenario.design().clusters();
    List<Integer> source = new ArrayList<>();
    if (scenario.arrivals().real() != null && unit == before) {
      // Real clusters are dealt out in order, so whole copies keep each with its sequence.
      IntStream.range(0, clusters).forEach(i -> source.add(i % before));
    } else {
      for (List<Integer> group : groups(scenario)) {
        source.addAll(Collections.nCopies(group.size() * clusters / before, group.get(0)));
      }
    }
    return DesignRows.select(scenario, source);
  }

  /**
   * Any number of clusters. Sequences that were as equal as they could be stay so, as in a standard
   * design, and others keep their proportions as nearly as they can.
   */
  public static Scenario spread(Scenario scenario, int clusters) {
    List<List<Integer>> sequences = TrialCounts.sequences(scenario.design());
    if (clusters < sequences.size() || clusters > Design.MOST_CLUSTERS) {
      throw new InputException(
          "'clusters' is "
              + clusters
              + ". Give from "
              + sequences.size()
              + ", one for each sequence, to "
              + Design.MOST_CLUSTERS
              + ".");
    }
    int[] before = sequences.stream().mapToInt(List::size).toArray();
    int[] counts = new int[before.length];
    Arrays.fill(counts, 1);
    if (even(scenario.design()) && before.length < MOST_SPREAD) {
      counts = Design.spread(clusters, before.length);
    }
    // Sainte-Laguë's rule never takes a cluster from a sequence as the total grows.
    for (int given = Arrays.stream(counts).sum(); given < clusters; given++) {
      int next = 0;
      for (int q = 1; q < counts.length; q++) {
        next = before[q] / (counts[q] + 0.5) > before[next] / (counts[next] + 0.5) ? q : next;
      }
      counts[next]++;
    }
    return dealt(scenario, sequences, counts);
  }

  private static boolean even(Design design) {
    int[] counts = TrialCounts.sequences(design).stream().mapToInt(List::size).sorted().toArray();
    return counts[counts.length - 1] - counts[0] <= 1;
  }

  /** The same number of clusters in every sequence. */
  static Scenario toEqualSequences(Scenario scenario, int each) {
    List<List<Integer>> sequences = TrialCounts.sequences(scenario.design());
    int[] counts = new int[sequences.size()];
    Arrays.fill(counts, each);
    return dealt(scenario, sequences, counts);
  }

  /**
   * Each sequence's clusters are copied whole as often as they fit. The rest are taken at even
   * quantiles of subgroup and size, so that they are typical and the order of rows plays no part.
   */
  private static Scenario dealt(Scenario scenario, List<List<Integer>> sequences, int[] counts) {
    int[][] size = sizesBeforeCv(scenario);
    Comparator<Integer> order =
        Comparator.<Integer>comparingInt(i -> statedSubgroup(scenario, i))
            .thenComparingLong(i -> Arrays.stream(size[i]).asLongStream().sum())
            .thenComparing(i -> size[i], Arrays::compare);
    List<Integer> source = new ArrayList<>();
    for (int q = 0; q < counts.length; q++) {
      List<Integer> own = sequences.get(q).stream().sorted(order).toList();
      Collections.nCopies(counts[q] / own.size(), sequences.get(q)).forEach(source::addAll);
      int rest = counts[q] % own.size();
      for (int k = 0; k < rest; k++) {
        source.add(own.get((2 * k + 1) * own.size() / (2 * rest)));
      }
    }
    boolean same = source.size() == scenario.design().clusters();
    return same && source.stream().distinct().count() == source.size()
        ? scenario
        : DesignRows.select(scenario, source);
  }

  /**
   * The largest of the scenario's sizes becomes this one, and the others keep their proportion to
   * it. A season or a coefficient of variation then spreads the cells about them.
   */
  public static Scenario toSize(Scenario scenario, int size) {
    Sizes sizes = scenario.sizes();
    if (sizes == null) {
      throw new InputException(
          "The sizes come from 'times', and cannot change. Give 'size' to resample the times.");
    }
    if (size < 1) {
      throw new InputException("'size' is " + size + ". Give a whole number from 1.");
    }
    return scenario.with(scenario.design(), sizes.scaledTo(size));
  }

  /** The mean of the effects gets this value, and they keep their shape if they have one. */
  public static Scenario toEffect(Scenario scenario, double mean) {
    double[] effects = scenario.effects().stream().mapToDouble(Double::doubleValue).toArray();
    double before = Arrays.stream(effects).average().orElse(0);
    boolean flat = Arrays.stream(effects).allMatch(value -> value == effects[0]);
    if (!flat && Math.abs(before) < 1e-12 * Arrays.stream(effects).map(Math::abs).sum()) {
      throw new InputException(
          "The values of 'effect' average to 0, so they cannot be scaled. Give another shape.");
    }
    return scenario.withEffect(
        scenario.effect(),
        Arrays.stream(effects).map(value -> flat ? mean : value * mean / before).toArray());
  }

  /** A subgroup's effect becomes the first's and this much. Without a name it is the last. */
  public static Scenario toDifference(Scenario scenario, @Nullable String term, double difference) {
    Subgroups groups = scenario.subgroups();
    if (groups == null) {
      throw new InputException("A 'difference' is between subgroups. Give the scenario some.");
    }
    List<Double> effects = new ArrayList<>(groups.effects());
    effects.set(subgroup(groups, term), effects.get(0) + difference);
    return scenario.withSubgroups(groups.withEffects(effects));
  }

  /** The later subgroup that a term is about, or else the last. */
  static int subgroup(Subgroups groups, @Nullable String term) {
    int named = term == null ? -1 : groups.names().indexOf(term.substring(term.indexOf(':') + 1));
    return named > 0 ? named : groups.names().size() - 1;
  }

  /** The risk or rate that a term's effect makes of the baseline; NaN for a difference. */
  static double treated(Scenario scenario, String term) {

    Effect kind =
        term.startsWith("exposure")
            ? Effect.EXPOSURE
            : term.startsWith("calendar") ? Effect.CALENDAR : Effect.CONSTANT;
    // A linear model's estimands are the effects as the scenario states them.
    Scenario stated =
        scenario.toBuilder()
            .variation(Variation.of(Correlation.EXCH, 0, 1))
            .endpoint(Endpoint.CONTINUOUS)
            .trend(TrueTrend.NONE)
            .build();
    double effect =
        TrueEffects.of(
                DataGeneratingModel.of(stated.truth()), Model.of(Correlation.EXCH).with(kind))
            .getOrDefault(term.replaceFirst("^average", "effect"), Double.NaN);
    return term.startsWith("difference") ? Double.NaN : scenario.endpoint().meanAfter(effect);
  }
}
