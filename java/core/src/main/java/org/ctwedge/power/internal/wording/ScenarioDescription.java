package org.ctwedge.power.internal.wording;

import static org.ctwedge.power.internal.wording.ProtocolNumbers.number;
import static org.ctwedge.power.internal.wording.ProtocolNumbers.numbers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ctwedge.power.internal.calculation.TrialCounts;
import org.ctwedge.simulation.Arrivals;
import org.ctwedge.simulation.Curve;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.InformativeRecruitment;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Prose;

/** A scenario in sentences, with all that a reader needs to set it up again. */
public final class ScenarioDescription {
  /** A year of monthly periods, and the baseline. A longer list is not read. */
  private static final int MOST_LISTED = 13;

  private ScenarioDescription() {}

  public static String describe(Scenario scenario) {
    return String.join(
        " ",
        Stream.of(
                design(scenario.withAttrition(0)),
                attrition(scenario),
                sizes(scenario),
                cohort(scenario.variation()),
                recruitment(scenario.arrivals()),
                OutcomeDescription.outcome(scenario),
                OutcomeDescription.variation(scenario),
                OutcomeDescription.effect(scenario),
                informative(scenario.informative()),
                subgroups(scenario),
                trend(scenario))
            .filter(sentence -> !sentence.isEmpty())
            .toList());
  }

  private static String design(Scenario scenario) {
    Design design = scenario.design();
    IntSummaryStatistics sizes = TrialCounts.cells(scenario);
    List<List<Integer>> sequences = TrialCounts.sequences(design);
    List<Integer> counts = sequences.stream().map(List::size).toList();
    long empty = (long) design.clusters() * design.periods() - sizes.getCount();
    boolean listed = counts.size() <= MOST_LISTED && counts.stream().distinct().count() > 1;
    return "The trial has "
        + design.clusters()
        + " clusters in "
        + sequences.size()
        + " sequences"
        + (listed ? " (of " + numbers(counts) + ")" : "")
        + " over "
        + design.periods()
        + " periods, with "
        + sizes.getMin()
        + (sizes.getMax() > sizes.getMin() ? " to " + sizes.getMax() : "")
        + " participants in each "
        + (empty > 0 ? "observed " : "")
        + "cluster-period"
        + " ("
        + sizes.getSum()
        + (scenario.variation().cohort()
            ? " measurements of " + TrialCounts.individuals(scenario) + " participants"
            : "")
        + " in all)."
        + (empty > 0 ? " No data come from " + Prose.count(empty, "cluster-period") + "." : "")
        + pattern(design, sequences);
  }

  /** Any design but the standard stepped wedge is spelled out, if it is small enough to read. */
  private static String pattern(Design design, List<List<Integer>> sequences) {
    List<String> rows = new ArrayList<>();
    boolean standard = sequences.size() == design.periods() - 1;
    for (List<Integer> sequence : sequences) {
      int i = sequence.get(0);
      StringBuilder row = new StringBuilder();
      for (int j = 1; j <= design.periods(); j++) {
        row.append(!design.observed(i, j) ? '.' : design.treated(i, j) ? '1' : '0');
        standard &= design.observed(i, j) && design.treated(i, j) == (j > rows.size() + 1);
      }
      rows.add("[" + row + "]");
    }
    if (standard) {
      return " It is a standard stepped wedge.";
    }
    return rows.size() > MOST_LISTED || design.periods() > 2 * MOST_LISTED
        ? " Its sequences are those of the design's diagram."
        : " The sequences are "
            + String.join(", ", rows)
            + " (0 control, 1 intervention, and a dot for not observed).";
  }

  private static String attrition(Scenario scenario) {
    return scenario.attrition() == 0
        ? ""
        : "With an attrition of "
            + Prose.percent(scenario.attrition())
            + ", "
            + TrialCounts.cells(scenario).getSum()
            + " of those outcomes are analysed.";
  }

