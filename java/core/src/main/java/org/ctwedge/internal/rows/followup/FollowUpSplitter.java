package org.ctwedge.internal.rows.followup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.PeriodDates;
import org.ctwedge.internal.rows.RowOrder;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Crossover;

/**
 * Follows participants through the calendar, past the starts of periods and their cluster's switch.
 */
public final class FollowUpSplitter {
  private final Rows rows;
  private final FollowUp followUp;
  private final List<ConditionCalendar> calendars;

  /**
   * Rows that each lie in one period and under one condition.
   *
   * @param parent the row from which each was cut
   */
  public record Split(Rows rows, int[] parent) {}

  /**
   * How much follow-up passes a change of condition.
   *
   * @param participants those who are still followed at a change
   * @param controlShare the share of the follow-up of those recruited under control that lies past
   *     one
   */
  record Passing(int participants, double controlShare) {}

  private FollowUpSplitter(Rows rows, List<ConditionCalendar> calendars) {
    this.rows = rows;
    this.followUp = Objects.requireNonNull(rows.followUp());
    this.calendars = calendars;
  }

  /** For rows with times, in periods that each last {@code length} in the unit of follow-up. */
  public static FollowUpSplitter evenPeriods(Rows rows, double length) {
    int first = rows.firstPeriod();
    double[] edges = new double[rows.lastPeriod() - first + 2];
    Arrays.setAll(edges, j -> (first - 1 + j) * length);
    return new FollowUpSplitter(
        rows,
        IntStream.range(0, rows.clusters())
            .mapToObj(i -> ConditionCalendar.of(rows, i, first, edges, false))
            .toList());
  }

  /** For rows with dates, and follow-up in days. */
  public static FollowUpSplitter dated(Rows rows, List<String> clusters, List<PeriodDates> spans) {
    Map<String, List<PeriodDates>> byCluster = new HashMap<>();
    for (PeriodDates span : spans) {
      byCluster
          .computeIfAbsent(Objects.requireNonNullElse(span.cluster(), ""), key -> new ArrayList<>())
          .add(span);
    }
    List<ConditionCalendar> calendars = new ArrayList<>();
    for (String name : clusters) {
      List<PeriodDates> own = byCluster.getOrDefault(name, byCluster.getOrDefault("", List.of()));
      double[] edges = new double[own.size() + 1];
      Arrays.setAll(edges, j -> j < own.size() ? own.get(j).from() : own.get(j - 1).to());
      calendars.add(ConditionCalendar.of(rows, calendars.size(), own.get(0).period(), edges, true));
    }
    return new FollowUpSplitter(rows, calendars);
  }

  Passing passing() {
    boolean[] passes = new boolean[rows.size()];
    double control = 0;
    double past = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      ConditionCalendar calendar = calendars.get(i);
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          double recruited = calendar.moment(rows.period()[s], rows.times()[row]);
          double change = calendar.change(firstChange(i, s, recruited)) - recruited;
          double after = followUp.exit()[row] - Math.max(change, followUp.entry()[row]);
          passes[followUp.participant()[row]] |= after > 0;
          if (!rows.treated()[s]) {
            control += followUp.exit()[row] - followUp.entry()[row];
            past += Math.max(0, after);
          }
        }
      }
    }
    int count = (int) IntStream.range(0, passes.length).filter(code -> passes[code]).count();
    return new Passing(count, control > 0 ? past / control : 0);
  }

  private int firstChange(int cluster, int spell, double recruited) {
    boolean atFirst = rows.treated()[rows.clusterSpell()[cluster]];
    return calendars.get(cluster).firstChange(recruited, rows.treated()[spell], atFirst);
  }

  /** The pieces of follow-up, in the order in which they are cut. */
  private static final class Pieces {
    private final IntStream.Builder parent = IntStream.builder();
    private final IntStream.Builder cluster = IntStream.builder();
    private final IntStream.Builder period = IntStream.builder();
    private final IntStream.Builder treated = IntStream.builder();
    private final DoubleStream.Builder time = DoubleStream.builder();
    private final DoubleStream.Builder entry = DoubleStream.builder();
    private final DoubleStream.Builder exit = DoubleStream.builder();
  }

  /** Under {@link Crossover#ENTRY} the rows stay whole. */
  public Split split(Crossover crossover) {
    if (crossover == Crossover.ENTRY) {
      return new Split(rows, IntStream.range(0, rows.size()).toArray());
    }
    Pieces pieces = new Pieces();
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          cut(i, s, row, crossover == Crossover.CENSOR, pieces);
        }
      }
    }
    return sorted(pieces);
  }

  private void cut(int cluster, int spell, int row, boolean censor, Pieces pieces) {
    ConditionCalendar calendar = calendars.get(cluster);
    int period = rows.period()[spell];
    boolean treated = rows.treated()[spell];
    double recruited = calendar.moment(period, rows.times()[row]);
    int next = firstChange(cluster, spell, recruited);
    double from = followUp.entry()[row];
    while (from < followUp.exit()[row]) {
      double periodEnd = calendar.end(period) - recruited;
      double change = calendar.change(next) - recruited;
      double to = Math.min(followUp.exit()[row], Math.min(periodEnd, change));
      if (to > from) {
        pieces.parent.add(row);
        pieces.cluster.add(cluster);
        pieces.period.add(period);
        pieces.treated.add(treated ? 1 : 0);
        pieces.time.add(
            from == 0 && period == rows.period()[spell]
                ? rows.times()[row]
                : Math.max(period - 1, calendar.time(period, recruited + from)));
        pieces.entry.add(from);
        pieces.exit.add(to);
        from = to;
      }
      period += periodEnd == to ? 1 : 0;
      if (change == to) {
        if (censor) {
          return;
        }
        treated = !treated;
        next++;
      }
    }
  }

  private Split sorted(Pieces pieces) {
    int[] period = pieces.period.build().toArray();
    double[] time = pieces.time.build().toArray();
    int[] condition = pieces.treated.build().toArray();
    byte[] treated = new byte[condition.length];
    for (int k = 0; k < treated.length; k++) {
      treated[k] = (byte) condition[k];
    }
    int[] clusterRow = new int[rows.clusters() + 1];
    int[] order =
        new RowOrder(period, time, treated)
            .sort(
                IntStream.range(0, time.length).toArray(),
                pieces.cluster.build().toArray(),
                clusterRow);
    if (IntStream.range(0, rows.clusters()).anyMatch(i -> clusterRow[i] == clusterRow[i + 1])) {
      throw new InputException(
          "A cluster has no follow-up before its switch, so censoring there leaves nothing of it. Use the crossover 'switch'.");
    }
    int[] cutFrom = pieces.parent.build().toArray();
    int[] parent = Arrays.stream(order).map(k -> cutFrom[k]).toArray();
    double[] entry = pieces.entry.build().toArray();
    double[] exit = pieces.exit.build().toArray();
    FollowUp own = followUp.pick(parent);
    double[] events = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      boolean last = exit[order[k]] == own.exit()[k];
      own.entry()[k] = entry[order[k]];
      own.exit()[k] = exit[order[k]];
      own.cause()[k] = last ? own.cause()[k] : 0;
      events[k] = last ? rows.outcomes()[parent[k]] : 0;
    }
    Rows design = RowOrder.design(order, clusterRow, period, time, treated, rows.start());
    return new Split(
        design.withColumnsOf(rows, parent).withOutcome(events).withFollowUp(own), parent);
  }
}
