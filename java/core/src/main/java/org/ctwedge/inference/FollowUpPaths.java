package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.TrialProvenance;
import org.ctwedge.internal.rows.followup.FollowUpSplitter;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.ctwedge.trial.Trial;

/**
 * The follow-up that a trial's participants would have if all were followed, under control, from
 * entry until one time. They keep the covariates that they entered with. Where the model uses the
 * current period, they pass through the calendar's periods.
 */
final class FollowUpPaths {
  /** Shares of the time in which late entry leaves nobody at risk: refused, and warned of. */
  private static final double MOST_UNOBSERVED = 0.2;

  private static final double NOTABLY_UNOBSERVED = 0.02;

  private final Rows rows;

  /** For each cluster of the paths, its place among the trial's. */
  private final int[] clusters;

  private final List<Integer> periods = new ArrayList<>();
  private final List<Integer> tooShort = new ArrayList<>();
  private final List<Integer> patchy = new ArrayList<>();

  FollowUpPaths(Trial trial, FittedModel fit, double at) {
    Rows entered = SortedTrial.of(trial).atEntry().rows();
    InterventionEffects effects = new InterventionEffects(fit, false);
    // A period's own baseline hazard is unknown beyond that period's longest follow-up.
    boolean ownBaselines =
        fit.cox() != null
            && trial.crossover() == Crossover.ENTRY
            && !fit.model().fixedClusters()
            && fit.model().trend().hasPeriodIndicators();
    reach(entered)
        .forEach(
            (period, longest) -> {
              if (effects.counts(period)) {
                (ownBaselines && longest < at ? tooShort : periods).add(period);
              }
            });
    if (periods.isEmpty()) {
      throw new InputException(
          "Nobody in the periods that have an effect was followed until "
              + Numbers.text(at)
              + ". Give an earlier time as 'at'.");
    }
    for (int period : periods) {
      double share = unobserved(entered, period, at) / at;
      if (share > MOST_UNOBSERVED) {
        throw new InputException(
            "Nobody recruited in period "
                + trial.periodName(period)
                + " is at risk for "
                + Prose.percent(share, 0)
                + " of the time from 0 to "
                + Numbers.text(at)
                + ", so the risk by then cannot be estimated. Measure follow-up from each participant's own entry, as in Surv(stop - start, event).");
      }
      if (share > NOTABLY_UNOBSERVED) {
        patchy.add(period);
      }
    }
    int[] first = firstRows(entered);
    clusters =
        IntStream.range(0, entered.clusters())
            .filter(
                i ->
                    Arrays.stream(first)
                        .anyMatch(
                            row -> row >= entered.firstRow(i) && row < entered.firstRow(i + 1)))
            .toArray();
    Rows each = entered.select(first);
    double[] exit = new double[each.size()];
    Arrays.fill(exit, at);
    int[] never = new int[each.clusters()];
    Arrays.fill(never, Rows.NEVER);
    Rows whole =
        each.withTreatment(new boolean[each.spells()], never)
            .withFollowUp(FollowUp.of(exit, new int[exit.length]));
    TrialProvenance origin = SortedTrial.of(trial).origin();
    rows =
        trial.crossover() == Crossover.ENTRY
            ? whole
            : FollowUpSplitter.dated(
                    whole,
                    Arrays.stream(clusters).mapToObj(origin.clusters()::get).toList(),
                    origin.spans())
                .split(Crossover.SWITCH)
                .rows();
  }

  /**
   * The time before {@code at} in which none of a period's participants is at risk, though some are
   * later.
   */
  private static double unobserved(Rows rows, int period, double at) {
    FollowUp followUp = Objects.requireNonNull(rows.followUp());
    int[] byEntry =
        IntStream.range(0, rows.spells())
            .filter(s -> rows.period()[s] == period)
            .flatMap(s -> IntStream.range(rows.spellRow()[s], rows.spellRow()[s + 1]))
            .boxed()
            .sorted(Comparator.comparingDouble(row -> followUp.entry()[row]))
            .mapToInt(row -> row)
            .toArray();
    double covered = 0;
    double gaps = 0;
    for (int row : byEntry) {
      gaps += Math.max(0, Math.min(at, followUp.entry()[row]) - covered);
      covered = Math.max(covered, followUp.exit()[row]);
    }
    return gaps;
  }

  /** The periods in which late entry leaves nobody at risk for a small part of the time. */
  List<Integer> patchy() {
    return patchy;
  }

