package org.ctwedge.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.study.Analysis;

/** What a design's saving rests on, with a figure wherever one can be calculated. */
final class Caveats {
  private static final int MANY_ALLOCATIONS = 1000;

  private Caveats() {}

  static List<String> of(Judge judge, Schedule[] rows, Power power) {
    Plan plan = power.plan();
    Scenario scenario = plan.scenario();
    List<String> caveats = new ArrayList<>();
    caveats.add(trend(plan, rows));
    caveats.add(sequences(scenario.design()));
    if (!judge.doubt.any() && Doubt.level(scenario.variation()) > 0) {
      caveats.add(
          "The design is tuned to "
              + Doubt.words(scenario.variation())
              + ". If the truth may differ, give the search ranges.");
    }
    if (plan.analysis().vcovs().get(0) == Vcov.MODEL && !power.vcov().equals(Vcov.CR3.toString())) {
      double robust = power.main().cr3Power();
      caveats.add(
          "The power is that of the "
              + (power.vcov().equals(Vcov.MODEL.toString()) ? "model-based" : "large-sample robust")
              + " variance. Under CR3 "
              + (Double.isNaN(robust)
                  ? "the effect cannot be tested"
                  : "it is " + Words.percent(robust))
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
          "Clusters recruit at different times. If a cluster's sequence can sway who is recruited, randomisation does not protect against that.");
    }
    Sizes sizes = scenario.sizes();
    if (judge.frame.tied) {
      caveats.add(
          "Each row is fitted to that cluster's own sizes. Allocating the rows at random changes the people and the power.");
    } else if (sizes != null && sizes.cv() > 0) {
      caveats.add(
          "The people and the power are for one even spread of large and small clusters. Stratify the allocation by size.");
    }
    return List.copyOf(caveats);
  }

  private static String trend(Plan plan, Schedule[] rows) {
    Analysis analysis = plan.analysis();
    Model model = analysis.model();
    Design design = plan.scenario().design();
    int open = Arrays.stream(rows).mapToInt(row -> row.open).sum();
    String thin =
        "It recruits in "
            + Words.amount(open)
            + " of "
            + Words.count((long) design.clusters() * design.periods(), "cluster-period");
    if (model.trend().hasPeriodIndicators()) {
      return thin
          + ". Each period has a level of its own, so it leans only on the trend being the same in all clusters.";
    }
    Analysis free =
        new Analysis(
            model.with(Trend.PERIOD),
            analysis.vcovs(),
            analysis.df(),
            analysis.level(),
            analysis.extras(),
            analysis.reassignments());
    double power = power(plan, free);
    return thin
        + ", and leans on its trend model, '"
        + model.trend()
        + "'. With a level for each period "
        + (Double.isNaN(power)
            ? "the effect cannot be estimated."
            : "the power is " + Words.percent(power) + ".");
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
    List<List<Integer>> sequences = Allocation.sequences(design);
    double log = CombinatoricsUtils.factorialLog(design.clusters());
    for (List<Integer> sequence : sequences) {
      log -= CombinatoricsUtils.factorialLog(sequence.size());
    }
    double ways = Math.rint(Math.exp(log));
    boolean together =
        Arrays.stream(Schedule.of(design))
                .map(row -> List.of(row.first, row.last))
                .distinct()
                .count()
            == 1;
    return "Its "
        + sequences.size()
        + " sequences can be allocated in "
        + (ways > 1e6 ? "over a million" : Words.amount(ways))
        + " ways"
        + (ways < MANY_ALLOCATIONS
            ? ". So few weaken a randomisation test, whose p-value cannot be below "
                + Words.figure(1 / ways)
            : "")
        + (together
            ? "."
            : ". A randomisation test cannot exchange clusters that are seen over different periods, so plan on the model's own test.");
  }

  static List<Note> warnings(Judge judge, Schedule[] rows) {
    List<Note> notes = new ArrayList<>();
    Judge.Mark mark = judge.mark(rows);
    if (mark.stated() > mark.power() + 0.005) {
      notes.add(
          Note.warn(
              "This analysis owes some of its power to bias, or to a standard error that is too small. The search gave no credit for that, and counts "
                  + Words.percent(mark.power())
                  + "."));
    }
    if (!judge.doubt.holdsStated()) {
      notes.add(
          Note.warn(
              "The scenario has "
                  + Doubt.words(judge.doubt.stated())
                  + ", which is outside the ranges. The goal is met over the ranges, and may not be there."));
    }
    return notes;
  }
}
