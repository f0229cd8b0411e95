package org.ctwedge.io.spec;

import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.option.Option;
import org.ctwedge.power.Plan;
import org.ctwedge.search.Constraints;
import org.ctwedge.search.Costs;
import org.ctwedge.search.Goal;
import org.ctwedge.search.Search;

/**
 * A search, from the keys in {@link #OPTIONS}. The key "plan" holds what {@link PlanSpec} reads.
 */
public final class SearchSpec {
  private static final double POWER = 0.9;

  /** The keys, but for the plan and the transition, which a design has too. */
  public static final List<Option> OPTIONS =
      List.of(
          Option.of(
              "minimise",
              Goal.Resource.values(),
              SearchSpec::words,
              Goal.Resource.PEOPLE,
              "What to save."),
          Option.of("power", Double.toString(POWER), "The target."),
          Option.of(
              "budget",
              null,
              "In place of a target, the most people, clusters or cost within which to have the most power. It may be Inf."),
          Option.of(
              "costs",
              null,
              "The cost of a cluster, of a period in which it is open, and of a control and a treated person, as in cluster=2500,period=100,control=20,treated=30."),
          Option.of("gaps", "false", "Let clusters pause their recruitment."),
          Option.of(
              "max_switches", null, "The most clusters that start the intervention in one period."),
          Option.of(
              "min_control",
              "0",
              "The fewest periods in which each cluster recruits under control."),
          Option.of("end_treated", "false", "Every cluster ends under intervention."),
          Option.of("min_clusters", "3", "The fewest clusters to use."),
          Option.of(
              "max_clusters",
              null,
              "The most clusters to use: the scenario's unless this is given, or clusters are minimised."),
          Option.of("icc_range", null, "The lowest and the highest ICC at which to meet the goal."),
          Option.of("cac_range", null, "The lowest and the highest CAC at which to meet the goal."),
          Option.of("cluster_sd_range", null, "The same for a scenario that has a cluster SD."),
          Option.of("effort", "1", "A multiple of the usual amount of searching."),
          Option.of("seed", "1", "The seed of the search."));

  private SearchSpec() {}

  public static Search read(Fields spec, List<Note> notes) {
    Plan plan = PlanSpec.read(spec.fields("plan"), notes);
    Constraints constraints =
        new Constraints(
            spec.flag("gaps"),
            spec.integer("transition", Constraints.of(plan.scenario().design()).transition()),
            limit(spec, "max_switches"),
            spec.integer("min_control", 0),
            spec.flag("end_treated"),
            limit(spec, "min_clusters"),
            limit(spec, "max_clusters"));
    Search search =
        Search.of(plan, goal(spec))
            .with(constraints)
            .withEffort(spec.number("effort", 1))
            .withSeed(spec.whole("seed", 1));
    if (spec.has("icc_range")) {
      search = search.withIcc(range(spec, "icc")[0], range(spec, "icc")[1]);
    }
    if (spec.has("cluster_sd_range")) {
      search = search.withClusterSd(range(spec, "cluster_sd")[0], range(spec, "cluster_sd")[1]);
    }
    return spec.has("cac_range")
        ? search.withCac(range(spec, "cac")[0], range(spec, "cac")[1])
        : search;
  }

  private static String words(Goal.Resource resource) {
    return switch (resource) {
      case PEOPLE -> "Fewest people";
      case CLUSTERS -> "Fewest clusters";
      case COST -> "Least cost";
    };
  }

  private static Goal goal(Fields spec) {
    if (spec.has("power") && spec.has("budget")) {
      throw new InputException(
          "'power' is a target and 'budget' asks for the most power. Give only one of them.");
    }
    Goal.Resource resource = spec.choice("minimise", Goal.Resource::parse, Goal.Resource.PEOPLE);
    Goal goal =
        spec.has("budget")
            ? Goal.within(spec.number("budget"), resource)
            : Goal.least(resource, spec.number("power", POWER));
    if (!spec.has("costs")) {
      return goal;
    }
    Fields costs =
        spec.fields("costs").only("'costs'", List.of("cluster", "period", "control", "treated"));
    return goal.with(
        new Costs(
            costs.number("cluster", 0),
            costs.number("period", 0),
            costs.number("control", 0),
            costs.number("treated", 0)));
  }

  /** The core reads 0 as no limit, which is not what a user who types it means. */
  private static int limit(Fields spec, String key) {
    if (spec.integer(key, 1) == 0) {
      throw new InputException(
          "'" + key + "' is 0, which no design can meet. Raise it, or leave it out.");
    }
    return spec.integer(key, 0);
  }

  private static double[] range(Fields spec, String key) {
    double[] range = spec.numbers(key + "_range");
    if (range.length != 2) {
      throw new InputException(
          "The range of '"
              + key
              + "' takes two values, not "
              + range.length
              + ". Give the lowest and the highest.");
    }
    return range;
  }
}
