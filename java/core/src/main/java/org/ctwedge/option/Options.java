package org.ctwedge.option;

import java.util.List;
import java.util.Objects;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Approach;
import org.ctwedge.model.ClusterEffects;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Link;
import org.ctwedge.model.Method;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.option.Option.Value;

/** The options of a model and of its inference. Their values come from the enums that hold them. */
public final class Options {
  public static final Option CORRELATION =
      Option.of(
          "correlation",
          Correlation.values(),
          value -> value.describe().replace(" correlation structure", "").replaceFirst("^an? ", ""),
          Correlation.DTD,
          "How the outcomes of two participants in one cluster are correlated.");

  public static final Option EFFECT =
      Option.of(
              "effect",
              Effect.values(),
              value -> value == Effect.CONSTANT ? "constant" : "by " + value + " time",
              Effect.CONSTANT,
              "What the effect may depend on. A spline takes any degrees of freedom.")
          .and(new Value("exposure-spline3", "a smooth curve in exposure time"));

  public static final Option TREND =
      Option.of(
          "trend",
          new Trend[] {
            Trend.PERIOD,
            new Trend(Trend.Kind.PERIOD_LINEAR, 0),
            new Trend(Trend.Kind.PERIOD_BINS, 4),
            new Trend(Trend.Kind.LINEAR, 0),
            new Trend(Trend.Kind.POLY, 2),
            new Trend(Trend.Kind.SPLINE, 4),
            new Trend(Trend.Kind.NONE, 0)
          },
          Trend::describe,
          Trend.PERIOD,
          "How the outcome changes with time, apart from the intervention. The numbers may vary.");

  public static final Option RANDOM_INTERVENTION =
      Option.of(
          "random_intervention",
          RandomIntervention.values(),
          RandomIntervention::toString,
          RandomIntervention.NONE,
          "Whether the effect differs between clusters at random.");

  public static final Option METHOD =
      Option.of(
          "method",
          Method.values(),
          Method::name,
          null,
          "The likelihood: by default ml in a mixed model of a binary, count or ordinal outcome, and otherwise reml. Pseudo-likelihood (pql) suits a binomial or Poisson mixed model.");

  public static final Option FAMILY =
      Option.of(
          "family", Family.values(), Family::description, Family.GAUSSIAN, "The kind of outcome.");

  public static final Option LINK =
      Option.of(
          "link",
          Link.values(),
          Link::toString,
          null,
          "The scale of the effect: by default logit for a binary or ordinal outcome, and log for a count.");

  public static final Option APPROACH =
      Option.of(
          "approach",
          Approach.values(),
          value -> value == Approach.GEE ? "GEE (marginal)" : "mixed model (conditional)",
          Approach.MIXED,
          "A mixed model gives the effect within a cluster, and GEE that on the population.");

  public static final Option FIXED =
      Option.of(
          "fixed",
          null,
          "Correlations that are given and not estimated, as in icc=0.05,cac=0.8. Names: "
              + String.join(", ", Fixed.NAMES)
              + ".");

  public static final Option SHARED_TREND =
      Option.of(
          "shared_trend",
          "false",
          "Subgroups share one trend, which biases their difference if their trends differ.");

  public static final Option CLUSTER_EFFECTS =
      Option.of(
          "cluster_effects",
          ClusterEffects.values(),
          ClusterEffects::toString,
          ClusterEffects.RANDOM,
          "Fixed cluster effects give each cluster a coefficient, and imply the correlation independence.");

  public static final Option BREAKS =
      Option.of(
          "breaks",
          null,
          "The times of follow-up at which a frailty model's baseline hazard may change, as in 7,14. By default they divide the events equally, and 0 gives a constant hazard.");

  public static final Option VCOV =
      Option.of(
          "vcov",
          Vcov.values(),
          value -> value == Vcov.MODEL ? "model-based" : value.toString(),
          Vcov.CR3,
          "The variance estimator. All but model and KR are cluster-robust. A mixed model of a binary cohort has the jackknife as its default.");

  public static final Option DF =
      new Option(
          "df",
          List.of(
              new Value("clusters", "the number of clusters minus 2"),
              new Value("satterthwaite", "Satterthwaite's"),
              new Value("Inf", "the normal distribution")),
          null,
          "The degrees of freedom, which may also be a number: by default Satterthwaite's for CR2,"
              + " and the number of clusters minus 2 for the rest.");

  public static final Option LEVEL = Option.of("level", "0.95", "The confidence level.");

  /** The options that make a model. */
  public static final List<Option> MODEL =
      List.of(
          CORRELATION,
          EFFECT,
          TREND,
          RANDOM_INTERVENTION,
          METHOD,
          FAMILY,
          LINK,
          APPROACH,
          FIXED,
          SHARED_TREND,
          CLUSTER_EFFECTS,
          BREAKS);

  /** The options of tests and intervals. */
  public static final List<Option> INFERENCE = List.of(VCOV, DF, LEVEL);

  private Options() {}

  /** The default of an option that has one. */
  public static String usual(Option option) {
    return Objects.requireNonNull(option.usual(), option.name());
  }
}
