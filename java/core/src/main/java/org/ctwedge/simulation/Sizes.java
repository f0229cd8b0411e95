package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleFunction;
import java.util.function.IntUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ctwedge.InputException;
import org.ctwedge.internal.truth.BalancedAssignment;

/** The people in each cluster-period: by exposure time, or cell by cell. */
public final class Sizes {
  /** One cluster that held everyone would give a CV of √I. This share of that can be solved for. */
  private static final double REACHABLE_CV = 0.9;

  private static final double WIDEST_LOG_SD = 50;

  private final int[][] values;
  private final boolean matrix;
  private final double cv;
  private final boolean meant;

  /** Each cluster's factor, kept for the last number of clusters that was asked about. */
  private final AtomicReference<double[]> factors = new AtomicReference<>(new double[0]);

  private Sizes(int[][] values, boolean matrix, double cv, boolean meant) {
    this.meant = meant;
    this.cv = cv;
    this.values = Arrays.stream(values).map(int[]::clone).toArray(int[][]::new);
    this.matrix = matrix;
    if (Arrays.stream(values).flatMapToInt(Arrays::stream).anyMatch(size -> size < 0)
        || largest() == 0) {
      throw new InputException("'size' must be whole numbers of 0 or more, and not all 0.");
    }
  }

  /** The size under control, then at exposure times 1, 2 and so on. The last value repeats. */
  public static Sizes of(int... sizes) {
    return new Sizes(new int[][] {sizes}, false, 0, false);
  }

  /** The same as {@link #of}, and known not to be meant by period or by cluster. */
  public static Sizes byExposure(int... sizes) {
    return new Sizes(new int[][] {sizes}, false, 0, true);
  }

  boolean meant() {
    return meant;
  }

  /** A row for each cluster and a column for each period. */
  public static Sizes ofMatrix(int[][] sizes) {
    return new Sizes(sizes, true, 0, true);
  }

  /**
   * Clusters that differ in size, about the same mean. Their sizes are quantiles of a lognormal
   * distribution that have exactly this coefficient of variation before rounding. They are the same
   * in every simulated trial, and large and small ones are spread evenly over the sequences.
   */
  public Sizes withCv(double value) {
    Variation.require(
        "size_cv", value, value >= 0 && Double.isFinite(value), "a number of 0 or more");
    Variation.require(
        "size_cv",
        value,
        value == 0 || Arrays.stream(values).allMatch(row -> Arrays.equals(row, values[0])),
        "it only if 'size' is the same for every cluster");
    return new Sizes(values, matrix, value, meant);
  }

  public double cv() {
    return cv;
  }

  void check(Design design) {
    double most = Math.floor(100 * REACHABLE_CV * Math.sqrt(design.clusters())) / 100;
    Variation.require(
        "size_cv",
        cv,
        cv == 0 || (cv <= most && design.clusters() > 1),
        "from 0 to "
            + (design.clusters() > 1 ? most : 0)
            + " for "
            + design.clusters()
            + " clusters, such as 0.5 for 50%");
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
              + " the size under control and then by exposure time, set 'size_by' to 'period' or 'cluster', or give a matrix.");
    }
  }

  int at(Design design, int cluster, int period) {
    return at(design, cluster, period, cv == 0 ? cluster : design.place(cluster));
  }

  /** These sizes if the factors for {@link #cv} go to the design's rows in their own order. */
  Sizes byRowOrder(Design design) {
    int[][] own = new int[design.clusters()][design.periods()];
    boolean same = true;
    for (int i = 0; i < own.length; i++) {
      for (int j = 1; j <= design.periods(); j++) {
        own[i][j - 1] = design.observed(i, j) ? at(design, i, j, i) : 0;
        same &= !design.observed(i, j) || own[i][j - 1] == at(design, i, j);
      }
    }
    return same ? this : ofMatrix(own);
  }

  private int at(Design design, int cluster, int period, int place) {
    int size =
        matrix
            ? values[cluster][period - 1]
            : values[0][Math.min(values[0].length - 1, design.exposure(cluster, period))];
    if (cv == 0 || size == 0) {
      return size;
    }
    return scaled(size, factor(design.clusters(), place));
  }

  private static int scaled(double size, double factor) {
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.round(size * factor)));
  }

  private double factor(int clusters, int place) {
    return factors.updateAndGet(old -> old.length == clusters ? old : factors(clusters))[place];
  }

  /** A cluster's size beside the others', whatever its sequence. */
  double relative(Design design, int cluster) {
    if (cv > 0) {
      return factor(design.clusters(), design.place(cluster));
    }
    return matrix ? Arrays.stream(values[cluster]).filter(size -> size > 0).average().orElse(1) : 1;
  }

  /** The sizes if each row of the design were given to another cluster. Empty cells stay empty. */
  Sizes reallocated(Design design, int[] clusterOfRow) {
    Sizes even = withCv(0);
    int[][] moved = new int[design.clusters()][design.periods()];
    for (int i = 0; i < moved.length; i++) {
      int other = clusterOfRow[i];
      for (int j = 0; j < moved[i].length; j++) {
        int own = even.at(design, i, j + 1);
        if (own > 0 && cv > 0) {
          moved[i][j] = scaled(own, factor(design.clusters(), design.place(other)));
        } else if (own > 0) {
          moved[i][j] =
              values[other][j] > 0 ? values[other][j] : scaled(1, relative(design, other));
        }
      }
    }
    return ofMatrix(moved);
  }

  private double[] factors(int clusters) {
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    double[] z =
        Arrays.stream(BalancedAssignment.ranks(clusters))
            .mapToDouble(rank -> normal.inverseCumulativeProbability((rank + 0.5) / clusters))
            .toArray();
    DoubleFunction<double[]> at =
        spread ->
            MathArrays.normalizeArray(
                Arrays.stream(z).map(x -> Math.exp(spread * x)).toArray(), clusters);
    return at.apply(
        new BrentSolver(1e-10)
            .solve(
                200,
                spread -> Math.sqrt(StatUtils.variance(at.apply(spread))) - cv,
                0,
                WIDEST_LOG_SD));
  }

  public boolean isMatrix() {
    return matrix;
  }

  /** Before any coefficient of variation is applied. */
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
        matrix,
        cv,
        meant);
  }

  /** The matrix, or the sizes by exposure time as its one row. */
  public int[][] toArray() {
    return Arrays.stream(values).map(int[]::clone).toArray(int[][]::new);
  }
}