  private static String sizes(Scenario scenario) {
    Sizes sizes = scenario.sizes();
    if (sizes == null || sizes.isMatrix()) {
      return "";
    }
    List<Integer> values = Arrays.stream(sizes.toArray()[0]).boxed().toList();
    String byExposure =
        values.size() == 1
            ? ""
            : "Sizes are "
                + values.get(0)
                + " under control and then "
                + numbers(values.subList(1, values.size()))
                + (values.size() > 2 ? " by exposure time." : ".");
    return sizes.cv() == 0
        ? byExposure
        : (byExposure
                + " Clusters' sizes are lognormal about "
                + (values.size() == 1 ? "a mean of " + values.get(0) : "those means")
                + ", with a coefficient of variation of "
                + number(sizes.cv())
                + ".")
            .strip();
  }

  private static String cohort(Variation variation) {
    if (!variation.cohort()) {
      return "";
    }
    return (variation.churn() == 0
            ? "The cohort is closed"
            : "The cohort is open, with "
                + number(100 * variation.churn())
                + "% of each cluster-period's participants seen in no other")
        + (Double.isNaN(variation.iac())
            ? ", and participants' own levels have a standard deviation of "
                + number(variation.personSd())
            : ", and the individual autocorrelation is " + number(variation.iac()))
        + ".";
  }

  private static String recruitment(Arrivals arrivals) {
    String days =
        arrivals.days() == 0
            ? ""
            : " A period has " + arrivals.days() + " days, and times are known to the day.";
    if (arrivals.real() != null) {
      return "Recruitment times are those of an earlier trial." + days;
    }
    return "Recruitment within periods is "
        + arrivals.control()
        + (arrivals.treated() == arrivals.control()
            ? ""
            : " under control and " + arrivals.treated() + " under intervention")
        + (arrivals.season() == null ? "." : ", with a season that all clusters share.")
        + days;
  }

  private static String informative(InformativeRecruitment recruitment) {
    List<String> sentences = new ArrayList<>();
    if (recruitment.informativeSizes()) {
      sentences.add(
          "Each doubling of a cluster's size adds "
              + number(recruitment.baselineBySize())
              + " to its baseline and "
              + number(recruitment.effectBySize())
              + " to its effect.");
    }
    if (recruitment.ratio() != 1) {
      sentences.add(
          "The intervention multiplies recruitment by "
              + number(recruitment.ratio())
              + ", and the extra participants differ from the others by "
              + number(recruitment.extraDifference())
              + ".");
    }
    return String.join(" ", sentences);
  }

  private static String subgroups(Scenario scenario) {
    Subgroups groups = scenario.subgroups();
    return groups == null
        ? ""
        : "The subgroups "
            + String.join(", ", groups.names())
            + " hold the shares "
            + numbers(groups.shares())
            + " of the "
            + (groups.ofCluster() ? "clusters" : "participants")
            + ", and add "
            + numbers(groups.effects())
            + " to the effect"
            + OutcomeDescription.scale(scenario)
            + ".";
  }

  /** To four decimals, so that the rounding error of a curve at 0 is not shown. */
  private static double rounded(double value) {
    return Math.rint(1e4 * value) / 1e4;
  }

  private static String trend(Scenario scenario) {
    Curve own = scenario.ownTrend();
    int periods = scenario.design().periods();
    if (own != null) {
      List<Double> middles =
          IntStream.range(0, periods).mapToObj(j -> rounded(own.at(j + 0.5))).toList();
      double[] values = own.values();
      return "The secular trend is given at points in time"
          + OutcomeDescription.scale(scenario)
          + ", and runs between "
          + number(rounded(Arrays.stream(values).min().orElse(0)))
          + " and "
          + number(rounded(Arrays.stream(values).max().orElse(0)))
          + (periods > MOST_LISTED ? "." : " (" + numbers(middles) + " at mid-period).");
    }
    if (!scenario.periodTrend().isEmpty()) {
      return "The secular trend adds "
          + numbers(scenario.periodTrend())
          + " by period"
          + OutcomeDescription.scale(scenario)
          + ".";
    }
    return scenario.trend() == TrueTrend.NONE
        ? "There is no secular trend."
        : "The secular trend is the " + scenario.trend() + " one of Wang et al.";
  }
}
