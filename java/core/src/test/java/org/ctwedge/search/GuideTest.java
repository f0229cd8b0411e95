package org.ctwedge.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Random;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.internal.support.Streams;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.study.Analysis;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuideTest {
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
    Plan plan = Small.draw(kind, 10, 6, new Random(3)).plan();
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
    Judge judge = new Judge(plan, Doubt.none(plan.scenario().variation()));
    Rules rules = new Rules(judge.frame, judge.question, Constraints.USUAL.withGaps(true), 8, 10);
    Schedule[] rows = Schedule.of(plan.scenario().design());
    Guide guide = new Guide(judge.nodes.get(0), rows);
    UniformRandomProvider random = Streams.of(1);
    Moves moves = new Moves(rules, random);
    int compared = 0;
    for (int step = 0; step < 6000; step++) {
      Schedule[] next = rows.clone();
      boolean allowed = moves.propose(rows);
      guide.begin();
      for (int k = 0; allowed && k < moves.count; k++) {
        next[moves.clusters[k]] = moves.rows[k];
        guide.change(moves.clusters[k], rows[moves.clusters[k]], moves.rows[k]);
      }
      double information = guide.information();
      if (allowed && rules.allow(next) && random.nextBoolean()) {
        guide.commit();
        rows = next;
        if (step % 20 == 0 && judge.mark(rows).shift() > 0) {
          double error = Power.main(judge.plan(rows, plan.scenario().variation())).stdError();
          assertEquals(1, information * error * error, tolerance, "Step " + step);
          compared++;
        }
      }
    }
    assertTrue(compared > 20);
  }
}
