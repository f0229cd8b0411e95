package org.ctwedge.internal.allocation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.support.RandomStreams;

/**
 * The allocations that a randomisation test looks at: every distinct one if there are few enough,
 * and otherwise the real one followed by random draws. Each gives, for every cluster, the cluster
 * whose sequence it takes.
 */
public final class ReassignedAllocations {
  private static final long MOST_ENTRIES = 50_000_000;

  /** With fewer, the least p-value is above 0.05. */
  private static final int FEWEST_FOR_A_TEST = 20;

  private final int[] observed;
  private final int[][] strata;
  private final int count;
  private final boolean exact;
  private final short[] donors;

  public ReassignedAllocations(AllocatedSequences sequences, int most, long seed) {
    observed = sequences.labels();
    int[] stratum = sequences.strata();
    strata =
        Arrays.stream(stratum)
            .distinct()
            .mapToObj(
                h -> IntStream.range(0, stratum.length).filter(i -> stratum[i] == h).toArray())
            .toArray(int[][]::new);
    double distinct = countDistinct();
    if (distinct < 2) {
      throw new InputException(
          "Sequences cannot be exchanged: within each stratum, all clusters have the same one. Check"
              + " the strata and the treatment column.");
    }
    exact = distinct <= most + 1.0;
    count = exact ? (int) Math.round(distinct) : most + 1;
    if ((long) count * observed.length > MOST_ENTRIES) {
      throw new InputException(
          "reassignments is "
              + most
              + ". With "
              + observed.length
              + " clusters, use fewer than "
              + MOST_ENTRIES / observed.length
              + ".");
    }
    donors = new short[count * observed.length];
    int[][] current =
        Arrays.stream(strata)
            .map(members -> Arrays.stream(members).map(i -> observed[i]).toArray())
            .toArray(int[][]::new);
    UniformRandomProvider random = RandomStreams.of(seed);
    for (int k = 0; k < count; k++) {
      boolean carry = true;
      for (int h = 0; h < strata.length; h++) {
        for (int m = 0; m < strata[h].length; m++) {
          donors[k * observed.length + strata[h][m]] = (short) current[h][m];
        }
        if (!exact) {
          PermutationSampler.shuffle(random, current[h]);
        } else if (carry) {
          advance(current[h]);
          carry = isObserved(h, current[h]);
        }
      }
    }
  }

  private boolean isObserved(int stratum, int[] labels) {
    return IntStream.range(0, labels.length)
        .allMatch(m -> labels[m] == observed[strata[stratum][m]]);
  }

  private double countDistinct() {
    double product = 1;
    int[] seen = new int[observed.length];
    for (int[] members : strata) {
      for (int m = 0; m < members.length; m++) {
        seen[observed[members[m]]]++;
        product = product * (m + 1) / seen[observed[members[m]]];
      }
    }
    return product;
  }

  /** The next arrangement in dictionary order; after the last comes the first. */
  private static void advance(int[] labels) {
    int pivot = labels.length - 2;
    while (pivot >= 0 && labels[pivot] >= labels[pivot + 1]) {
      pivot--;
    }
    if (pivot >= 0) {
      int larger = labels.length - 1;
      while (labels[larger] <= labels[pivot]) {
        larger--;
      }
      int held = labels[pivot];
      labels[pivot] = labels[larger];
      labels[larger] = held;
    }
    Arrays.sort(labels, pivot + 1, labels.length);
  }

  /** How many there are. The first is the real one. */
  public int count() {
    return count;
  }

  public boolean exact() {
    return exact;
  }

  /** Warns if they are too few for a test at the usual level. */
  public List<Note> notes() {
    return count < FEWEST_FOR_A_TEST
        ? List.of(
            Note.warn(
                    "few_allocations",
                    Note.Subject.INFERENCE,
                    "With " + count + " allocations, no p-value can fall below 0.05.")
                .forReader())
        : List.of();
  }

  public int donor(int allocation, int cluster) {
    return donors[allocation * observed.length + cluster];
  }

  public int[] get(int allocation) {
    int[] donor = new int[observed.length];
    Arrays.setAll(donor, i -> donor(allocation, i));
    return donor;
  }
}
