package org.ctwedge.search;

/**
 * Where a design stands against a goal.
 *
 * @param margin the log of its information over what the reference power needs
 */
record Standing(int breaches, double cost, double margin) {
  /** Costs that are sums of prices may differ by rounding alone. */
  private static final double SAME = 1e-12;

  /** How far it is from the target power or, if there is a budget, beyond that. */
  double shortfall(double budget) {
    return Double.isNaN(budget) ? Math.max(0, -margin) : Math.max(0, cost / budget - 1 - SAME);
  }

  boolean meets(double budget) {
    return breaches == 0 && shortfall(budget) == 0;
  }

  /** The budget is NaN if there is a target power. */
  boolean beats(Standing other, double budget) {
    if (breaches != other.breaches) {
      return breaches < other.breaches;
    }
    if (shortfall(budget) != other.shortfall(budget)) {
      return shortfall(budget) < other.shortfall(budget);
    }
    boolean sameCost = Math.abs(cost - other.cost) <= SAME * cost;
    boolean samePower = Math.abs(margin - other.margin) <= 1e-9;
    return (Double.isNaN(budget) ? !sameCost : samePower)
        ? cost < other.cost && !sameCost
        : margin > other.margin && !samePower;
  }
}
