package org.ctwedge.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.simulation.Design;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;

class AllocationTest {
  private static List<String> names(int count) {
    return IntStream.range(0, count).mapToObj(k -> "ward " + k).toList();
  }

  private static int[] column(Table table, String name) {
    return Arrays.stream(((Numbers) table.column(name)).toArray()).mapToInt(x -> (int) x).toArray();
  }

  @Test
  void fillsEachRowAndGivesEachStratumItsShare() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      int[] counts = random.ints(2 + random.nextInt(7), 1, 5).toArray();
      Design design = Design.ofSequences(counts, 0);
      int total = design.clusters();
      List<String> strata =
          random.ints(total, 0, 1 + random.nextInt(5)).mapToObj(s -> "s" + s).toList();
      Table table = Allocation.of(design, names(total), strata, round);
      int[] rows = column(table, "row");
      int[] sequences = column(table, "sequence");
      assertEquals(total, Arrays.stream(rows).distinct().count());
      for (int k = 0; k < total; k++) {
        assertEquals(design.start(rows[k] - 1), column(table, "start")[k]);
        assertEquals(design.start(rows[k] - 1) - 1, sequences[k]);
      }
      for (String stratum : strata) {
        double excessSoFar = 0;
        for (int q = 1; q <= counts.length; q++) {
          int sequence = q;
          long got =
              IntStream.range(0, total)
                  .filter(k -> strata.get(k).equals(stratum) && sequences[k] == sequence)
                  .count();
          double excess =
              got - counts[q - 1] * (double) Collections.frequency(strata, stratum) / total;
          excessSoFar += excess;
          assertTrue(Math.abs(excess) < 1 - 1e-9 && Math.abs(excessSoFar) < 1 - 1e-9);
        }
      }
    }
  }

  @Test
  void givesEveryClusterTheSameChances() {
    int[] counts = {3, 1, 2, 1};
    List<String> strata = List.of("a", "a", "a", "a", "b", "b", "c");
    int draws = 8000;
    int[][] seen = new int[7][4];
    for (int seed = 0; seed < draws; seed++) {
      int[] sequences =
          column(Allocation.of(Design.ofSequences(counts, 0), names(7), strata, seed), "sequence");
      IntStream.range(0, 7).forEach(k -> seen[k][sequences[k] - 1]++);
    }
    for (int[] own : seen) {
      for (int q = 0; q < 4; q++) {
        double chance = counts[q] / 7.0;
        assertEquals(chance, own[q] / (double) draws, 4 * Math.sqrt(chance * (1 - chance) / draws));
      }
    }
  }

  @Test
  void ignoresTheOrderOfTheNames() {
    List<String> reversed = new ArrayList<>(names(12));
    Collections.reverse(reversed);
    int[] rows = column(Allocation.of(Design.standard(12, 5), names(12), null, 9), "row");
    int[] again = column(Allocation.of(Design.standard(12, 5), reversed, null, 9), "row");
    IntStream.range(0, 12).forEach(k -> assertEquals(rows[k], again[11 - k]));
  }

  @Test
  void refusesNamesThatDoNotFit() {
    Design design = Design.standard(3, 4);
    for (List<String> names : List.of(names(4), List.of("a", "b", "a"), List.of("a", " ", "c"))) {
      assertThrows(InputException.class, () -> Allocation.of(design, names, null, 1));
    }
    assertThrows(InputException.class, () -> Allocation.of(design, names(3), List.of("x"), 1));
  }
}
