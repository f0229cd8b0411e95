package org.ctwedge.search.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.ctwedge.InputException;
import org.ctwedge.power.Power;
import org.ctwedge.search.Constraints;
import org.ctwedge.search.Costs;
import org.ctwedge.search.Search;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignCost;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.space.DesignTotals;
import org.ctwedge.search.internal.space.DistinctSequences;
import org.ctwedge.search.internal.space.StandardDesigns;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** The design that was found, beside the usual ones with the scenario's clusters and periods. */
public final class DesignComparison {
  /** After this many guesses at the clusters that are needed, bisection takes over. */
  private static final int MOST_GUESSES = 12;

  /** A standard design may grow beyond the size of a search, since it is only evaluated. */
  private static final int MOST_CELLS = 4 * Search.MOST_CELLS;

  /**
   * One design. Powers are at the worst correlation, and NaN if it has another estimand or cannot
   * be analysed.
   *
   * @param grown the same kind of design with the fewest clusters that reach the power
   */
  public record Line(
      String name, Scenario scenario, double power, @Nullable Scenario grown, boolean allowed) {}

  public final List<Line> lines = new ArrayList<>();

  private final PowerEvaluator evaluator;
  private final DesignRules free;

  public DesignComparison(
      PowerEvaluator evaluator,
      DesignRules rules,
      ClusterSchedule[] found,
      double power,
      double target) {
    this.evaluator = evaluator;
    free =
        new DesignRules(
            rules.space(),
            rules.estimand(),
            Constraints.USUAL.withGaps(true),
            DesignRules.FEWEST_CLUSTERS,
            Design.MOST_CLUSTERS);
    Scenario searched = evaluator.plan(found, evaluator.ranges.stated()).scenario();
    lines.add(new Line("search", searched, power, searched, true));
    Scenario given = evaluator.space.scenario;
    int clusters = given.design().clusters();
    int open = Arrays.stream(found).mapToInt(row -> row.open).sum();
    Map<String, IntFunction<ClusterSchedule[]>> kinds =
        StandardDesigns.kinds(rules, (int) Math.round(open / (2.0 * clusters)));
    ClusterSchedule[] own = ClusterSchedule.of(given.design());
    if (kinds.values().stream().noneMatch(kind -> Arrays.equals(kind.apply(clusters), own))) {
      double ownPower =
          Power.main(
                  evaluator.plan.with(
                      given.with(
                          evaluator.ranges.worst(
                              at -> Power.main(evaluator.plan.with(given.with(at))).power()))))
              .power();
      lines.add(
          new Line("given", given, ownPower, null, given.design().stepped() && rules.allow(own)));
    }
    kinds.forEach(
        (name, kind) -> {
          ClusterSchedule[] rows = kind.apply(clusters);
          if (Arrays.stream(rows).anyMatch(ClusterSchedule::empty)) {
            return;
          }
          try {
            Variation worst = keepsEstimand(rows) ? evaluator.worst(rows) : null;
            lines.add(
                new Line(
                    name,
                    evaluator.plan(rows, evaluator.ranges.stated()).scenario(),
                    worst == null ? Double.NaN : power(rows, worst),
                    worst == null || evaluator.space.ownSizes ? null : grown(kind, worst, target),
                    rules.allow(rows)));
          } catch (InputException impossibleRisks) {
            // The scenario itself refuses this design, so there is nothing to show.
            return;
          }
        });
  }

  private boolean keepsEstimand(ClusterSchedule[] rows) {
    return Arrays.stream(rows).allMatch(free.estimand()::allows)
        && DesignTotals.of(free, DesignCost.PER_PARTICIPANT, rows).breaches() == 0
        && evaluator.evaluate(rows).shift() > 0;
  }

  private double power(ClusterSchedule[] rows, Variation at) {
    return evaluator.evaluate(rows, at).stated();
  }

  /** The worst correlation is taken to stay where it is as clusters are added. */
  private @Nullable Scenario grown(
      IntFunction<ClusterSchedule[]> kind, Variation worst, double target) {
    int limit = MOST_CELLS / evaluator.space.periods;
    int tooFew = DesignRules.FEWEST_CLUSTERS - 1;
    int enough = Math.min(limit, Design.MOST_CLUSTERS) + 1;
    int count = evaluator.space.scenario.design().clusters();
    ClusterSchedule[] reaching = null;
    for (int round = 0; enough - tooFew > 1; round++) {
      ClusterSchedule[] rows = kind.apply(count);
      PowerEvaluator.Evaluation evaluation = evaluator.evaluate(rows, worst);
      if (evaluation.power() >= target && keepsEstimand(rows)) {
        enough = count;
        reaching = rows;
      } else {
        tooFew = count;
      }
      double guess =
          round < MOST_GUESSES && evaluation.shift() > 0
              ? evaluator.clustersFor(target, evaluation.shift(), count)
              : (tooFew + Math.min(enough, 3.0 * tooFew)) / 2;
      if (reaching == null && guess > limit) {
        return null;
      }
      count = (int) Math.max(tooFew + 1, Math.min(enough - 1, guess));
    }
    return reaching == null ? null : evaluator.plan(reaching, evaluator.ranges.stated()).scenario();
  }

  public Table table(@Nullable Costs costs) {
    return Table.from(lines)
        .text("design", Line::name)
        .integer("clusters", line -> line.scenario.design().clusters())
        .integer("sequences", line -> DistinctSequences.of(line.scenario.design()).size())
        .number("people", line -> (double) line.scenario.people())
        .number("cost", line -> DesignCost.of(line.scenario, costs))
        .number("power", Line::power)
        .number(
            "clusters.needed",
            line -> line.grown == null ? Double.NaN : line.grown.design().clusters())
        .number(
            "people.needed", line -> line.grown == null ? Double.NaN : (double) line.grown.people())
        .number("cost.needed", line -> DesignCost.of(line.grown, costs))
        .flag("allowed", Line::allowed)
        .build();
  }
}
