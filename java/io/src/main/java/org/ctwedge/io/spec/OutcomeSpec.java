package org.ctwedge.io.spec;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.FollowUpPlan;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** The keys of a scenario that describe its outcome: its kind, its variation and its subgroups. */
final class OutcomeSpec {
  private static final double NONE = Double.NaN;

  private OutcomeSpec() {}

  static Endpoint endpoint(Fields spec) {
    String means = means(spec);
    Family family = spec.choice("family", Family::parse, implied(spec, means));
    String own = family.counts() ? "rates" : family.binary() || family.timeToEvent() ? "risks" : "";
    if (means != null && !means.equals(own)) {
      throw new InputException(
          "'"
              + means
              + "' is for the family '"
              + implied(spec, means)
              + "', not '"
              + family
              + "'. Leave out one of them.");
    }
    if (means == null && !family.continuous() && !spec.has("baseline")) {
      throw new InputException(
          family.ordered()
              ? "'baseline' is missing. Give the probability of each category under control."
              : "'baseline' is missing. Give the "
                  + (family.counts() ? "rate" : "risk")
                  + " under control, or both '"
                  + own
                  + "'.");
    }
    Endpoint ordinal = family.ordered() ? Endpoint.ordinal(spec.numbers("baseline")) : null;
    return new Endpoint(
        family,
        spec.choice("link", Link::parse, family.defaultLink()),
        ordinal != null
            ? ordinal.baseline()
            : means == null ? spec.number("baseline", 0) : spec.numbers(means)[0],
        spec.number("exposure", 1),
        number(spec, "average_baseline", NONE),
        number(spec, "theta", NONE),
        ordinal == null ? List.of() : ordinal.categories(),
        followUp(spec));
  }

  private static @Nullable FollowUpPlan followUp(Fields spec) {
    for (String key : List.of("censoring", "competing_risk", "crossover")) {
      if (spec.has(key) && !spec.has("follow_up")) {
        throw new InputException(
            "'" + key + "' is for a time to an event. Give the family 'survival' and 'follow_up'.");
      }
    }
    return spec.has("follow_up")
        ? new FollowUpPlan(
            spec.number("follow_up"),
            spec.number("censoring", 0),
            spec.number("competing_risk", 0),
            spec.choice("crossover", Crossover::parse, Crossover.ENTRY))
        : null;
  }

  /** The family that the other keys stand for. */
  private static Family implied(Fields spec, @Nullable String means) {
    if (spec.has("follow_up") && !"rates".equals(means)) {
      return Family.SURVIVAL;
    }
    if (means != null) {
      return means.equals("risks")
          ? Family.BINOMIAL
          : spec.has("theta") ? Family.NEGBIN : Family.POISSON;
    }
    if (spec.has("baseline") && spec.list("baseline").size() > 1 && !spec.has("family")) {
      throw new InputException(
          "'baseline' has several values. For the probabilities of ordered categories, give the family 'ordinal'. For two conditions, give 'risks' or 'rates'.");
    }
    // A ratio beside a baseline that could be a risk is most likely of a binary outcome.
    return !spec.has("family") && spec.has("ratio") && spec.number("baseline", 1) < 1
        ? Family.BINOMIAL
        : Family.GAUSSIAN;
  }

  /** The key that stands for both baseline and effect, if there is one. */
  private static @Nullable String means(Fields spec) {
    String key = spec.has("risks") ? "risks" : spec.has("rates") ? "rates" : null;
    if (key == null) {
      return null;
    }
    for (String other : List.of("baseline", "effect", "ratio", "rates")) {
      if (!other.equals(key) && spec.has(other)) {
        throw new InputException(
            "'" + key + "' already gives the baseline and the effect. Leave out '" + other + "'.");
      }
    }
    double[] values = spec.numbers(key);
    if (values.length < 2) {
      throw new InputException(
          "'" + key + "' needs the value under control and then that under intervention.");
    }
    if (!(values[0] > 0) || (key.equals("risks") && values[0] >= 1)) {
      throw new InputException(
          "'"
              + key
              + "' has "
              + Numbers.text(values[0])
              + ". Give values above 0"
              + (key.equals("risks") ? " and below 1, such as 0.08." : "."));
    }
    return key;
  }

