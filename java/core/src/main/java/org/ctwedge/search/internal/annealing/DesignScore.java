package org.ctwedge.search.internal.annealing;

import org.ctwedge.search.internal.space.DesignCost;

/**
 * Where a design stands against a goal.
 *
 * @param breaches how many rules it breaks
 * @param margin the log of its information over what the reference power needs
 */
record DesignScore(int breaches, double cost, double margin) {
  /** Margins that are closer than this differ by rounding alone. */
  private static final double SAME_MARGIN = 1e-9;

  /** How far it is from the target power or, if there is a budget, beyond that. */
  double shortfall(double budget) {
    return Double.isNaN(budget) ? Math.max(0, -margin) : DesignCost.excess(cost, budget);
  }

  boolean meets(double budget) {
    return breaches == 0 && shortfall(budget) == 0;
  }

  /** The budget is NaN if there is a target power. */
  boolean beats(DesignScore other, double budget) {
    if (breaches != other.breaches) {
      return breaches < other.breaches;
    }
    if (shortfall(budget) != other.shortfall(budget)) {
      return shortfall(budget) < other.shortfall(budget);
    }
    boolean sameCost = Math.abs(cost - other.cost) <= DesignCost.ROUNDING * cost;
    boolean samePower = Math.abs(margin - other.margin) <= SAME_MARGIN;
    return (Double.isNaN(budget) ? !sameCost : samePower)
        ? cost < other.cost && !sameCost
        : margin > other.margin && !samePower;
  }
}
