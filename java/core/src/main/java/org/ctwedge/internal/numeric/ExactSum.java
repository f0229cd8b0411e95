package org.ctwedge.internal.numeric;

import java.math.BigDecimal;
import java.util.Arrays;
import org.ctwedge.InputException;

/**
 * A sum with no rounding, held as a few doubles that do not overlap (Shewchuk, 1997). The order of
 * the terms cannot matter, so neither can threads, shards or restarts.
 */
public final class ExactSum {
  private double[] parts = new double[4];
  private int size;

  public void add(double term) {
    double carried = term;
    int kept = 0;
    for (int k = 0; k < size; k++) {
      double sum = carried + parts[k];
      double virtual = sum - carried;
      double error = (carried - (sum - virtual)) + (parts[k] - virtual);
      if (error != 0) {
        parts[kept++] = error;
      }
      carried = sum;
    }
    if (!Double.isFinite(carried)) {
      throw new InputException("The study's results overflow. Rescale 'sd' and 'effect'.");
    }
    parts = kept < parts.length ? parts : Arrays.copyOf(parts, 2 * kept);
    parts[kept] = carried;
    size = kept + 1;
  }

  /** Doubles whose exact sum is this sum. */
  public double[] parts() {
    return Arrays.copyOf(parts, size);
  }

  /** The sum, rounded once. */
  public double value() {
    return Arrays.stream(parts, 0, size)
        .mapToObj(BigDecimal::new)
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .stripTrailingZeros()
        .doubleValue();
  }
}