  static double[] effects(Fields spec, Endpoint endpoint) {
    String means = means(spec);
    if (means != null) {
      return Arrays.stream(spec.numbers(means)).skip(1).map(endpoint::effectOf).toArray();
    }
    if (!spec.has("ratio")) {
      return spec.has("effect") ? spec.numbers("effect") : new double[] {0};
    }
    if (spec.has("effect")) {
      throw new InputException("'ratio' already gives the effect. Leave out 'effect'.");
    }
    return Arrays.stream(spec.numbers("ratio")).map(endpoint::effectOfRatio).toArray();
  }

  /** What the keys that were chosen may not say as their user thinks. */
  static List<Note> doubts(Fields spec, Scenario scenario) {
    Endpoint endpoint = scenario.endpoint();
    boolean familyImplied = !spec.has("family") && means(spec) == null && !spec.has("follow_up");
    if (familyImplied && spec.has("ratio")) {
      return List.of(
          Note.info(
              "family_implied",
              Note.Subject.PLANNING,
              "The outcome is taken to be binary, with "
                  + endpoint.describe(scenario.effects())
                  + ". For a count, give the family 'poisson'."));
    }
    // Without an effect there is no power to misread, and only what looks like a risk is in doubt.
    boolean doubtful = spec.has("effect") || Family.BINOMIAL.admitsMean(endpoint.baseline());
    if (familyImplied && spec.has("baseline") && doubtful) {
      return List.of(
          Note.warn(
              "continuous_baseline",
              Note.Subject.PLANNING,
              "The outcome is continuous, so 'baseline' is only its mean and has no bearing on the power. If it is a risk or a rate, give the family 'binomial' or 'poisson'. If it is a mean, give the family 'gaussian'."));
    }
    if (spec.has("effect")
        && !endpoint.link().additive()
        && scenario.effects().stream().anyMatch(effect -> effect != 0)) {
      return List.of(
          Note.info(
              "effect_scale",
              Note.Subject.PLANNING,
              "'effect' is on the "
                  + endpoint.link()
                  + " scale, and gives "
                  + endpoint.describe(scenario.effects())
                  + "."
                  + (endpoint.link().givesRatio()
                      ? " To give the ratio itself, use 'ratio'."
                      : "")));
    }
    return List.of();
  }

  static Variation variation(Fields spec, Endpoint endpoint) {
    Correlation correlation = spec.choice("correlation", Correlation::parse, Correlation.DTD);
    boolean conditional = spec.has("cluster_sd");
    if (!conditional && !spec.has("icc") && correlation.clustered()) {
      throw new InputException("'icc' is missing. Give the ICC under control, or 'cluster_sd'.");
    }
    if (spec.has("churn") && !spec.has("iac") && !spec.has("person_sd")) {
      throw new InputException(
          "'churn' is "
              + Numbers.text(spec.number("churn"))
              + ", but only a cohort has churn. Give 'iac' too, from 0 to below 1.");
    }
    if (spec.has("sd") && !endpoint.family().continuous()) {
      throw new InputException(
          "'sd' is "
              + Numbers.text(spec.number("sd"))
              + ", but only a continuous outcome has one. Leave it out.");
    }
    double icc = number(spec, "icc", conditional ? NONE : 0);
    double clusterSd = number(spec, "cluster_sd", NONE);
    // Only a real choice of CAC is demanded, and only once the ICC is known to be sound.
    boolean needsCac =
        correlation.hasProcess()
            && (conditional ? clusterSd > 0 && !spec.has("icc") : icc > 0 && icc < 1);
    return new Variation(
        correlation,
        icc,
        number(spec, "icc_treated", icc),
        needsCac ? spec.number("cac") : spec.number("cac", 1),
        spec.number("sd", 1),
        clusterSd,
        number(spec, "effect_sd", conditional ? 0 : NONE),
        number(spec, "person_sd", NONE),
        number(spec, "iac", NONE),
        spec.number("churn", 0));
  }

