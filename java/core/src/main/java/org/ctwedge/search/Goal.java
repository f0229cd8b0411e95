package org.ctwedge.search;

import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.OptionValueParser;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** What a search is after: the least of a resource for a power, or the most power for a budget. */
public final class Goal {
  /** What is to be saved. */
  public enum Resource {
    /** The participants recruited; in a cohort, their visits. */
    PEOPLE,
    /** The clusters, and after them the participants. */
    CLUSTERS,
    /** Money, by the {@link Costs}. */
    COST;

    /** Reads the name that R and the command line use. */
    public static Resource parse(String text) {
      return OptionValueParser.parse("'minimise'", text, values());
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Resource resource;
  private final double power;
  private final double budget;
  private final @Nullable Costs costs;

  private Goal(Resource resource, double power, double budget, @Nullable Costs costs) {
    this.resource = resource;
    this.power = power;
    this.budget = budget;
    this.costs = costs;
  }

  /** The least of a resource that reaches a power. */
  public static Goal least(Resource resource, double power) {
    return new Goal(resource, Distributions.probability("'power'", power), Double.NaN, null);
  }

  /** The most power for a budget, which may be infinite. */
  public static Goal within(double budget, Resource resource) {
    if (!(budget > 0)) {
      throw new InputException("'budget' is " + Numbers.text(budget) + ". Give a number above 0.");
    }
    return new Goal(resource, Double.NaN, budget, null);
  }

  /** Costs are needed to save money. Otherwise they only price the answer. */
  public Goal with(Costs value) {
    return new Goal(resource, power, budget, value);
  }

  public Resource resource() {
    return resource;
  }

  /** NaN if there is a budget. */
  public double power() {
    return power;
  }

  /** NaN if there is a target power. */
  public double budget() {
    return budget;
  }

  public @Nullable Costs costs() {
    return costs;
  }

  /** Whether there is a target power, and not a budget. */
  public boolean hasTarget() {
    return !Double.isNaN(power);
  }
}
