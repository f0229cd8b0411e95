package org.ctwedge.simulation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.sampling.OutcomeSampler;
import org.ctwedge.internal.sampling.SharedDraws;
import org.ctwedge.internal.truth.Made;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * Draws trials from a scenario, in time linear in the people. It is immutable. A replicate's random
 * numbers depend only on the seed and its number.
 */
public final class Simulator {
  /** The most people in one simulated trial. */
  public static final int MOST_PEOPLE = 20_000_000;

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
    return trial(generator.draw(seed, replicate).rows());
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
      sink.accept(one.trial(one.generator.draw(seed, replicate, alike ? kept : null).rows()), k);
    }
  }

  private Trial trial(Rows rows) {
    return Made.trial(repeats ? rows : rows.withPerson(null), generator.skeleton().names());
  }

  /**
   * One replicate as the columns cluster, period, time, trt and y. Then come date, person,
   * subgroup, exposure and extra, if the scenario has them.
   */
  public Table table(long seed, int replicate) {
    if (replicate < 1) {
      throw new InputException("replicate is " + replicate + ". Count replicates from 1.");
    }
    OutcomeSampler.Drawn drawn = generator.draw(seed, replicate);
    Rows rows = drawn.rows();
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
                Numbers.of("y", rows.outcomes())));
    LocalDate start = scenario.arrivals().startDate();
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
