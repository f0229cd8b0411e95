package org.ctwedge.internal.rows;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowOrderTest {
  @Test
  void equalsTheStableSortOfTheJdk() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      int size = 1 + random.nextInt(400);
      int days = 1 + random.nextInt(trial % 2 == 0 ? 4 : 1000);
      int[] cluster = random.ints(size, 0, 3).toArray();
      int[] period = random.ints(size, -2, 5).toArray();
      double[] time = new double[size];
      byte[] treated = new byte[size];
      boolean timed = trial % 3 > 0;
      for (int row = 0; row < size; row++) {
        // Both ends of a period occur.
        time[row] = timed ? period[row] - random.nextInt(days + 1) / (double) days : 0;
        treated[row] = (byte) random.nextInt(2);
      }
      Comparator<Integer> order =
          Comparator.<Integer>comparingInt(row -> cluster[row])
              .thenComparingInt(row -> period[row])
              .thenComparingDouble(row -> time[row])
              .thenComparingInt(row -> treated[row]);
      int[] rows = IntStream.range(0, size).toArray();
      assertArrayEquals(
          IntStream.of(rows).boxed().sorted(order).mapToInt(row -> row).toArray(),
          new RowOrder(period, timed ? time : null, treated).sort(rows, cluster, new int[4]));
    }
  }
}
