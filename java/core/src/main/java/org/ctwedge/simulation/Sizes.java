package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.ctwedge.InputException;

/** The people in each cluster-period: by exposure time, or cell by cell. */
public final class Sizes {
  private final int[][] values;
  private final boolean matrix;

  private Sizes(int[][] values, boolean matrix) {
    this.values = Arrays.stream(values).map(int[]::clone).toArray(int[][]::new);
    this.matrix = matrix;
    if (Arrays.stream(values).flatMapToInt(Arrays::stream).anyMatch(size -> size < 0)
        || largest() == 0) {
      throw new InputException("'size' must be whole numbers of 0 or more, and not all 0.");
    }
  }

  /** The size under control, then at exposure times 1, 2 and so on. The last value repeats. */
  public static Sizes of(int... sizes) {
    return new Sizes(new int[][] {sizes}, false);
  }

  /** A row for each cluster and a column for each period. */
  public static Sizes ofMatrix(int[][] sizes) {
    return new Sizes(sizes, true);
  }

  void check(Design design) {
    if (matrix
        && (values.length != design.clusters()
            || Arrays.stream(values).anyMatch(row -> row.length != design.periods()))) {
      throw new InputException(
          "'size' as a matrix must have the design's "
              + design.clusters()
              + " rows and "
              + design.periods()
              + " columns.");
    }
    if (!matrix
        && (values[0].length > design.periods() + 1
            || (values[0].length > 2 && !design.stepped()))) {
      throw new InputException(
          "'size' has "
              + values[0].length
              + " values, more than the design has exposure times. Give"
              + " the size under control and then by exposure time, or a matrix.");
    }
  }

  int at(Design design, int cluster, int period) {
    return matrix
        ? values[cluster][period - 1]
        : values[0][Math.min(values[0].length - 1, design.exposure(cluster, period))];
  }

  public boolean isMatrix() {
    return matrix;
  }

  public int largest() {
    return Arrays.stream(values).flatMapToInt(Arrays::stream).max().orElse(0);
  }

  /** In the same proportions, with a new largest size. No cell that had people is emptied. */
  public Sizes scaledTo(int largest) {
    double factor = (double) largest / largest();
    IntUnaryOperator scale = size -> size == 0 ? 0 : (int) Math.max(1, Math.round(size * factor));
    return new Sizes(
        Arrays.stream(values)
            .map(row -> Arrays.stream(row).map(scale).toArray())
            .toArray(int[][]::new),
        matrix);
  }

  /** The matrix, or the sizes by exposure time as its one row. */
  public int[][] toArray() {
    return Arrays.stream(values).map(int[]::clone).toArray(int[][]::new);
  }
}
