package org.ctwedge.search.internal.wording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.search.internal.exact.CorrelationRanges;
import org.ctwedge.search.internal.exact.PowerEvaluator;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DistinctSequences;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.study.Analysis;
import org.ctwedge.table.Prose;

/** What a design's saving rests on, with a figure wherever one can be calculated. */
public final class DesignCaveats {
  /** With fewer allocations than this, a randomisation test cannot give a p-value of 0.001. */
  private static final int MANY_ALLOCATIONS = 1000;

  /** Power that was discounted is mentioned from half a percentage point. */
  private static final double NOTABLE_DISCOUNT = 0.005;

  private DesignCaveats() {}

  public static List<String> of(PowerEvaluator evaluator, ClusterSchedule[] rows, Power power) {
    Plan plan = power.plan();
    Scenario scenario = plan.scenario();
    List<String> caveats = new ArrayList<>();
    caveats.add(trend(plan, rows));
    caveats.add(sequences(scenario.design()));
    if (!evaluator.ranges.any() && CorrelationRanges.level(scenario.variation()) > 0) {
      caveats.add(
          "The design is tuned to "
              + CorrelationRanges.words(scenario.variation())
              + ". If the true values may differ, give the search a range for each.");
    }
    if (plan.analysis().vcovs().get(0) == Vcov.MODEL && !power.vcov().equals(Vcov.CR3.toString())) {
      double robust = power.main().cr3Power();
      caveats.add(
          "The power is that of the "
              + (power.vcov().equals(Vcov.MODEL.toString()) ? "model-based" : "large-sample robust")
              + " variance. Under CR3 "
              + (Double.isNaN(robust)
                  ? "the effect cannot be tested"
                  : "it is " + PowerAndCostText.power(robust))
              + "; to plan for CR3, search with that analysis.");
    }
    long never = Arrays.stream(rows).filter(row -> !row.empty() && !row.treats()).count();
    if (never > 0) {
      caveats.add(
          never
              + " of the clusters never "
              + (never == 1 ? "recruits" : "recruit")
              + " under intervention, which 'end_treated' would rule out.");
    }
    Design design = scenario.design();
    if (Arrays.stream(rows).anyMatch(row -> !row.empty() && row.open < design.periods())) {
      caveats.add(
          "Clusters recruit at different times. If a cluster's sequence can influence who is recruited, randomisation does not protect against that selection bias.");
    }
    Sizes sizes = scenario.sizes();
    if (evaluator.space.ownSizes) {
      caveats.add(
          "Each row is fitted to that cluster's own sizes. Allocating the rows at random changes the number of participants and the power.");
    } else if (sizes != null && sizes.cv() > 0) {
      caveats.add(
          "The number of participants and the power are for one even spread of large and small clusters. Stratify the allocation by size.");
    }
    return List.copyOf(caveats);
  }

  private static String trend(Plan plan, ClusterSchedule[] rows) {
    Analysis analysis = plan.analysis();
    Model model = analysis.model();
    Design design = plan.scenario().design();
    int open = Arrays.stream(rows).mapToInt(row -> row.open).sum();
    String thin =
        "It recruits in "
            + open
            + " of "
            + Prose.count((long) design.clusters() * design.periods(), "cluster-period");
    if (model.trend().hasPeriodIndicators()) {
      return thin
          + ". The model has period indicators, so it assumes only that the trend is the same in all clusters.";
    }
    double power = power(plan, analysis.with(model.with(Trend.PERIOD)));
    return thin
        + ", and leans on its trend model, '"
        + model.trend()
        + "'. With period indicators "
        + (Double.isNaN(power)
            ? "the effect cannot be estimated."
            : "the power is " + PowerAndCostText.power(power) + ".");
  }

  private static double power(Plan plan, Analysis analysis) {
    try {
      return Power.main(new Plan(plan.scenario(), analysis, plan.term(), plan.draws(), plan.seed()))
          .power();
    } catch (InputException cannotBeAnalysed) {
      return Double.NaN;
    }
  }

  private static String sequences(Design design) {
    List<List<Integer>> sequences = DistinctSequences.of(design);
    double log = CombinatoricsUtils.factorialLog(design.clusters());
    for (List<Integer> sequence : sequences) {
      log -= CombinatoricsUtils.factorialLog(sequence.size());
    }
    double ways = Math.rint(Math.exp(log));
    boolean together =
        Arrays.stream(ClusterSchedule.of(design))
                .map(row -> List.of(row.first, row.last))
                .distinct()
                .count()
            == 1;
    return "Its "
        + sequences.size()
        + " sequences can be allocated in "
        + (ways > 1e6 ? "over a million" : PowerAndCostText.amount(ways))
        + " ways"
        + (ways < MANY_ALLOCATIONS
            ? ". That weakens a randomisation (permutation) test, whose p-value cannot be below "
                + Prose.significant(1 / ways, 3)
            : "")
        + (together
            ? "."
            : ". A randomisation test cannot exchange clusters that are observed over different periods, so plan on the model's own test.");
  }

  public static List<Note> warnings(PowerEvaluator evaluator, ClusterSchedule[] rows) {
    List<Note> notes = new ArrayList<>();
    PowerEvaluator.Evaluation evaluation = evaluator.evaluate(rows);
    if (evaluation.stated() > evaluation.power() + NOTABLE_DISCOUNT) {
      notes.add(
          Note.warn(
              "power_from_invalid_test",
              Subject.PLANNING,
              "This analysis owes some of its power to bias, or to a standard error that is too small. The search ignored that part, and took the power to be "
                  + PowerAndCostText.power(evaluation.power())
                  + "."));
    }
    Subgroups subgroups = evaluator.space.scenario.subgroups();
    if (subgroups != null && !subgroups.members().isEmpty() && !evaluator.space.ownSizes) {
      notes.add(
          Note.warn(
              "subgroup_members_dropped",
              Subject.PLANNING,
              "The new design keeps the subgroups' shares of the clusters, spread evenly over its sequences, and not 'cluster_subgroups' itself. To keep each cluster's subgroup, give 'size' as a matrix."));
    }
    if (!evaluator.ranges.holdsStated()) {
      notes.add(
          Note.warn(
              "scenario_outside_ranges",
              Subject.PLANNING,
              "The scenario has "
                  + CorrelationRanges.words(evaluator.ranges.stated())
                  + ", which is outside the ranges. The goal is met over the ranges, but perhaps not at these values."));
    }
    return notes;
  }
}
