package org.ctwedge.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Random;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.search.internal.annealing.MoveProposer;
import org.ctwedge.search.internal.exact.CorrelationRanges;
import org.ctwedge.search.internal.exact.PowerEvaluator;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.surrogate.RankOneInformation;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.study.Analysis;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankOneInformationTest {
  /** After thousands of updates, some kept and some not, it agrees with a calculation afresh. */
  @ParameterizedTest
  @CsvSource({
    "linear, 1e-5",
    "cohort, 1e-5",
    "exposure, 1e-5",
    "fixed, 1e-5",
    "trend, 0.01",
    "ctd, 0.1"
  })
  void followsThePowerCalculation(String kind, double tolerance) {
    Plan plan = EnumerableProblem.draw(kind, 10, 6, new Random(3)).plan();
    if (kind.equals("exposure")) {
      plan = Plan.of(plan.scenario().withEffect(Effect.EXPOSURE, 1, 2, 3, 4, 5));
    } else if (kind.equals("cohort")) {
      // Where sizes differ, a cohort's cell means no longer hold all that it knows.
      plan = plan.with(plan.scenario().with(plan.scenario().design(), Sizes.of(12)));
    } else if (kind.equals("fixed")) {
      Scenario scenario = plan.scenario();
      plan =
          Plan.of(
              scenario,
              Analysis.of(Model.of(Correlation.EXCH).withFixed(new Fixed(Map.of("icc", 0.3)))));
    }
    PowerEvaluator evaluator =
        new PowerEvaluator(plan, CorrelationRanges.none(plan.scenario().variation()));
    DesignRules rules =
        new DesignRules(
            evaluator.space, evaluator.estimand, Constraints.USUAL.withGaps(true), 8, 10);
    ClusterSchedule[] rows = ClusterSchedule.of(plan.scenario().design());
    RankOneInformation surrogate = new RankOneInformation(evaluator.models.get(0), rows);
    UniformRandomProvider random = RandomStreams.of(1);
    MoveProposer moves = new MoveProposer(rules, random);
    int compared = 0;
    for (int step = 0; step < 6000; step++) {
      ClusterSchedule[] next = rows.clone();
      boolean allowed = moves.propose(rows);
      surrogate.begin();
      for (int k = 0; allowed && k < moves.count; k++) {
        next[moves.clusters[k]] = moves.rows[k];
        surrogate.change(moves.clusters[k], rows[moves.clusters[k]], moves.rows[k]);
      }
      double information = surrogate.information();
      if (allowed && rules.allow(next) && random.nextBoolean()) {
        surrogate.commit();
        rows = next;
        if (step % 20 == 0 && evaluator.evaluate(rows).shift() > 0) {
          double error = Power.main(evaluator.plan(rows, plan.scenario().variation())).stdError();
          assertEquals(1, information * error * error, tolerance, "Step " + step);
          compared++;
        }
      }
    }
    assertTrue(compared > 20);
  }
}