  /** A variation takes NaN to mean "not given", so a missing value must not pass for that. */
  private static double number(Fields spec, String key, double otherwise) {
    if (spec.has(key) && Double.isNaN(spec.number(key))) {
      throw new InputException("'" + key + "' is NA. Give a number, or leave it out.");
    }
    return spec.number(key, otherwise);
  }

  static @Nullable Subgroups subgroups(Fields spec) {
    if (!spec.has("subgroups") && !spec.has("cluster_subgroups")) {
      for (String key : List.of("subgroup_names", "subgroup_effects", "subgroup_unit")) {
        if (spec.has(key)) {
          throw new InputException("'" + key + "' needs 'subgroups'. Give each one's share.");
        }
      }
      return null;
    }
    List<String> labels = spec.choices("cluster_subgroups", name -> name, List.of());
    List<Double> shares =
        spec.has("subgroups") ? ScenarioSpec.list(spec.numbers("subgroups")) : List.of();
    List<String> names =
        spec.choices(
            "subgroup_names",
            name -> name,
            labels.isEmpty()
                ? IntStream.rangeClosed(1, shares.size()).mapToObj(Integer::toString).toList()
                : labels.stream().distinct().sorted().toList());
    List<Double> effects =
        spec.has("subgroup_effects")
            ? ScenarioSpec.list(spec.numbers("subgroup_effects"))
            : Collections.nCopies(names.size(), 0.0);
    List<Integer> members = labels.stream().map(names::indexOf).toList();
    String unit =
        spec.choice(
            "subgroup_unit",
            text -> Inputs.choice("subgroup_unit", text, new String[] {"person", "cluster"}),
            labels.isEmpty() ? "person" : "cluster");
    return new Subgroups(
        names,
        spec.has("subgroups") ? shares : Subgroups.ofClusters(names, effects, members).shares(),
        effects,
        unit.equals("cluster"),
        members);
  }

  /**
   * Only what departs from a continuous outcome measured once, so that format 1 stays as it was.
   */
  static Fields write(Scenario scenario) {
    Endpoint endpoint = scenario.endpoint();
    Variation variation = scenario.variation();
    Subgroups subgroups = scenario.subgroups();
    Fields fields = Fields.empty();
    if (!endpoint.equals(Endpoint.CONTINUOUS)) {
      fields =
          fields
              .with("family", endpoint.family().toString())
              .with("link", endpoint.link().toString())
              .with(
                  "baseline",
                  endpoint.family().ordered() ? endpoint.categories() : endpoint.baseline())
              .with("theta", given(endpoint.theta()))
              .with("average_baseline", given(endpoint.averageBaseline()))
              .with("exposure", given(endpoint.exposure() == 1 ? NONE : endpoint.exposure()));
    }
    FollowUpPlan plan = endpoint.followUp();
    if (plan != null) {
      fields =
          fields
              .with("follow_up", plan.length())
              .with("censoring", plan.censoring())
              .with("competing_risk", plan.competingRisk())
              .with("crossover", plan.crossover().toString());
    }
    fields =
        fields
            .with("cluster_sd", given(variation.clusterSd()))
            .with("effect_sd", given(variation.effectSd()))
            .with("person_sd", given(variation.personSd()))
            .with("iac", given(variation.iac()))
            .with("churn", given(variation.cohort() ? variation.churn() : NONE));
    return subgroups == null
        ? fields
        : fields
            .with("subgroups", subgroups.shares())
            .with("subgroup_names", subgroups.names())
            .with("subgroup_effects", subgroups.effects())
            .with("subgroup_unit", subgroups.ofCluster() ? "cluster" : "person")
            .with(
                "cluster_subgroups",
                subgroups.members().isEmpty()
                    ? null
                    : subgroups.members().stream().map(subgroups.names()::get).toList());
  }

  static @Nullable Double given(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
