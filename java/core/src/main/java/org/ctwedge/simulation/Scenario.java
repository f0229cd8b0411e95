package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Link;
import org.jspecify.annotations.Nullable;

/**
 * The data-generating model of a trial that is yet to be run. Simulation and power both start here.
 *
 * @param sizes null only if real times give them
 * @param effects one value, one for each exposure time, or one for each period with anyone treated
 * @param ownTrend the user's trend, if there is no named one
 * @param periodTrend the user's trend as one value a period, or empty
 * @param endpoint the kind of outcome; effects and trends are on the scale of its link
 * @param attrition the share of the recruited participants whose outcome is never observed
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
    @Nullable Subgroups subgroups,
    double attrition,
    InformativeRecruitment informative) {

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
      @Nullable Subgroups subgroups,
      double attrition,
      InformativeRecruitment informative) {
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
    this.attrition = attrition;
    this.informative = informative;
    ScenarioChecks.check(this);
  }

  /** Without attrition, and with numbers that say nothing of outcomes. */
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
    this(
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
        subgroups,
        0,
        InformativeRecruitment.NONE);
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

  /** A copy in which several parts can change at once, as when a new design needs new sizes. */
  public ScenarioBuilder toBuilder() {
    return new ScenarioBuilder(this);
  }

  public Scenario withEffect(Effect kind, double... values) {
    return toBuilder().effect(kind, values).build();
  }

  /**
   * A constant effect, from the means, risks or rates under each condition where the trend is 0.
   */
  public Scenario withMeans(double control, double treated) {
    Endpoint moved = endpoint.withBaseline(control);
    return toBuilder().endpoint(moved).effect(Effect.CONSTANT, moved.effectOf(treated)).build();
  }

  /**
   * The same risks under another link: the baseline, the risks to which the effects take it, and
   * the risks under control over time. A named trend keeps its formula.
   */
  public Scenario withLink(Link link) {
    return link == endpoint.link() ? this : new LinkChange(this, link).apply();
  }

  public Scenario with(TrueTrend value) {
    return toBuilder().trend(value).build();
  }

  /** A trend of one value a period, in place of any other. */
  public Scenario withTrend(double... byPeriod) {
    return toBuilder().trend(byPeriod).build();
  }

  public Scenario with(Arrivals value) {
    return toBuilder().arrivals(value).build();
  }

  /**
   * With another number of clusters, subgroups whose clusters were known keep only their shares.
   */
  public Scenario with(Design newDesign, @Nullable Sizes newSizes) {
    boolean kept = newDesign.clusters() == design.clusters();
    return toBuilder()
        .design(newDesign)
        .sizes(newSizes)
        .subgroups(kept || subgroups == null ? subgroups : subgroups.byShares())
        .build();
  }

  public Scenario with(Variation value) {
    return toBuilder().variation(value).build();
  }

  public Scenario with(Endpoint value) {
    return toBuilder().endpoint(value).build();
  }

  public Scenario withSubgroups(@Nullable Subgroups value) {
    return toBuilder().subgroups(value).build();
  }

  public Scenario with(InformativeRecruitment value) {
    return toBuilder().informative(value).build();
  }

  public Scenario withAttrition(double share) {
    return toBuilder().attrition(share).build();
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

  /** The participants who are recruited in a cluster-period, before any attrition. */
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
    if (size > 0 && design.treated(cluster, period)) {
      size = (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.round(size * informative.ratio())));
    }
    if (season == null) {
      return size;
    }
    double mean = (season.integral(design.periods()) - season.integral(0)) / design.periods();
    return (int) Math.round(size * (season.integral(period) - season.integral(period - 1)) / mean);
  }

  /**
   * The participants of a cluster whose outcome is observed, by period from 0. What is rounded off
   * in one period is carried to the next, and no cluster-period is emptied.
   */
  public int[] analysed(int cluster) {
    int[] left = new int[design.periods()];
    long recruited = 0;
    long kept = 0;
    for (int j = 0; j < left.length; j++) {
      int size = size(cluster, j + 1);
      recruited += size;
      left[j] = Math.min(size, (int) Math.max(1, Math.round(recruited * (1 - attrition)) - kept));
      kept += left[j];
    }
    return left;
  }

  /** All who are recruited; in a cohort, their visits. */
  public long people() {
    long people = 0;
    for (int i = 0; i < design.clusters(); i++) {
      for (int j = 1; j <= design.periods(); j++) {
        people += size(i, j);
      }
    }
    return people;
  }

  /** The design's rows in an order that depends only on their sequences and sizes. */
  public int[] rowOrder() {
    int[] places = ClusterOrder.places(this);
    int[] rows = new int[places.length];
    for (int i = 0; i < places.length; i++) {
      rows[places[i]] = i;
    }
    return rows;
  }

  /**
   * The scenario as version 0.1.0 drew it, which gave unequal sizes and subgroups to the design's
   * rows in their own order. Where that differs, each cluster's sizes and subgroup are spelt out.
   */
  public Scenario byRowOrder() {
    Scenario sized = toBuilder().sizes(sizes == null ? null : sizes.byRowOrder(design)).build();
    return subgroups == null ? sized : sized.withSubgroups(subgroups.byRowOrder(sized));
  }

  /** Each cluster's place among the subgroups' names; empty unless whole clusters belong to one. */
  public int[] subgroupOfClusters() {
    return subgroups == null || !subgroups.ofCluster() ? new int[0] : subgroups.membersIn(this);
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
    return new TrueValues(TruthFactory.of(this));
  }

  /**
   * Where the scenario may have been read in another way than it was meant.
   *
   * @throws InputException if drawing a few trials shows that its risks cannot have its
   *     correlations
   */
  public List<Note> notes() {
    return ScenarioAmbiguities.of(this);
  }
}
