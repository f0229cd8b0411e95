package org.ctwedge.results;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdjustedPValuesTest {
  /** The values are those of R's p.adjust, with n = 5. */
  @Test
  void anOutcomeWithoutATestStillCounts() {
    double[] p = {0.04, Double.NaN, 0.01, 0.012, 0.5};
    assertArrayEquals(
        new double[] {0.12, Double.NaN, 0.05, 0.05, 1}, AdjustedPValues.holm(p), 1e-12);
    assertArrayEquals(
        new double[] {0.2, Double.NaN, 0.05, 0.06, 1}, AdjustedPValues.bonferroni(p), 1e-12);
  }

  @Test
  void theStepDownDropsEachRejectedOutcome() {
    double[][] statistics = {{2, 2.5, 0, 0, 0}, {3, 0, 3.5, 2.9, 0}, {1, 0, 0, 1.5, Double.NaN}};
    assertArrayEquals(new double[] {0.6, 0.6, 0.6}, AdjustedPValues.romanoWolf(statistics), 1e-12);
    statistics[2][4] = 0;
    statistics[1][2] = 0;
    assertArrayEquals(new double[] {0.4, 0.2, 0.4}, AdjustedPValues.romanoWolf(statistics), 1e-12);
  }

  /** Under the null hypothesis any allocation is as likely to be the real one. */
  @Test
  void theFamilywiseErrorRateIsExact() {
    Random random = new Random(1);
    double[][] statistics = new double[4][100];
    for (int k = 0; k < 100; k++) {
      double shared = random.nextGaussian();
      for (double[] own : statistics) {
        own[k] = Math.abs(shared + random.nextGaussian());
      }
    }
    int rejected = 0;
    for (int real = 0; real < 100; real++) {
      int first = real;
      double[][] rotated =
          Arrays.stream(statistics)
              .map(
                  own -> IntStream.range(0, 100).mapToDouble(k -> own[(k + first) % 100]).toArray())
              .toArray(double[][]::new);
      rejected +=
          Arrays.stream(AdjustedPValues.romanoWolf(rotated)).anyMatch(p -> p <= 0.05) ? 1 : 0;
    }
    assertEquals(5, rejected);
  }
}
