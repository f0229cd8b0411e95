package org.ctwedge.internal.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;
import org.ctwedge.table.Prose;

/**
 * Follow-up split at the breaks of a piecewise constant hazard. Each piece is a Poisson row whose
 * offset is the log of its time at risk, and whose interval is a categorical covariate.
 */
public final class HazardIntervals {
  /**
   * The covariate's name. Its last space sets it apart from its levels, and from users' columns.
   */
  private static final String NAME = "follow-up ";

  /**
   * By default the intervals have equal numbers of events: this many intervals, with at least so
   * many each.
   */
  private static final int MOST_INTERVALS = 5;

  private static final int LEAST_EVENTS = 10;

  /** The significant digits of a break in a name. */
  private static final int DIGITS = 6;

  private HazardIntervals() {}

  /** The interval's place among the covariates, or −1 if the rows are not split. */
  public static int covariate(Rows rows) {
    return rows.covariates().stream().map(Rows.Covariate::name).toList().indexOf(NAME);
  }

  /** The rows in pieces, unless they are already. The interval goes before any fixed clusters. */
  static Rows split(Rows rows, Model model) {
    if (covariate(rows) >= 0) {
      return rows;
    }
    FollowUp whole = Objects.requireNonNull(rows.followUp());
    double[] breaks = model.breaks().isEmpty() ? fromEvents(rows) : given(model, whole);
    int[] first = new int[rows.size() + 1];
    for (int row = 0; row < rows.size(); row++) {
      first[row + 1] =
          first[row]
              + 1
              + below(breaks, whole.exit()[row])
              - below(breaks, Math.nextUp(whole.entry()[row]));
    }
    int size = first[rows.size()];
    int[] parent = new int[size];
    double[] interval = new double[size];
    double[] y = new double[size];
    double[] offset = new double[size];
    double[] own = rows.offset();
    FollowUp pieces =
        new FollowUp(new double[size], new double[size], new int[size], new int[size]);
    for (int row = 0; row < rows.size(); row++) {
      int k = below(breaks, Math.nextUp(whole.entry()[row]));
      for (int piece = first[row]; piece < first[row + 1]; piece++, k++) {
        boolean last = piece == first[row + 1] - 1;
        parent[piece] = row;
        interval[piece] = k;
        pieces.entry()[piece] = piece == first[row] ? whole.entry()[row] : breaks[k - 1];
        pieces.exit()[piece] = last ? whole.exit()[row] : breaks[k];
        pieces.cause()[piece] = last ? whole.cause()[row] : 0;
        pieces.participant()[piece] = whole.participant()[row];
        y[piece] = last ? rows.outcomes()[row] : 0;
        offset[piece] =
            Math.log(pieces.exit()[piece] - pieces.entry()[piece]) + (own == null ? 0 : own[row]);
      }
    }
    Rows repeated = repeat(rows, first, parent);
    List<Rows.Covariate> covariates = new ArrayList<>(repeated.covariates());
    covariates.add(
        covariates.size() - (model.fixedClusters() ? 1 : 0),
        new Rows.Covariate(NAME, interval, names(breaks, whole)));
    return repeated
        .withCovariates(covariates)
        .withOutcome(y)
        .withOffset(offset)
        .withFollowUp(pieces);
  }

  /** Each row's design and covariates, once for each of its pieces. */
  private static Rows repeat(Rows rows, int[] first, int[] parent) {
    double[] time = rows.time();
    return new Rows(
            rows.clusterSpell(),
            Arrays.stream(rows.spellRow()).map(row -> first[row]).toArray(),
            rows.period(),
            rows.treated(),
            rows.start(),
            time == null ? null : Arrays.stream(parent).mapToDouble(row -> time[row]).toArray(),
            null,
            null,
            null,
            List.of())
        .withColumnsOf(
            rows.withSummaries(null, rows.count(), null).withOffset(null).withFollowUp(null),
            parent);
  }

  /** How many breaks lie below a time. An interval holds its upper end. */
  private static int below(double[] breaks, double time) {
    int found = Arrays.binarySearch(breaks, time);
    return found >= 0 ? found : -found - 1;
  }

  /** Quantiles of the event times, short of the last so that every interval has an event. */
  private static double[] fromEvents(Rows rows) {
    double[] exit = Objects.requireNonNull(rows.followUp()).exit();
    double[] times =
        IntStream.range(0, exit.length)
            .filter(row -> rows.outcomes()[row] > 0)
            .mapToDouble(row -> exit[row])
            .sorted()
            .toArray();
    if (times.length == 0) {
      throw new NoFiniteEstimate(
          "There are no events at all, so the effect has no finite estimate. Check the outcome, and which value is the event.");
    }
    int intervals = Math.min(MOST_INTERVALS, times.length / LEAST_EVENTS);
    return IntStream.range(1, intervals)
        .mapToDouble(k -> times[(int) Math.ceil((double) times.length * k / intervals) - 1])
        .filter(time -> time < times[times.length - 1])
        .distinct()
        .toArray();
  }

  private static double[] given(Model model, FollowUp followUp) {
    double longest = Arrays.stream(followUp.exit()).max().orElse(0);
    double[] breaks =
        model.breaks().stream().mapToDouble(Double::doubleValue).filter(time -> time > 0).toArray();
    double[] inside = Arrays.stream(breaks).filter(time -> time < longest).toArray();
    // One break may close the last interval, as the last of the breaks of R's cut() does.
    if ((inside.length == 0 && breaks.length > 0 && breaks[0] > longest)
        || breaks.length > inside.length + 1) {
      throw new InputException(
          "'breaks' has %s, and the longest follow-up is %s. Give times within the follow-up, in its own unit, or 0 for a constant hazard."
              .formatted(
                  Prose.significant(breaks[breaks.length - 1], DIGITS),
                  Prose.significant(longest, DIGITS)));
    }
    return inside;
  }

  private static List<String> names(double[] breaks, FollowUp followUp) {
    if (breaks.length == 0) {
      // A lone level without a name gets no column.
      return List.of("");
    }
    double longest = Arrays.stream(followUp.exit()).max().orElse(0);
    return IntStream.rangeClosed(0, breaks.length)
        .mapToObj(
            k ->
                Prose.significant(k == 0 ? 0 : breaks[k - 1], DIGITS)
                    + " to "
                    + Prose.significant(k == breaks.length ? longest : breaks[k], DIGITS))
        .toList();
  }

  /** The inner edges of split rows' intervals, each of which somebody's follow-up reached. */
  static double[] breaks(Rows split) {
    Rows.Covariate interval = split.covariates().get(covariate(split));
    double[] exit = Objects.requireNonNull(split.followUp()).exit();
    double[] edges = new double[interval.levels().size()];
    for (int row = 0; row < exit.length; row++) {
      int k = (int) interval.values()[row];
      edges[k] = Math.max(edges[k], exit[row]);
    }
    return Arrays.copyOf(edges, edges.length - 1);
  }

  /** For each piece, the row from which it was split. */
  public static int[] parents(Rows whole, Rows split) {
    double[] ends = Objects.requireNonNull(whole.followUp()).exit();
    double[] exit = Objects.requireNonNull(split.followUp()).exit();
    int[] parent = new int[exit.length];
    for (int piece = 1; piece < parent.length; piece++) {
      parent[piece] = parent[piece - 1] + (exit[piece - 1] == ends[parent[piece - 1]] ? 1 : 0);
    }
    return parent;
  }
}
