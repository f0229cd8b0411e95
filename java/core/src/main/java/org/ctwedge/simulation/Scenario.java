package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.model.Effect;
import org.jspecify.annotations.Nullable;

/**
 * The truth about a trial that is yet to be run. Simulation and power both start here.
 *
 * @param sizes null only if real times give them
 * @param effects one value, one for each exposure time, or one for each period with anyone treated
 * @param ownTrend the user's trend, if there is no named one
 */
public record Scenario(
    Design design,
    @Nullable Sizes sizes,
    Variation variation,
    Effect effect,
    List<Double> effects,
    TrueTrend trend,
    @Nullable Curve ownTrend,
    Arrivals arrivals) {

  public Scenario {
    effects = List.copyOf(effects);
    RealTimes real = arrivals.real();
    if (sizes != null) {
      sizes.check(design);
    } else if (real == null) {
      throw new InputException("'size' is missing. Give the people in each cluster-period.");
    } else if (real.periods() != design.periods()) {
      throw new InputException(
          "'times' covers "
              + real.periods()
              + " periods and the design "
              + design.periods()
              + ". Make them agree, or give 'size' to resample the times.");
    }
    if (effect == Effect.EXPOSURE && !design.stepped()) {
      throw new InputException(
          "'effect' cannot depend on exposure time, since a cluster returns to control.");
    }
    int needed = slots(design, effect).length;
    if (effects.size() != needed || !effects.stream().allMatch(Double::isFinite)) {
      throw new InputException(
          "'effect' has "
              + effects.size()
              + " values. An effect of the type '"
              + effect
              + "' needs "
              + needed
              + " finite ones in this design"
              + (effect == Effect.CONSTANT
                  ? "."
                  : ", for " + effect + " times " + Arrays.toString(slots(design, effect)) + "."));
    }
    if (ownTrend != null) {
      ownTrend.requireCovers("trend", design.periods());
      if (trend != TrueTrend.NONE) {
        throw new InputException("'trend' is given twice. Give a name or points, not both.");
      }
    }
    Curve season = arrivals.season();
    if (season != null) {
      season.requireCovers("season", design.periods());
      if (!(season.integral(design.periods()) > season.integral(0))) {
        throw new InputException(
            "'season' is 0 throughout the trial. Give a positive rate somewhere.");
      }
    }
  }

  /** No effect, no trend and uniform recruitment. */
  public static Scenario of(Design design, Sizes sizes, Variation variation) {
    return new Scenario(
        design,
        sizes,
        variation,
        Effect.CONSTANT,
        List.of(0.0),
        TrueTrend.NONE,
        null,
        Arrivals.UNIFORM);
  }

  public Scenario withEffect(Effect kind, double... values) {
    return new Scenario(
        design,
        sizes,
        variation,
        kind,
        Arrays.stream(values).boxed().toList(),
        trend,
        ownTrend,
        arrivals);
  }

  public Scenario with(TrueTrend value) {
    return new Scenario(design, sizes, variation, effect, effects, value, null, arrivals);
  }

  public Scenario with(Arrivals value) {
    return new Scenario(design, sizes, variation, effect, effects, trend, ownTrend, value);
  }

  public Scenario with(Design newDesign, @Nullable Sizes newSizes) {
    return new Scenario(newDesign, newSizes, variation, effect, effects, trend, ownTrend, arrivals);
  }

  /** The exposure times or calendar periods that have an effect of their own. */
  public static int[] slots(Design design, Effect effect) {
    IntStream periods = IntStream.rangeClosed(1, design.periods());
    return switch (effect) {
      case CONSTANT -> new int[] {1};
      case CALENDAR ->
          periods
              .filter(
                  j -> IntStream.range(0, design.clusters()).anyMatch(i -> design.treated(i, j)))
              .toArray();
      case EXPOSURE ->
          IntStream.rangeClosed(
                  1,
                  periods
                      .flatMap(
                          j ->
                              IntStream.range(0, design.clusters()).map(i -> design.exposure(i, j)))
                      .max()
                      .orElse(0))
              .toArray();
    };
  }

  /** The people in a cluster-period. */
  public int size(int cluster, int period) {
    RealTimes real = arrivals.real();
    Curve season = arrivals.season();
    if (!design.observed(cluster, period)) {
      return 0;
    }
    if (sizes == null) {
      return real == null ? 0 : real.positions(cluster, period).length;
    }
    int size = sizes.at(design, cluster, period);
    if (season == null) {
      return size;
    }
    double mean = (season.integral(design.periods()) - season.integral(0)) / design.periods();
    return (int) Math.round(size * (season.integral(period) - season.integral(period - 1)) / mean);
  }

  public long people() {
    long people = 0;
    for (int i = 0; i < design.clusters(); i++) {
      for (int j = 1; j <= design.periods(); j++) {
        people += size(i, j);
      }
    }
    return people;
  }

  /** The true effect in each cluster-period, by cluster and then by period from 0. */
  public double[][] effectByCell() {
    int[] slots = slots(design, effect);
    double[][] values = new double[design.clusters()][design.periods()];
    for (int i = 0; i < values.length; i++) {
      for (int j = 1; j <= design.periods(); j++) {
        int slot =
            effect == Effect.CONSTANT ? 1 : effect == Effect.CALENDAR ? j : design.exposure(i, j);
        values[i][j - 1] = design.treated(i, j) ? effects.get(Arrays.binarySearch(slots, slot)) : 0;
      }
    }
    return values;
  }

  /** Not public API: adds the mean under control to some rows of one period. */
  public void addTrend(double[] time, int from, int to, int period, double[] y) {
    trend.add(time, from, to, period, design.periods(), y);
    for (int row = from; ownTrend != null && row < to; row++) {
      y[row] += ownTrend.at(time[row]);
    }
  }
}
