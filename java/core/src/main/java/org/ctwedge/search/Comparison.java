package org.ctwedge.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.ctwedge.InputException;
import org.ctwedge.power.Power;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** The design that was found, beside the usual ones with the scenario's clusters and periods. */
final class Comparison {
  static final String WEDGE = "stepped wedge";

  private static final int MOST_TRIES = 12;

  /**
   * One design. Powers are at the worst correlation, and NaN if it answers another question or
   * none.
   *
   * @param grown the same kind of design with the fewest clusters that reach the power
   */
  record Line(
      String name, Scenario scenario, double power, @Nullable Scenario grown, boolean allowed) {}

  final List<Line> lines = new ArrayList<>();

  private final Judge judge;
  private final Rules free;

  Comparison(Judge judge, Rules rules, Schedule[] found, double power, double target) {
    this.judge = judge;
    free =
        new Rules(
            rules.frame(),
            rules.question(),
            Constraints.USUAL.withGaps(true),
            Constraints.FEWEST_CLUSTERS,
            Design.MOST_CLUSTERS);
    Scenario searched = judge.plan(found, judge.doubt.stated()).scenario();
    lines.add(new Line("search", searched, power, searched, true));
    Scenario given = judge.frame.scenario;
    int clusters = given.design().clusters();
    int open = Arrays.stream(found).mapToInt(row -> row.open).sum();
    Map<String, IntFunction<Schedule[]>> kinds =
        kinds(rules, (int) Math.round(open / (2.0 * clusters)));
    Schedule[] own = Schedule.of(given.design());
    if (kinds.values().stream().noneMatch(kind -> Arrays.equals(kind.apply(clusters), own))) {
      double ownPower =
          Power.main(
                  judge.plan.with(
                      given.with(
                          judge.doubt.worst(
                              at -> Power.main(judge.plan.with(given.with(at))).power()))))
              .power();
      lines.add(
          new Line("given", given, ownPower, null, given.design().stepped() && rules.allow(own)));
    }
    kinds.forEach(
        (name, kind) -> {
          Schedule[] rows = kind.apply(clusters);
          if (Arrays.stream(rows).anyMatch(Schedule::empty)) {
            return;
          }
          try {
            Variation worst = answers(rows) ? judge.worst(rows) : null;
            lines.add(
                new Line(
                    name,
                    judge.plan(rows, judge.doubt.stated()).scenario(),
                    worst == null ? Double.NaN : power(rows, worst),
                    worst == null || judge.frame.tied ? null : grown(kind, worst, target),
                    rules.allow(rows)));
          } catch (InputException impossibleRisks) {
            // The scenario itself refuses this design, so there is nothing to show.
            return;
          }
        });
  }

  /** The usual designs that the search must do no worse than, where they are allowed. */
  static List<Schedule[]> rivals(Rules rules) {
    Design given = rules.frame().scenario.design();
    List<Schedule[]> rivals = new ArrayList<>();
    if (given.stepped()) {
      rivals.add(Schedule.of(given));
    }
    kinds(rules, 1).values().forEach(kind -> rivals.add(kind.apply(given.clusters())));
    return rivals;
  }

  private static Map<String, IntFunction<Schedule[]>> kinds(Rules rules, int width) {
    int periods = rules.frame().periods;
    int transition = rules.constraints().transition();
    Map<String, IntFunction<Schedule[]>> kinds = new LinkedHashMap<>();
    if (periods - 1 - transition >= 2) {
      int side = Math.max(1, Math.min(width, (periods - 1 - transition) / 2));
      kinds.put(WEDGE, count -> steps(count, periods, transition, 1, periods));
      kinds.put("staircase", count -> steps(count, periods, transition, side, side));
    }
    kinds.put(
        "parallel", count -> Schedule.of(Designs.parallel(Design.spread(count, 2), periods, 0, 0)));
    return kinds;
  }

  /** With fewer clusters than sequences, the switches are spaced evenly. */
  private static Schedule[] steps(int count, int periods, int transition, int lead, int width) {
    int sequences = periods - 2 * lead + 1 - transition;
    int[] counts = count >= sequences ? Design.spread(count, sequences) : new int[sequences];
    for (int i = 0; count < sequences && i < count; i++) {
      counts[(int) Math.round(i * (sequences - 1.0) / (count - 1))]++;
    }
    return Schedule.of(
        width == periods
            ? Design.ofSequences(counts, transition)
            : Designs.staircase(counts, width, width, transition));
  }

  private boolean answers(Schedule[] rows) {
    return Arrays.stream(rows).allMatch(free.question()::allows)
        && Tally.of(free, Costs.PEOPLE, rows).breaches() == 0
        && judge.mark(rows).shift() > 0;
  }

  private double power(Schedule[] rows, Variation at) {
    return judge.mark(rows, at).stated();
  }

  /** The worst correlation is taken to stay where it is as clusters are added. */
  private @Nullable Scenario grown(IntFunction<Schedule[]> kind, Variation worst, double target) {
    int limit = 4 * Search.MOST_CELLS / judge.frame.periods;
    int tooFew = Constraints.FEWEST_CLUSTERS - 1;
    int enough = Math.min(limit, Design.MOST_CLUSTERS) + 1;
    int count = judge.frame.scenario.design().clusters();
    Schedule[] reaching = null;
    for (int round = 0; enough - tooFew > 1; round++) {
      Schedule[] rows = kind.apply(count);
      Judge.Mark mark = judge.mark(rows, worst);
      if (mark.power() >= target && answers(rows)) {
        enough = count;
        reaching = rows;
      } else {
        tooFew = count;
      }
      double guess =
          round < MOST_TRIES && mark.shift() > 0
              ? judge.clustersFor(target, mark.shift(), count)
              : (tooFew + Math.min(enough, 3.0 * tooFew)) / 2;
      if (reaching == null && guess > limit) {
        return null;
      }
      count = (int) Math.max(tooFew + 1, Math.min(enough - 1, guess));
    }
    return reaching == null ? null : judge.plan(reaching, judge.doubt.stated()).scenario();
  }

  Table table(@Nullable Costs costs) {
    return Table.from(lines)
        .text("design", Line::name)
        .integer("clusters", line -> line.scenario.design().clusters())
        .integer("sequences", line -> Allocation.sequences(line.scenario.design()).size())
        .number("people", line -> (double) line.scenario.people())
        .number("cost", line -> cost(line.scenario, costs))
        .number("power", Line::power)
        .number(
            "clusters.needed",
            line -> line.grown == null ? Double.NaN : line.grown.design().clusters())
        .number(
            "people.needed", line -> line.grown == null ? Double.NaN : (double) line.grown.people())
        .number("cost.needed", line -> cost(line.grown, costs))
        .flag("allowed", Line::allowed)
        .build();
  }

  static double cost(@Nullable Scenario scenario, @Nullable Costs costs) {
    return scenario == null || costs == null ? Double.NaN : Frame.cost(scenario, costs);
  }
}
