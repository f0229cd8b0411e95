package org.ctwedge.simulation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.sampling.OutcomeSampler;
import org.ctwedge.internal.sampling.SharedDraws;
import org.ctwedge.internal.truth.SimulatedTrials;
import org.ctwedge.internal.truth.TrueSubgroups;
import org.ctwedge.table.Column;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Draws trials from a scenario, in time linear in the people. It is immutable. A replicate's random
 * numbers depend only on the seed and its number.
 */
public final class Simulator {
  /** The most people in one simulated trial. */
  public static final int MOST_PEOPLE = 20_000_000;

  private static final List<String> CAUSES = List.of("censored", "event", "competing");
  private static final LocalDate USUAL_START = LocalDate.of(2000, 1, 1);

  private final Scenario scenario;
  private final TrialGenerator generator;
  private final boolean repeats;

  /**
   * Prepares to draw.
   *
   * @throws InputException if the trial is too large, or its risks cannot have its correlations
   */
  public Simulator(Scenario scenario) {
    if (scenario.people() > MOST_PEOPLE) {
      throw new InputException(
          "'size' gives "
              + scenario.people()
              + " people, and the limit is "
              + MOST_PEOPLE
              + ". Use smaller cells.");
    }
    this.scenario = scenario;
    generator = BinarySamplerChoice.of(scenario).generator();
    repeats = generator.truth().repeats();
  }

  /** One replicate, counted from 1. A cohort in which nobody returns is not marked as one. */
  public Trial trial(long seed, int replicate) {
    return trial(generator.draw(seed, replicate));
  }

  /**
   * One replicate of a time-to-event scenario, prepared for an analysis of follow-up that passes a
   * switch. Otherwise that is analysed as the scenario draws it.
   */
  public Trial trial(long seed, int replicate, Crossover crossover) {
    return followed(table(seed, replicate), crossover);
  }

  /** The builder splits follow-up along the calendar, as it would for real data. */
  private Trial followed(Table data, Crossover crossover) {
    TrialBuilder builder =
        Trial.builder()
            .cluster(data.column("cluster"))
            .treatment(data.column("trt"))
            .period(data.column("period"))
            .time(data.column(startDate() == null ? "time" : "date"))
            .outcome(data.column("event"))
            .followUp(data.column("y"))
            .crossover(crossover);
    LocalDate start = startDate();
    if (start != null) {
      builder.periodStarts(
          Dates.of(
              "start",
              IntStream.rangeClosed(0, scenario.design().periods())
                  .mapToDouble(j -> start.toEpochDay() + (double) j * scenario.arrivals().days())
                  .toArray()));
    }
    if (data.column("event") instanceof Labels) {
      builder.censored(CAUSES.subList(0, 1)).event(CAUSES.get(1));
    }
    return (scenario.subgroups() == null ? builder : builder.by(data.column(TrueSubgroups.COLUMN)))
        .build();
  }

  /** Follow-up needs dates to pass a switch, so it has them whenever a period has days. */
  private @Nullable LocalDate startDate() {
    boolean needed = scenario.endpoint().followUp() != null && scenario.arrivals().days() > 0;
    return scenario.arrivals().startDate() == null && needed
        ? USUAL_START
        : scenario.arrivals().startDate();
  }

  /**
   * Whether another's trials differ only in what is made of the same times and random numbers, as
   * when scenarios differ only in their ICCs or effects.
   */
  public boolean drawsLike(Simulator other) {
    return generator.drawsLike(other.generator);
  }

  /**
   * Hands over one replicate of each simulator in turn, with its place in the list. Those that draw
   * like the first share its draws, which saves time and changes no trial.
   */
  public static void trials(
      List<Simulator> simulators, long seed, int replicate, ObjIntConsumer<Trial> sink) {
    SharedDraws kept = simulators.size() > 1 ? new SharedDraws() : null;
    for (int k = 0; k < simulators.size(); k++) {
      Simulator one = simulators.get(k);
      boolean alike = one.drawsLike(simulators.get(0));
      sink.accept(one.trial(one.generator.draw(seed, replicate, alike ? kept : null)), k);
    }
  }

  private Trial trial(OutcomeSampler.Drawn drawn) {
    FollowUpPlan plan = scenario.endpoint().followUp();
    if (plan != null) {
      return followed(table(drawn), plan.crossover());
    }
    Rows rows = drawn.rows();
    return SimulatedTrials.trial(
        repeats ? rows : rows.withPerson(null), generator.skeleton().names());
  }

  /**
   * One replicate as the columns cluster, period, time, trt and y. Then come event, date, person,
   * subgroup, exposure and extra, if the scenario has them.
   */
  public Table table(long seed, int replicate) {
    if (replicate < 1) {
      throw new InputException("replicate is " + replicate + ". Count replicates from 1.");
    }
    return table(generator.draw(seed, replicate));
  }

  private Table table(OutcomeSampler.Drawn drawn) {
    Rows rows = drawn.rows();
    FollowUp followUp = rows.followUp();
    int[] cluster = new int[rows.size()];
    int[] period = new int[rows.size()];
    int[] treated = new int[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      int from = rows.spellRow()[s];
      int to = rows.spellRow()[s + 1];
      Arrays.fill(cluster, from, to, generator.skeleton().cluster()[s] + 1);
      Arrays.fill(period, from, to, rows.period()[s]);
      Arrays.fill(treated, from, to, rows.treated()[s] ? 1 : 0);
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Numbers.ofIntegers("cluster", cluster),
                Numbers.ofIntegers("period", period),
                Numbers.of("time", rows.times()),
                Numbers.ofIntegers("trt", treated),
                Numbers.of("y", followUp == null ? rows.outcomes() : followUp.exit())));
    FollowUpPlan plan = scenario.endpoint().followUp();
    if (followUp != null && plan != null) {
      columns.add(
          plan.competingRisk() == 0
              ? Numbers.ofIntegers("event", followUp.cause())
              : Labels.coded("event", followUp.cause(), CAUSES, Labels.Order.LISTED));
    }
    LocalDate start = startDate();
    if (start != null) {
      int days = scenario.arrivals().days();
      columns.add(
          Dates.of(
              "date",
              Arrays.stream(rows.times())
                  .map(t -> start.toEpochDay() + Math.floor(t * days))
                  .toArray()));
    }
    int[] person = rows.person();
    if (person != null) {
      columns.add(Numbers.ofIntegers("person", acrossClusters(rows, person)));
    }
    Rows.Covariate subgroup = rows.subgroup();
    if (subgroup != null) {
      int[] codes = Arrays.stream(subgroup.values()).mapToInt(code -> (int) code).toArray();
      columns.add(Labels.coded(subgroup.name(), codes, subgroup.levels(), Labels.Order.LISTED));
    }
    if (rows.offset() != null) {
      double[] exposure = new double[rows.size()];
      Arrays.fill(exposure, scenario.endpoint().exposure());
      columns.add(Numbers.of("exposure", exposure));
    }
    boolean[] extra = drawn.extra();
    if (extra.length > 0) {
      columns.add(
          Numbers.ofIntegers(
              "extra", IntStream.range(0, extra.length).map(row -> extra[row] ? 1 : 0).toArray()));
    }
    return new Table(columns);
  }

  /** Numbers from 1 that no two clusters share, so that any package tells the people apart. */
  private static int[] acrossClusters(Rows rows, int[] person) {
    int[] numbers = new int[person.length];
    int last = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      int first = last + 1;
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        numbers[row] = first + person[row];
        last = Math.max(last, numbers[row]);
      }
    }
    return numbers;
  }
}
