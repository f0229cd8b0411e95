package org.ctwedge.search.internal.space;

import org.ctwedge.InputException;
import org.ctwedge.search.Costs;
import org.ctwedge.search.Goal;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.jspecify.annotations.Nullable;

/** What a design costs. A count of participants is a cost of 1 for each of them. */
public final class DesignCost {
  public static final Costs PER_PARTICIPANT = new Costs(0, 0, 1, 1);

  /** Costs that are sums of prices may differ by this share through rounding alone. */
  public static final double ROUNDING = 1e-12;

  private DesignCost() {}

  /** The prices by which a goal ranks designs. */
  public static Costs prices(Goal goal) {
    Costs costs = goal.resource() == Goal.Resource.COST ? goal.costs() : PER_PARTICIPANT;
    if (costs == null) {
      throw new InputException(
          "'minimise' is 'cost', and there are no 'costs'. Give the cost of a cluster, of a period,"
              + " or of a participant under control and under intervention.");
    }
    return costs;
  }

  /** NaN without a scenario or without costs. */
  public static double of(@Nullable Scenario scenario, @Nullable Costs costs) {
    if (scenario == null || costs == null) {
      return Double.NaN;
    }
    Design design = scenario.design();
    double cost = design.clusters() * costs.cluster();
    for (int i = 0; i < design.clusters(); i++) {
      for (int j = 1; j <= design.periods(); j++) {
        int people = scenario.size(i, j);
        double each = design.treated(i, j) ? costs.treated() : costs.control();
        cost += people == 0 ? 0 : costs.period() + people * each;
      }
    }
    return cost;
  }

  /** The share by which a cost is over a limit; 0 if it is within it, but for rounding. */
  public static double excess(double cost, double limit) {
    return cost <= limit ? 0 : Math.max(0, cost / limit - 1 - ROUNDING);
  }
}
