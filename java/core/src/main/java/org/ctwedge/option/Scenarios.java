package org.ctwedge.option;

import java.util.List;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.option.Option.Value;
import org.ctwedge.simulation.Recruitment;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.table.Crossover;
import org.jspecify.annotations.Nullable;

/** The options of a scenario. */
public final class Scenarios {
  /** What an option holds. */
  public enum Holds {
    /** One number. */
    NUMBER,
    /** Numbers; in a file also a matrix, where the help says so. */
    NUMBERS,
    /** One name, or other text. */
    TEXT,
    /** Names. */
    TEXTS,
    /** One name, or numbers. */
    TEXT_OR_NUMBERS,
    /** Something that only a file or a program can give. */
    STRUCTURE
  }

  /** An option with what it holds, and the first format of scenario files that has it. */
  public record Entry(Option option, Holds holds, int format) {}

  /** Every option, in the order of the manual. */
  public static final List<Entry> ALL =
      List.of(
          first(
              Holds.STRUCTURE,
              "design",
              null,
              "Which cluster is under which condition in which period."),
          first(
              Holds.NUMBERS,
              "size",
              null,
              "Participants in a cluster-period: one number, or under control and then by exposure time."),
          new Entry(
              new Option(
                  "size_by",
                  List.of(
                      new Value("exposure", "control, then by exposure time"),
                      new Value("period", "by period"),
                      new Value("cluster", "by cluster")),
                  "exposure",
                  "How several sizes are read."),
              Holds.TEXT,
              2),
          later(
              Holds.NUMBER, "size_cv", "0", "The coefficient of variation of the clusters' sizes."),
          third(
              Holds.NUMBER,
              "attrition",
              "0",
              "The share of the recruited participants whose outcome is never observed."),
          third(
              Holds.NUMBER,
              "baseline_by_size",
              "0",
              "What each doubling of a cluster's size adds to its baseline, on the link scale."),
          third(
              Holds.NUMBER,
              "effect_by_size",
              "0",
              "What each doubling of a cluster's size adds to its effect, on the link scale."),
          third(
              Holds.NUMBER,
              "recruitment_ratio",
              "1",
              "The number recruited under intervention over that under control."),
          third(
              Holds.NUMBER,
              "extra_difference",
              "0",
              "How the extra participants that recruitment_ratio brings differ from the others, on the link scale."),
          new Entry(withDistribution(Options.FAMILY), Holds.TEXT, 2),
          new Entry(
              reworded(
                  Options.LINK,
                  "The scale of the true effect and trend: by default logit for a binary outcome, and log for a count."),
              Holds.TEXT,
              2),
          later(
              Holds.NUMBERS,
              "baseline",
              null,
              "The mean, risk or rate under control where the trend is 0, or the probability of each ordered category."),
          third(
              Holds.NUMBER,
              "theta",
              null,
              "For a negative binomial count, theta in the variance mu + mu^2/theta."),
          third(
              Holds.NUMBER,
              "average_baseline",
              null,
              "Where baseline stands for risks or rates that differ with covariates, their average. It only describes the scenario."),
          later(
              Holds.NUMBERS,
              "risks",
              null,
              "The risks under control and under intervention, in place of family, baseline and effect."),
          later(
              Holds.NUMBERS,
              "rates",
              null,
              "The rates under control and under intervention, in place of family, baseline and effect."),
          third(
              Holds.NUMBER,
              "follow_up",
              null,
              "For a time to an event, the longest follow-up. The risks are those by its end."),
          third(
              Holds.NUMBER,
              "censoring",
              "0",
              "The share who would be lost before the end of follow-up if nobody had an event."),
          third(
              Holds.NUMBER,
              "competing_risk",
              "0",
              "The risk of a competing event by the end of follow-up, under control."),
          new Entry(
              Option.of(
                  "crossover",
                  new Crossover[] {Crossover.ENTRY, Crossover.SWITCH},
                  Crossover::words,
                  Crossover.ENTRY,
                  "Which condition truly sets the hazard of a participant who is followed past the switch."),
              Holds.TEXT,
              3),
          later(
              Holds.NUMBER,
              "exposure",
              "1",
              "The time for which each participant's events are counted."),
          first(
              Holds.NUMBERS,
              "effect",
              "0",
              "The true effect on the link scale, such as -0.223 for a ratio of 0.8, or one for each exposure time."),
          third(
              Holds.NUMBERS,
              "ratio",
              null,
              "The true odds, risk or rate ratio, such as 0.8, in place of effect."),
          new Entry(
              Option.of(
                  "effect_type",
                  Effect.values(),
                  value -> value == Effect.CONSTANT ? "constant" : "by " + value + " time",
                  null,
                  "What the true effect depends on: by default exposure time, if it has several values."),
              Holds.TEXT,
              1),
          new Entry(
              Option.of(
                  "trend",
                  TrueTrend.values(),
                  value -> value == TrueTrend.NONE ? "none" : value + ", as in Wang et al.",
                  TrueTrend.NONE,
                  "The true trend on the link scale: a name, or one value a period."),
              Holds.TEXT_OR_NUMBERS,
              1),
          new Entry(
              reworded(Options.CORRELATION, "The true correlation structure."), Holds.TEXT, 1),
          first(
              Holds.NUMBER,
              "icc",
              null,
              "The ICC under control, on the outcome's own scale. Baseline and effect are then marginal."),
          first(
              Holds.NUMBER,
              "icc_treated",
              null,
              "The ICC under intervention. Above icc, it adds a random intervention effect."),
          first(Holds.NUMBER, "cac", null, "The cluster autocorrelation."),
          first(
              Holds.NUMBER,
              "sd",
              "1",
              "The standard deviation of a continuous outcome within a cluster-period."),
          later(
              Holds.NUMBER,
              "cluster_sd",
              null,
              "The clusters' standard deviation on the link scale, in place of icc. Baseline and effect are then conditional."),
          later(
              Holds.NUMBER,
              "effect_sd",
              "0",
              "With cluster_sd, the standard deviation of a random intervention effect."),
          later(
              Holds.NUMBER,
              "iac",
              null,
              "The individual autocorrelation, which makes the trial a cohort."),
          later(
              Holds.NUMBER,
              "person_sd",
              null,
              "With cluster_sd, participants' standard deviation on the link scale, in place of iac."),
          later(
              Holds.NUMBER,
              "churn",
              "0",
              "In a cohort, the share of a cluster-period's participants who are seen in no other."),
          later(Holds.NUMBERS, "subgroups", null, "Each subgroup's share."),
          later(
              Holds.TEXTS,
              "subgroup_names",
              null,
              "Their names, which are otherwise 1, 2 and so on."),
          later(
              Holds.NUMBERS,
              "subgroup_effects",
              null,
              "The effect in each subgroup, on top of any that all share."),
          new Entry(
              new Option(
                  "subgroup_unit",
                  List.of(
                      new Value("person", "participants"), new Value("cluster", "whole clusters")),
                  "person",
                  "What belongs to a subgroup."),
              Holds.TEXT,
              2),
          third(
              Holds.TEXTS,
              "cluster_subgroups",
              null,
              "The subgroup of each cluster, in place of subgroups and subgroup_unit."),
          new Entry(
              Option.of(
                  "recruitment",
                  Recruitment.values(),
                  Scenarios::words,
                  Recruitment.UNIFORM,
                  "When participants arrive within a period. A second value is for the treated."),
              Holds.TEXTS,
              1),
          first(
              Holds.STRUCTURE,
              "season",
              null,
              "A relative rate of recruitment that all clusters share."),
          first(Holds.STRUCTURE, "times", null, "A real trial's recruitment times."),
          first(Holds.NUMBER, "days", null, "The days in a period, to which times are rounded."),
          first(
              Holds.TEXT,
              "start_date",
              null,
              "With days, the trial's first day. Simulated trials then have dates."));

  private Scenarios() {}

  private static Entry first(Holds holds, String name, @Nullable String usual, String help) {
    return new Entry(Option.of(name, usual, help), holds, 1);
  }

  private static Entry later(Holds holds, String name, @Nullable String usual, String help) {
    return new Entry(Option.of(name, usual, help), holds, 2);
  }

  private static Entry third(Holds holds, String name, @Nullable String usual, String help) {
    return new Entry(Option.of(name, usual, help), holds, 3);
  }

  private static Option withDistribution(Option families) {
    List<Value> values =
        families.values().stream().filter(value -> !Family.parse(value.name()).quasi()).toList();
    return new Option(families.name(), values, families.usual(), families.help());
  }

  private static Option reworded(Option option, String help) {
    return new Option(option.name(), option.values(), option.usual(), help);
  }

  private static String words(Recruitment pattern) {
    return switch (pattern) {
      case UNIFORM -> "evenly";
      case GAUSSIAN -> "mostly in the middle";
      case EXPONENTIAL -> "mostly early";
      case CLUSTER_MIXED -> "differently in each cluster";
      case CLUSTER_PERIOD_MIXED -> "differently in each cluster-period";
    };
  }
}
