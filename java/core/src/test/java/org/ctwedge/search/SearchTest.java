package org.ctwedge.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.ctwedge.InputException;
import org.ctwedge.frontend.Work;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.search.Goal.Resource;
import org.ctwedge.search.internal.exact.CorrelationRanges;
import org.ctwedge.search.internal.exact.ParameterRange;
import org.ctwedge.search.internal.wording.PowerAndCostText;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Analysis;
import org.ctwedge.study.Performance;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchTest {
  private static final Scenario WARDS =
      Scenario.of(Design.standard(12, 5), Sizes.of(20), Variation.of(Correlation.DTD, 0.05, 0.8))
          .withEffect(Effect.CONSTANT, 0.5);
  private static final Goal MOST_POWER = Goal.within(Double.POSITIVE_INFINITY, Resource.PEOPLE);
  private static final Goal PEOPLE = Goal.least(Resource.PEOPLE, 0.8);

  private static Search quick(Scenario scenario, Goal goal) {
    return Search.of(Plan.of(scenario), goal).withEffort(0.1);
  }

  private static String refusal(Executable work) {
    return assertThrows(InputException.class, work).getMessage();
  }

  private static void assertSays(String message, String... parts) {
    for (String part : parts) {
      assertTrue(message.contains(part), message);
    }
  }

  /** Hooper, Kasza and Forbes (2020), at a fifth of the usual effort. The benchmark has all ten. */
  @ParameterizedTest
  @CsvSource({"0.01, 1, 0.3, 462", "0.25, 0.04, 0.3, 560"})
  void matchesThePublishedSearch(double icc, double decay, double effect, int people) {
    Variation variation =
        new Variation(Correlation.DTD, icc, icc, Math.pow(decay, 1 / 99.0), Math.sqrt(1 - icc));
    Scenario scenario =
        Scenario.of(Designs.parallel(new int[] {15, 15}, 100, 0, 0), Sizes.of(1), variation)
            .withEffect(Effect.CONSTANT, effect);
    Analysis analysis =
        Analysis.of(Model.of(Correlation.DTD).with(Trend.parse("poly6"))).with(Df.parse("Inf"));
    Found found =
        Search.of(Plan.of(scenario, analysis), Goal.least(Resource.PEOPLE, 0.9))
            .with(Constraints.USUAL.withGaps(true))
            .withEffort(0.2)
            .run(2);
    assertTrue(found.scenario().people() <= 1.01 * people, found.describe());
    assertTrue(Power.of(Plan.of(found.scenario(), analysis)).main().power() >= 0.9);
    assertSays(found.caveats().get(0), "leans on its trend model, 'poly6'");
  }

  @Test
  void findsWhatEnumerationFinds() {
    Random random = new Random(1);
    for (String kind : List.of("linear", "linear", "cohort", "trend", "CR3")) {
      EnumerableProblem problem = EnumerableProblem.draw(kind, 4, 3, random);
      List<EnumerableProblem.Point> points = problem.enumerate();
      assertEquals(0, problem.miss(points, random.nextBoolean(), random), 1e-7, problem.toString());
    }
  }

  @Test
  void findsTheOptimumWhereTheGuideIsFarOut() {
    Random random = new Random(3);
    for (int round = 0; round < 4; round++) {
      EnumerableProblem drawn = EnumerableProblem.draw("CR3", 5, 3, random);
      Constraints set = new Constraints(false, 0, 2, 1, false, 0, 5);
      EnumerableProblem problem =
          new EnumerableProblem("CR3", drawn.plan(), set, drawn.costs(), Resource.COST);
      assertEquals(0, problem.miss(problem.enumerate(), round % 2 == 0, random), 1e-7);
    }
  }

  /**
   * Tenths do not add up exactly, so the best design's cost is a rounding error over its budget.
   */
  @ParameterizedTest
  @CsvSource({"3, 16.2", "3, 19.9", "4, 15.6", "4, 24.7", "6, 13.6"})
  void findsADesignThatCostsExactlyTheBudget(int seed, double budget) {
    Plan plan = EnumerableProblem.draw("CR3", 5, 3, new Random(seed)).plan();
    Constraints set = new Constraints(false, 0, 2, 1, false, 0, 5);
    Costs tenths = new Costs(0.1, 0.1, 0.1, 0.1);
    double best =
        new EnumerableProblem("CR3", plan, set, tenths, Resource.COST)
            .enumerate().stream()
                .filter(point -> point.amount() < budget + 0.05)
                .mapToDouble(EnumerableProblem.Point::power)
                .max()
                .orElseThrow();
    Found found =
        Search.of(plan, Goal.within(budget, Resource.COST).with(tenths))
            .with(set)
            .withEffort(0.05)
            .run(1);
    assertEquals(budget, found.cost(), 1e-9);
    assertEquals(best, Power.main(plan.with(found.scenario())).power(), 1e-7);
  }

  @Test
  void namesNoTargetButTheUsersWhenSimulationBeliesTheFormula() {
    Scenario scenario =
        Scenario.of(Design.standard(4, 3), Sizes.of(5), Variation.of(Correlation.EXCH, 0.02, 1))
            .with(Endpoint.binary(0.1))
            .withEffect(Effect.CONSTANT, 2);
    Plan plan = Plan.of(scenario);
    Found most = Search.of(plan, MOST_POWER).run(2);
    double calculated = Power.main(plan.with(most.scenario())).power();
    assertTrue(most.power().main().power() < 0.8 * calculated);
    Search search = Search.of(plan, Goal.least(Resource.PEOPLE, 0.99 * calculated));
    String message = assertThrows(InputException.class, () -> search.run(2)).getMessage();
    assertTrue(message.contains("the calculated power misleads"), message);
  }

  @Test
  void keepsEveryConstraintAndReportsThePowerOfItsScenario() {
    Random random = new Random(2);
    for (int round = 0; round < 24; round++) {
      String kind = EnumerableProblem.KINDS.get(round % EnumerableProblem.KINDS.size());
      EnumerableProblem problem =
          EnumerableProblem.draw(kind, 7 + random.nextInt(6), 5 + random.nextInt(3), random);
      Constraints set =
          problem
              .constraints()
              .withClusters(3 + random.nextInt(4), problem.constraints().maxClusters());
      double budget = 0.7 * problem.amount(problem.plan().scenario()) + 2;
      double target =
          0.7
              * Search.of(problem.plan(), MOST_POWER)
                  .with(set)
                  .withEffort(0.01)
                  .run(1)
                  .power()
                  .main()
                  .power();
      Goal goal =
          round % 3 == 0
              ? Goal.within(budget, problem.resource())
              : Goal.least(problem.resource(), target);
      Found found =
          Search.of(problem.plan(), goal.with(problem.costs())).with(set).withEffort(0.03).run(1);
      List<String> rows = EnumerableProblem.rows(found.design());
      String context = rows + " under " + set;
      assertTrue(rows.stream().allMatch(row -> EnumerableProblem.allowed(row, set)), context);
      assertTrue(EnumerableProblem.staggered(rows, set), context);
      assertTrue(rows.size() >= set.minClusters() && rows.size() <= set.maxClusters(), context);
      double power = Power.of(problem.plan().with(found.scenario())).main().power();
      assertEquals(power, found.power().main().power());
      assertTrue(
          round % 3 == 0 ? problem.amount(found.scenario()) <= budget : power >= target, context);
    }
  }

  @Test
  void simulationBearsOutThePower() {
    Scenario scenario = WARDS.with(Design.standard(24, 7), Sizes.of(10));
    Plan plan = Plan.of(scenario, Plan.of(scenario).analysis().withVcovs(Vcov.CR3));
    Found found = Search.of(plan, PEOPLE).withEffort(0.1).run(2);
    Performance simulated = found.power().simulate(3000, 2).performance().get(0);
    assertEquals(found.power().main().power(), simulated.power().value(), 0.03);
  }

  @Test
  void passesOverADesignThatIsTooThinForItsFormula() {
    Scenario scenario =
        Scenario.of(Design.standard(24, 7), Sizes.of(20), Variation.of(Correlation.DTD, 0.3, 0.95))
            .withEffect(Effect.CONSTANT, 0.9);
    Search search = quick(scenario, Goal.least(Resource.PEOPLE, 0.9));
    Found thin = search.with(Constraints.USUAL.withClusters(3, 0)).run(2);
    assertTrue(
        thin.notes().stream().anyMatch(note -> note.warning() && note.text().contains("too thin")));
    // The search's own check draws other trials than these.
    Found found = search.withSeed(2).run(2);
    assertTrue(found.notes().stream().anyMatch(note -> note.text().contains("passed over")));
    Performance simulated = found.power().simulate(2000, 2).performance().get(0);
    assertEquals(found.power().main().power(), simulated.power().value(), 0.04);
  }

  @Test
  void reachesThePowerAtEveryPointOfTheRanges() {
    Scenario scenario =
        WARDS.with(Variation.of(Correlation.DTD, 0.1, 0.6)).withEffect(Effect.CONSTANT, 0.6);
    Found found = quick(scenario, PEOPLE).withIcc(0.02, 0.15).withCac(0.1, 1).run(1);
    double least = 1;
    for (int a = 0; a <= 4; a++) {
      for (int b = 0; b <= 45; b++) {
        Variation at =
            Variation.of(Correlation.DTD, 0.02 + 0.0325 * a, Math.min(1, 0.1 + 0.02 * b));
        least = Math.min(least, Power.main(Plan.of(found.scenario().with(at))).power());
      }
    }
    assertTrue(least >= 0.8, found.describe());
    assertEquals(least, found.worst().main().power(), 1e-4);
    assertEquals(scenario.variation(), found.scenario().variation());
  }

  @Test
  void findsAWorstPointInsideTheRanges() {
    CorrelationRanges ranges =
        new CorrelationRanges(
            WARDS.variation(), new ParameterRange(0, 0.5), new ParameterRange(0.2, 1));
    Variation worst =
        ranges.worst(at -> Math.pow(at.icc() - 0.17, 2) + Math.pow(at.cac() - 0.71, 2));
    assertEquals(0.17, worst.icc(), 1e-3);
    assertEquals(0.71, worst.cac(), 1e-3);
  }

  @Test
  void keepsTheEstimandOfAnEffectThatVaries() {
    for (Effect kind : List.of(Effect.EXPOSURE, Effect.CALENDAR)) {
      Scenario scenario = WARDS.withEffect(kind, 1.2, 0.9, 0.7, 0.4);
      Power given = Power.of(Plan.of(scenario));
      Found found = quick(scenario, PEOPLE).run(1);
      assertEquals(
          given.rows().stream().map(row -> row.term() + row.effect()).toList(),
          found.power().rows().stream().map(row -> row.term() + row.effect()).toList());
      assertTrue(found.scenario().people() < scenario.people());
    }
  }

  @Test
  void leavesEachClusterItsOwnSizes() {
    int[][] sizes = new int[12][];
    Arrays.setAll(
        sizes, i -> new int[] {10 + 3 * i, 11 + 3 * i, 12 + 3 * i, 10 + 3 * i, i % 2 * 20});
    Found found = quick(WARDS.with(WARDS.design(), Sizes.ofMatrix(sizes)), PEOPLE).run(1);
    for (int i = 0; i < found.design().clusters(); i++) {
      for (int j = 1; j <= 5; j++) {
        int own = sizes[found.kept().get(i)][j - 1];
        assertEquals(found.design().observed(i, j) ? own : 0, found.scenario().size(i, j));
        assertTrue(own > 0 || !found.design().observed(i, j));
      }
    }
  }

  @Test
  void aClusterWithItsOwnSizesKeepsItsSubgroup() {
    List<Integer> members = List.of(0, 0, 0, 1, 0, 1, 1, 1, 0, 1, 0, 1);
    Scenario scenario =
        WARDS
            .withEffect(Effect.CONSTANT, 0.9)
            .withSubgroups(Subgroups.ofClusters(List.of("a", "b"), List.of(0.0, 0.9), members));
    int[][] sizes = new int[12][];
    Arrays.setAll(sizes, i -> new int[] {10 + i, 10 + i, 10 + i, 10 + i, 10 + i});
    Goal goal = Goal.within(300, Resource.PEOPLE);
    Found own = quick(scenario.with(WARDS.design(), Sizes.ofMatrix(sizes)), goal).run(1);
    assertEquals(
        own.kept().stream().map(members::get).toList(), own.scenario().subgroups().members());
    assertTrue(
        quick(scenario, goal).run(1).notes().stream()
            .anyMatch(note -> note.code().equals("subgroup_members_dropped")));
  }

  @Test
  void keepsTheTransitionOfTheScenario() {
    Found found =
        quick(WARDS.with(Design.ofSequences(new int[] {4, 4, 4}, 1), WARDS.sizes()), PEOPLE).run(1);
    assertTrue(
        EnumerableProblem.rows(found.design()).stream().noneMatch(row -> row.contains("01")));
  }

  @Test
  void addsClustersIfThoseAreWhatItCounts() {
    Scenario weak = WARDS.withEffect(Effect.CONSTANT, 0.2);
    int clusters = quick(weak, Goal.least(Resource.CLUSTERS, 0.8)).run(1).design().clusters();
    assertTrue(clusters > 12);
    assertTrue(
        quick(weak, Goal.within(clusters - 1, Resource.CLUSTERS)).run(1).power().main().power()
            < 0.8);
  }

  @Test
  void comparesWithTheUsualDesigns() {
    Table table = quick(WARDS, PEOPLE).run(1).comparison();
    assertEquals("stepped wedge", table.column("design").text(1));
    assertEquals(Power.of(Plan.of(WARDS)).main().power(), ((Numbers) table.column("power")).get(1));
    int needed = (int) ((Numbers) table.column("clusters.needed")).get(3);
    for (int count = needed - 1; count <= needed; count++) {
      Design parallel = Designs.parallel(Design.spread(count, 2), 5, 0, 0);
      assertEquals(
          count == needed, Power.main(Plan.of(WARDS.with(parallel, WARDS.sizes()))).power() >= 0.8);
    }
  }

  @Test
  void dependsOnTheSeedAndNotOnTheThreads() {
    Scenario scenario = WARDS.with(Design.standard(30, 16), Sizes.of(3));
    Plan plan = Plan.of(scenario, Plan.of(scenario).analysis().withVcovs(Vcov.CR3));
    Search search = Search.of(plan, PEOPLE).withEffort(0.03);
    List<String> rows = EnumerableProblem.rows(search.run(1).design());
    assertEquals(rows, EnumerableProblem.rows(search.run(3).design()));
    assertNotEquals(rows, EnumerableProblem.rows(search.withSeed(2).run(3).design()));
  }

  @Test
  void reportsProgressAndStopsWhenInterrupted() {
    List<Double> shares = Collections.synchronizedList(new ArrayList<>());
    Work.watch(shares::add, () -> quick(WARDS, PEOPLE).run(1));
    assertTrue(shares.size() > 50 && shares.get(shares.size() - 1) == 1);
    for (int k = 1; k < shares.size(); k++) {
      assertTrue(
          shares.get(k) >= shares.get(k - 1) - 1e-9, "Progress went back at " + shares.get(k));
    }
    Thread caller = Thread.currentThread();
    Search endless = quick(WARDS, PEOPLE).withEffort(1000);
    assertThrows(
        CancellationException.class,
        () ->
            Work.watch(
                share -> {
                  if (share > 0) {
                    caller.interrupt();
                  }
                },
                () -> endless.run(2)));
    assertTrue(Thread.interrupted());
  }

  @Test
  void saysWhatBindsWhenThePowerIsOutOfReach() {
    Scenario weak = WARDS.withEffect(Effect.CONSTANT, 0.2);
    double best = quick(weak, MOST_POWER).run(1).power().main().power();
    assertSays(
        refusal(() -> quick(weak, PEOPLE).run(1)),
        "can be had is " + PowerAndCostText.power(best),
        "limit of 12 clusters");
    Constraints slow = Constraints.USUAL.withEndTreated(true).withMaxSwitches(1).withMinControl(1);
    assertSays(
        refusal(() -> quick(WARDS, PEOPLE).with(slow).run(1)), "What binds is 'max_switches' = 1");
  }

  @Test
  void namesConstraintsThatContradictEachOther() {
    Search search = quick(WARDS, PEOPLE);
    Constraints treated = Constraints.USUAL.withEndTreated(true);
    assertSays(
        refusal(() -> search.with(Constraints.USUAL.withMinControl(3).withTransition(2)).run(1)),
        "contradict",
        "'min_control' is 3",
        "'transition' 2");
    assertSays(
        refusal(() -> search.with(treated.withMinControl(4)).run(1)),
        "'min_control'",
        "'end_treated'");
    assertSays(
        refusal(() -> search.with(treated.withMaxSwitches(2).withClusters(12, 0)).run(1)),
        "'max_switches'",
        "'min_clusters' is 12");
    assertSays(
        refusal(() -> search.with(treated.withClusters(13, 0)).run(1)),
        "'min_clusters' is 13",
        "'max_clusters'");
    assertSays(
        refusal(() -> quick(WARDS, Goal.within(59, Resource.PEOPLE)).run(1)),
        "'budget' is 59",
        "is 60");
    Scenario growing = WARDS.withEffect(Effect.EXPOSURE, 1, 1, 1, 1);
    assertSays(
        refusal(() -> quick(growing, PEOPLE).with(Constraints.USUAL.withMinControl(2)).run(1)),
        "exposure time of 4");
  }

  @Test
  void refusesBadInput() {
    assertSays(
        refusal(() -> quick(WARDS.with(Design.standard(101, 100), Sizes.of(1)), PEOPLE).run(1)),
        "10000 cluster-periods");
    assertSays(
        refusal(() -> quick(WARDS.withEffect(Effect.CONSTANT, 0), PEOPLE).run(1)), "'effect'");
    assertSays(refusal(() -> quick(WARDS, Goal.least(Resource.COST, 0.8)).run(1)), "'costs'");
    assertSays(refusal(() -> quick(WARDS, Goal.least(Resource.PEOPLE, 0.04)).run(1)), "'alpha'");
    assertSays(refusal(() -> quick(WARDS, PEOPLE).withIcc(0.1, 0.01)), "lower value first");
    assertSays(refusal(() -> quick(WARDS, PEOPLE).withCac(0.5, 1.5)), "'cac' is 1.5");
    assertSays(refusal(() -> quick(WARDS, PEOPLE).withClusterSd(0.1, 0.2)), "range of 'icc'");
    assertSays(refusal(() -> new Costs(-1, 0, 1, 1)), "'costs'");
  }
}
