package org.ctwedge.diagnostic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.model.Model;
import org.ctwedge.table.Table;

/**
 * The points of four residual plots that suit a fit's family. Each residual is standardised.
 *
 * <ol>
 *   <li>Against the mean that the fixed effects give. Rows with few events are pooled in groups of
 *       like means.
 *   <li>Against normal quantiles: people for a continuous outcome, randomised quantile residuals
 *       (Dunn and Smyth) for counts in a mixed model, and otherwise cluster-periods.
 *   <li>Cluster-periods against the time from the switch, which shows an effect that is not
 *       constant.
 *   <li>Against the position within the period, which shows a trend there. Without times,
 *       cluster-periods against the period.
 * </ol>
 */
public final class ResidualChecks {
  private static final int MOST_POINTS = 2000;
  private static final double NEARLY_POISSON = 1e7;
  private static final int TAIL = 20;
  private static final int TENTHS = 10;
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  private record Point(
      String panel, boolean quantiles, double x, double residual, boolean treated) {}

  private final Model model;
  private final double theta;
  private final Rows rows;
  private final List<ClusterPeriodRows> parts;
  private final ObservedMinusFitted departures;
  private final boolean[] treated;
  private final int[] period;
  private final List<Point> points = new ArrayList<>();

  private ResidualChecks(FittedModel fit) {
    fit.optimum().successful();
    model = fit.model();
    theta = fit.family().theta();
    rows = fit.rows();
    parts = ClusterPeriodRows.of(rows);
    departures = new ObservedMinusFitted(fit);
    treated = new boolean[rows.size()];
    period = new int[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(treated, rows.spellRow()[s], rows.spellRow()[s + 1], rows.treated()[s]);
      Arrays.fill(period, rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s]);
    }
  }

  /**
   * The columns are panel, quantiles (whether x is a normal quantile), x, residual and trt. Of many
   * people, a panel has the most extreme and an even sample of the rest.
   */
  public static Table of(Fit fit) {
    ResidualChecks checks = new ResidualChecks(FittedModel.of(fit));
    checks.againstFitted();
    checks.againstQuantiles();
    checks.againstTime();
    return Table.from(
            checks.points.stream().filter(point -> Double.isFinite(point.residual)).toList())
        .text("panel", Point::panel)
        .flag("quantiles", Point::quantiles)
        .number("x", Point::x)
        .number("residual", Point::residual)
        .integer("trt", point -> point.treated ? 1 : 0)
        .build();
  }

  private double ofRow(int row) {
    return departures.ofPeople(new int[] {row}, treated[row]);
  }

  private void againstFitted() {
    // Predicted random effects are shrunk, so residuals would rise with means that held them.
    double[] fitted = departures.marginal;
    double information =
        all()
            .mapToDouble(
                row ->
                    rows.weight(row)
                        * (model.family().counts() ? fitted[row] : departures.variance(row)))
            .sum();
    if (model.family().continuous()
        || (information > 3.0 * rows.size() && !model.family().ordered())) {
      String panel =
          (rows.count() == null && model.family().continuous() ? "People" : "Rows")
              + ", by fitted mean";
      points.addAll(
          thinned(
              sorted(
                  all()
                      .mapToObj(
                          row -> new Point(panel, false, fitted[row], ofRow(row), treated[row]))
                      .toList())));
      return;
    }
    if (rows.covariates().isEmpty()) {
      // Groups would be the periods and conditions, whose means the model has matched.
      for (ClusterPeriodRows part : parts) {
        double at = part.sum(row -> fitted[row]) / part.rows().length;
        points.add(
            new Point(
                "Cluster-periods, by fitted mean",
                false,
                at,
                departures.ofCell(part),
                part.treated()));
      }
      return;
    }
    // Groups of about ten events' worth, for which the normal band holds.
    int groups = (int) Math.max(4, Math.min(40, information / 10));
    int[] order =
        all()
            .boxed()
            .sorted(Comparator.comparingDouble(row -> fitted[row]))
            .mapToInt(row -> row)
            .toArray();
    int[] group = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      group[order[k]] = (int) ((long) k * groups / order.length);
    }
    // Rows with one mean may stand in any order, even that of their outcomes, so they stay
    // together.
    for (int k = 1; k < order.length; k++) {
      group[order[k]] =
          fitted[order[k]] == fitted[order[k - 1]] ? group[order[k - 1]] : group[order[k]];
    }
    pooled("Groups, by fitted mean", groups, row -> group[row], row -> fitted[row]);
  }

  private void pooled(String panel, int groups, IntUnaryOperator group, IntToDoubleFunction x) {
    for (int k = 0; k < 2 * groups; k++) {
      boolean side = k >= groups;
      int own = k % groups;
      int[] set =
          all().filter(row -> treated[row] == side && group.applyAsInt(row) == own).toArray();
      double at = Arrays.stream(set).mapToDouble(x).average().orElse(Double.NaN);
      points.add(new Point(panel, false, at, departures.ofPeople(set, side), side));
    }
  }

  private void againstQuantiles() {
    // A row that is most of its cell has been pulled near by the cell's own predicted effect.
    boolean single =
        rows.count() == null
            && (rows.size() > 3 * parts.size() || !model.correlation().hasProcess());
    boolean people = single && model.family().continuous();
    boolean counts = single && model.family().counts() && model.conditional();
    String panel =
        (people ? "People" : counts ? "Counts" : "Cluster-periods") + ", by normal quantile";
    UniformRandomProvider random = RandomStreams.of(1);
    List<Point> order =
        sorted(
            people || counts
                ? all()
                    .mapToObj(
                        row ->
                            new Point(
                                panel,
                                true,
                                0,
                                counts ? quantile(row, random.nextDouble()) : ofRow(row),
                                treated[row]))
                    .toList()
                : parts.stream()
                    .map(part -> new Point(panel, true, 0, departures.ofCell(part), part.treated()))
                    .toList());
    List<Point> placed = new ArrayList<>();
    for (Point point : order) {
      double x = NORMAL.inverseCumulativeProbability((placed.size() + 0.5) / order.size());
      placed.add(new Point(panel, true, x, point.residual, point.treated));
    }
    points.addAll(thinned(placed));
  }

  /** The normal quantile of a random point within the count's step of its distribution function. */
  private double quantile(int row, double u) {
    double y = rows.outcomes()[row];
    double mean = departures.fitted[row];
    if (!(mean > 0)) {
      return Double.NaN;
    }
    double below = y == 0 ? 0 : upTo(y - 1, mean);
    double share = below + u * (upTo(y, mean) - below);
    return NORMAL.inverseCumulativeProbability(Math.max(1e-15, Math.min(1 - 1e-15, share)));
  }

  /** The distribution function of a Poisson or negative binomial count. */
  private double upTo(double count, double mean) {
    return theta < NEARLY_POISSON
        ? Beta.regularizedBeta(theta / (theta + mean), theta, count + 1)
        : Gamma.regularizedGammaQ(count + 1, mean);
  }

  private void againstTime() {
    for (ClusterPeriodRows part : parts) {
      int start = rows.start()[part.cluster()];
      if (start != Rows.NEVER) {
        points.add(
            new Point(
                "Cluster-periods, by time from switch",
                false,
                part.period() - start,
                departures.ofCell(part),
                part.treated()));
      }
    }
    double[] time = rows.time();
    if (time != null) {
      pooled(
          "Groups, by position in the period",
          TENTHS,
          row -> Regressors.bin(time[row], period[row], TENTHS),
          row -> time[row] - period[row] + 1);
      return;
    }
    for (ClusterPeriodRows part : parts) {
      points.add(
          new Point(
              "Cluster-periods, by period",
              false,
              part.period(),
              departures.ofCell(part),
              part.treated()));
    }
  }

  private IntStream all() {
    return IntStream.range(0, rows.size());
  }

  private static List<Point> sorted(List<Point> points) {
    return points.stream()
        .filter(point -> Double.isFinite(point.residual))
        .sorted(Comparator.comparingDouble(Point::residual))
        .toList();
  }

  private static List<Point> thinned(List<Point> sorted) {
    int step = (sorted.size() + MOST_POINTS - 1) / MOST_POINTS;
    return IntStream.range(0, sorted.size())
        .filter(k -> k < TAIL || k >= sorted.size() - TAIL || k % step == 0)
        .mapToObj(sorted::get)
        .toList();
  }
}
