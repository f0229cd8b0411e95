package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.model.Effect;
import org.jspecify.annotations.Nullable;

/**
 * The truth about a trial that is yet to be run. Simulation and power both start here.
 *
 * @param sizes null only if real times give them
 * @param effects one value, one for each exposure time, or one for each period with anyone treated
 * @param ownTrend the user's trend, if there is no named one
 * @param periodTrend the user's trend as one value a period, or empty
 * @param endpoint the kind of outcome; effects and trends are on the scale of its link
 */
public record Scenario(
    Design design,
    @Nullable Sizes sizes,
    Variation variation,
    Effect effect,
    List<Double> effects,
    TrueTrend trend,
    @Nullable Curve ownTrend,
    Arrivals arrivals,
    Endpoint endpoint,
    List<Double> periodTrend,
    @Nullable Subgroups subgroups) {

  public Scenario(
      Design design,
      @Nullable Sizes sizes,
      Variation variation,
      Effect effect,
      List<Double> effects,
      TrueTrend trend,
      @Nullable Curve ownTrend,
      Arrivals arrivals,
      Endpoint endpoint,
      List<Double> periodTrend,
      @Nullable Subgroups subgroups) {
    this.design = design;
    this.sizes = sizes;
    this.variation = variation;
    this.effect = effect;
    this.effects = List.copyOf(effects);
    this.trend = trend;
    this.ownTrend = ownTrend;
    this.arrivals = arrivals;
    this.endpoint = endpoint;
    this.periodTrend = List.copyOf(periodTrend);
    this.subgroups = subgroups;
    checkShapes();
    Truths.check(this);
  }

  /** A continuous outcome, without subgroups. */
  public Scenario(
      Design design,
      @Nullable Sizes sizes,
      Variation variation,
      Effect effect,
      List<Double> effects,
      TrueTrend trend,
      @Nullable Curve ownTrend,
      Arrivals arrivals) {
    this(
        design,
        sizes,
        variation,
        effect,
        effects,
        trend,
        ownTrend,
        arrivals,
        Endpoint.CONTINUOUS,
        List.of(),
        null);
  }

  private void checkShapes() {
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
    }
    if ((ownTrend != null && trend != TrueTrend.NONE)
        || (!periodTrend.isEmpty() && (ownTrend != null || trend != TrueTrend.NONE))) {
      throw new InputException(
          "'trend' is given twice. Give a name, points or values, not two of them.");
    }
    if (!periodTrend.isEmpty()
        && (periodTrend.size() != design.periods()
            || !periodTrend.stream().allMatch(Double::isFinite))) {
      throw new InputException(
          "'trend' has "
              + periodTrend.size()
              + " values. Give a finite one for each of the "
              + design.periods()
              + " periods.");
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
        arrivals,
        endpoint,
        periodTrend,
        subgroups);
  }

  /**
   * A constant effect, from the means, risks or rates under each condition where the trend is 0.
   */
  public Scenario withMeans(double control, double treated) {
    Endpoint moved = new Endpoint(endpoint.family(), endpoint.link(), control, endpoint.exposure());
    return new Scenario(
        design,
        sizes,
        variation,
        Effect.CONSTANT,
        List.of(moved.effectOf(treated)),
        trend,
        ownTrend,
        arrivals,
        moved,
        periodTrend,
        subgroups);
  }

  public Scenario with(TrueTrend value) {
    return new Scenario(
        design, sizes, variation, effect, effects, value, null, arrivals, endpoint, List.of(),
        subgroups);
  }

  /** A trend of one value a period, in place of any other. */
  public Scenario withTrend(double... byPeriod) {
    return new Scenario(
        design,
        sizes,
        variation,
        effect,
        effects,
        TrueTrend.NONE,
        null,
        arrivals,
        endpoint,
        Arrays.stream(byPeriod).boxed().toList(),
        subgroups);
  }

  public Scenario with(Arrivals value) {
    return new Scenario(
        design,
        sizes,
        variation,
        effect,
        effects,
        trend,
        ownTrend,
        value,
        endpoint,
        periodTrend,
        subgroups);
  }

  public Scenario with(Design newDesign, @Nullable Sizes newSizes) {
    return new Scenario(
        newDesign,
        newSizes,
        variation,
        effect,
        effects,
        trend,
        ownTrend,
        arrivals,
        endpoint,
        periodTrend,
        subgroups);
  }

  public Scenario with(Variation value) {
    return new Scenario(
        design,
        sizes,
        value,
        effect,
        effects,
        trend,
        ownTrend,
        arrivals,
        endpoint,
        periodTrend,
        subgroups);
  }

  public Scenario with(Endpoint value) {
    return new Scenario(
        design,
        sizes,
        variation,
        effect,
        effects,
        trend,
        ownTrend,
        arrivals,
        value,
        periodTrend,
        subgroups);
  }

  public Scenario withSubgroups(@Nullable Subgroups value) {
    return new Scenario(
        design,
        sizes,
        variation,
        effect,
        effects,
        trend,
        ownTrend,
        arrivals,
        endpoint,
        periodTrend,
        value);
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

  /** The means and correlations that all this implies. */
  public TrueValues truth() {
    return new TrueValues(Truths.of(this));
  }

  /**
   * Where the scenario may have been read in another way than it was meant.
   *
   * @throws InputException if drawing a few trials shows that its risks cannot have its
   *     correlations
   */
  public List<Note> notes() {
    return Readings.of(this);
  }
}