  /** Each participant's earliest row, in the periods that count. */
  private int[] firstRows(Rows entered) {
    FollowUp followUp = Objects.requireNonNull(entered.followUp());
    int[] first = new int[Arrays.stream(followUp.participant()).max().orElse(0) + 1];
    Arrays.fill(first, -1);
    boolean[] counts = new boolean[entered.size()];
    for (int s = 0; s < entered.spells(); s++) {
      boolean own = periods.contains(entered.period()[s]);
      for (int row = entered.spellRow()[s]; row < entered.spellRow()[s + 1]; row++) {
        int who = followUp.participant()[row];
        first[who] =
            first[who] < 0 || followUp.entry()[row] < followUp.entry()[first[who]]
                ? row
                : first[who];
        counts[row] = own;
      }
    }
    return Arrays.stream(first).filter(row -> row >= 0 && counts[row]).sorted().toArray();
  }

  /** By period of entry, the longest follow-up; infinite if only events end it, leaving nobody. */
  private static SortedMap<Integer, Double> reach(Rows rows) {
    FollowUp followUp = Objects.requireNonNull(rows.followUp());
    SortedMap<Integer, Double> censored = new TreeMap<>();
    SortedMap<Integer, Double> longest = new TreeMap<>();
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        longest.merge(rows.period()[s], followUp.exit()[row], Math::max);
        censored.merge(
            rows.period()[s], followUp.cause()[row] == 0 ? followUp.exit()[row] : 0, Math::max);
      }
    }
    longest.replaceAll(
        (period, time) ->
            censored.getOrDefault(period, 0.0) < time ? Double.POSITIVE_INFINITY : time);
    return longest;
  }

  private static double longest(Trial trial) {
    return Arrays.stream(Objects.requireNonNull(Rows.of(trial).followUp()).exit())
        .max()
        .orElseThrow();
  }

  /** The time by which at least half of the periods still have somebody in follow-up. */
  static double horizon(Trial trial) {
    Rows rows = SortedTrial.of(trial).atEntry().rows();
    double[] exit = Objects.requireNonNull(rows.followUp()).exit();
    SortedMap<Integer, Double> byPeriod = new TreeMap<>();
    for (int s = 0; s < rows.spells(); s++) {
      byPeriod.merge(
          rows.period()[s],
          Arrays.stream(exit, rows.spellRow()[s], rows.spellRow()[s + 1]).max().orElse(0),
          Math::max);
    }
    double[] times = byPeriod.values().stream().mapToDouble(time -> time).sorted().toArray();
    return Math.min(longest(trial), times[times.length / 2]);
  }

  static void requireFollowed(Trial trial, double at) {
    if (Double.isNaN(at)) {
      throw new InputException(
          "A risk needs a time. Give 'at' in the unit of the follow-up, such as "
              + Numbers.text(horizon(trial))
              + ".");
    }
    if (!(at > 0 && at <= longest(trial))) {
      throw new InputException(
          "'at' is "
              + Numbers.text(at)
              + ", and the longest follow-up is "
              + Numbers.text(longest(trial))
              + ". Give a time above 0 and no later than that.");
    }
  }

  /**
   * The paths, with the covariates that a fit adds to the trial's: the first interval of a
   * piecewise hazard, and the cluster if its effects are fixed.
   *
   * @param leftOut one of the trial's clusters, or −1
   */
  Rows rows(FittedModel fit, int leftOut) {
    List<Rows.Covariate> covariates = new ArrayList<>(rows.covariates());
    List<Rows.Covariate> fitted = fit.rows().covariates();
    for (int k = covariates.size(); k < fitted.size(); k++) {
      double[] codes = new double[rows.size()];
      boolean ofClusters = fit.model().fixedClusters() && k == fitted.size() - 1;
      for (int i = 0; ofClusters && i < clusters.length; i++) {
        Arrays.fill(codes, rows.firstRow(i), rows.firstRow(i + 1), clusters[i]);
      }
      covariates.add(new Rows.Covariate(fitted.get(k).name(), codes, fitted.get(k).levels()));
    }
    int place = Arrays.binarySearch(clusters, leftOut);
    Rows all = rows.withCovariates(covariates);
    return place < 0 ? all : all.without(place);
  }

  /** The periods whose participants count. */
  List<Integer> periods() {
    return periods;
  }

  /** The periods that are left out because their follow-up ends too early. */
  List<Integer> tooShort() {
    return tooShort;
  }
}
