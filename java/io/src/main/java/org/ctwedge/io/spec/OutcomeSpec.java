package org.ctwedge.io.spec;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** The keys of a scenario that describe its outcome: its kind, its variation and its subgroups. */
final class OutcomeSpec {
  private static final double NONE = Double.NaN;

  private OutcomeSpec() {}

  static Endpoint endpoint(Fields spec) {
    String means = means(spec);
    Family implied =
        means == null ? Family.GAUSSIAN : means.equals("risks") ? Family.BINOMIAL : Family.POISSON;
    Family family = spec.choice("family", Family::parse, implied);
    if (means != null && family != implied) {
      throw new InputException(
          "'"
              + means
              + "' is for the family '"
              + implied
              + "', not '"
              + family
              + "'. Leave out one of them.");
    }
    if (means == null && family != Family.GAUSSIAN && !spec.has("baseline")) {
      throw new InputException(
          family == Family.BINOMIAL
              ? "'baseline' is missing. Give the risk under control, or both 'risks'."
              : "'baseline' is missing. Give the rate under control, or both 'rates'.");
    }
    return new Endpoint(
        family,
        spec.choice("link", Link::parse, family.links().get(0)),
        means == null ? spec.number("baseline", 0) : spec.numbers(means)[0],
        spec.number("exposure", 1));
  }

  /** The key that stands for both baseline and effect, if there is one. */
  private static @Nullable String means(Fields spec) {
    String key = spec.has("risks") ? "risks" : spec.has("rates") ? "rates" : null;
    if (key == null) {
      return null;
    }
    for (String other : List.of("baseline", "effect", "rates")) {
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
    return spec.has("effect") ? spec.numbers("effect") : new double[] {0};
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
    if (spec.has("sd") && endpoint.family() != Family.GAUSSIAN) {
      throw new InputException(
          "'sd' is "
              + Numbers.text(spec.number("sd"))
              + ", but the mean of a binary or count outcome sets its variance. Leave it out.");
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
    if (!spec.has("subgroups")) {
      for (String key : List.of("subgroup_names", "subgroup_effects", "subgroup_unit")) {
        if (spec.has(key)) {
          throw new InputException("'" + key + "' needs 'subgroups'. Give each one's share.");
        }
      }
      return null;
    }
    List<Double> shares = ScenarioSpec.list(spec.numbers("subgroups"));
    String unit =
        spec.choice(
            "subgroup_unit",
            text -> Inputs.choice("subgroup_unit", text, new String[] {"person", "cluster"}),
            "person");
    return new Subgroups(
        spec.choices(
            "subgroup_names",
            name -> name,
            IntStream.rangeClosed(1, shares.size()).mapToObj(Integer::toString).toList()),
        shares,
        spec.has("subgroup_effects")
            ? ScenarioSpec.list(spec.numbers("subgroup_effects"))
            : Collections.nCopies(shares.size(), 0.0),
        unit.equals("cluster"));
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
              .with("baseline", endpoint.baseline())
              .with("exposure", given(endpoint.exposure() == 1 ? NONE : endpoint.exposure()));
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
            .with("subgroup_unit", subgroups.ofCluster() ? "cluster" : "person");
  }

  static @Nullable Double given(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
