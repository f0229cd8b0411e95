package org.ctwedge.search.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.model.Model;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.search.Goal;
import org.ctwedge.search.internal.annealing.SearchSettings;
import org.ctwedge.search.internal.exact.PowerEvaluator;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignCost;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.space.StandardDesigns;
import org.ctwedge.search.internal.wording.PowerAndCostText;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Study;
import org.ctwedge.table.Prose;

/**
 * Checks by simulation that a design's power holds, and searches again if it does not.
 *
 * <p>The usual formula takes the correlation as known. A search left to it ends at a few clusters
 * with a cell or two each, from which the correlation can hardly be estimated, and whose real power
 * can be 20 points lower. So a thin design is simulated.
 */
public final class SimulationCheck {
  private static final int TRIALS = 1000;

  /** Three Monte Carlo standard errors at a power of 90%. */
  private static final double TOLERANCE = 0.03;

  /**
   * Fewer clusters than this are thin for the usual formula, and half as many for any other. So is
   * a design with fewer than half as many periods after its clusters' first.
   */
  private static final int THIN = 20;

  /** With no more clusters than this to be had, no design is safe, and a warning must do. */
  private static final int TOO_FEW_FOR_ALTERNATIVES = 8;

  /** A larger trial is not simulated, since the check would take longer than the search. */
  private static final int MOST_PEOPLE = 30_000;

  /** Continuous time and cohorts are slower to fit, so their limit is this many times lower. */
  private static final int SLOW_FIT = 10;

  /** The searches for a higher target, where the reported power is below the calculated one. */
  private static final int MOST_RETRIES = 5;

  /** The sturdier designs that are simulated before a warning must do. */
  private static final int MOST_ALTERNATIVES = 8;

  /** The share of the effort for each search for a sturdier design. */
  private static final double ALTERNATIVE_EFFORT = 0.2;

  /** Each sturdier design has one cluster more, and one more for every so many that it had. */
  private static final int CLUSTERS_PER_ADDITION = 4;

  /** The share of the progress bar for the first search. */
  private static final double SEARCH_PROGRESS = 0.9;

  /** Where the progress bar stands once the design has been simulated. */
  public static final double CHECKED_PROGRESS = 0.97;

  /** A design, with its power at the scenario's correlation and at the worst one. */
  public record CheckedDesign(
      ClusterSchedule[] rows, Power power, Power weakest, List<Note> notes) {
    public double assured() {
      return weakest.main().power();
    }

    int clusters() {
      return power.plan().scenario().design().clusters();
    }
  }

  private final PowerEvaluator evaluator;
  private final DesignRules rules;
  private final Goal goal;
  private final SearchSettings settings;
  private final List<ClusterSchedule[]> known;

  public SimulationCheck(
      PowerEvaluator evaluator, DesignRules rules, Goal goal, SearchSettings settings) {
    this.evaluator = evaluator;
    this.rules = rules;
    this.goal = goal;
    this.settings = settings;
    known = StandardDesigns.rivals(rules);
  }

  public CheckedDesign answer() {
    CheckedDesign first = Progress.span(0, SEARCH_PROGRESS, () -> search(rules, settings));
    return Progress.span(
        SEARCH_PROGRESS, CHECKED_PROGRESS, () -> Progress.watch(null, () -> confirmed(first)));
  }

  /** Where the mean fits badly, the power that is reported is simulated, and may be lower. */
  private CheckedDesign search(DesignRules own, SearchSettings how) {
    GoalSolver solver = new GoalSolver(evaluator, own, how, known);
    ClusterSchedule[] first = solver.meet(goal);
    return Progress.watch(
        null,
        () -> {
          CheckedDesign answer = assess(first);
          for (int retry = 0; answer.assured() < goal.power(); retry++) {
            double lack = goal.power() - answer.assured();
            double target = evaluator.evaluate(answer.rows).power() + lack * (1 + retry / 2.0);
            if (retry == MOST_RETRIES || target >= 1) {
              throw misled(answer);
            }
            ClusterSchedule[] rows;
            try {
              rows = solver.meet(Goal.least(goal.resource(), target).with(DesignCost.prices(goal)));
            } catch (InputException outOfReach) {
              // Its message would name a target that the user never set.
              throw misled(answer);
            }
            answer = assess(rows);
          }
          return answer;
        });
  }

  private static InputException misled(CheckedDesign answer) {
    return new InputException(
        "Under this analysis the calculated power misleads: the best design found has "
            + PowerAndCostText.power(answer.assured())
            + " when simulated. Raise 'max_clusters' or 'size', or use an analysis whose trend and"
            + " effect fit the scenario's.");
  }

  private CheckedDesign assess(ClusterSchedule[] rows) {
    Variation stated = evaluator.ranges.stated();
    Variation worst = evaluator.worst(rows);
    Power power = Power.of(evaluator.plan(rows, stated));
    Power weakest = worst.equals(stated) ? power : Power.of(evaluator.plan(rows, worst));
    return new CheckedDesign(evaluator.space.tidy(rows), power, weakest, new ArrayList<>());
  }

  /** The best design under rules that are meant to keep it from being thin. */
  private record SturdierDesign(DesignRules rules, CheckedDesign answer) {}

  private CheckedDesign confirmed(CheckedDesign first) {
    boolean seekAlternative =
        rules.constraints().minClusters() == 0
            && rules.most() > TOO_FEW_FOR_ALTERNATIVES
            && goal.resource() != Goal.Resource.CLUSTERS;
    double simulated = simulated(first);
    if (seekAlternative && simulated < first.assured() - TOLERANCE) {
      // It takes either more clusters, or more that are seen twice. The cheaper is tried first.
      Queue<SturdierDesign> queue =
          new PriorityQueue<>(Comparator.comparingDouble(next -> rank(next.answer)));
      offer(queue, more(rules, first));
      if (Arrays.stream(first.rows).anyMatch(row -> row.open == 1)) {
        offer(queue, rules.withShortest(2));
      }
      for (int round = 0; round < MOST_ALTERNATIVES && !queue.isEmpty(); round++) {
        SturdierDesign next = queue.remove();
        double own = simulated(next.answer);
        if (!(own < next.answer.assured() - TOLERANCE)) {
          next.answer.notes.add(
              Note.info(
                  "thin_design_passed_over",
                  Subject.PLANNING,
                  "A thinner design, of "
                      + first.power.plan().scenario().people()
                      + " participants in "
                      + first.clusters()
                      + " clusters, was passed over: "
                      + contrast(first, simulated)
                      + ". Give 'min_clusters' to allow it."));
          return warned(next.answer, own);
        }
        offer(queue, more(next.rules, next.answer));
      }
    }
    return warned(first, simulated);
  }

  private static DesignRules more(DesignRules own, CheckedDesign answer) {
    int clusters = answer.clusters();
    return own.withClusters(
        Math.max(
            clusters + 1, Math.min(own.most(), clusters + 1 + clusters / CLUSTERS_PER_ADDITION)),
        own.most());
  }

  private void offer(Queue<SturdierDesign> queue, DesignRules own) {
    try {
      own.check();
      queue.add(new SturdierDesign(own, search(own, settings.times(ALTERNATIVE_EFFORT))));
    } catch (InputException cannotBeHad) {
      // The other kind of design may still do.
      return;
    }
  }

  private double rank(CheckedDesign answer) {
    return goal.hasTarget()
        ? DesignCost.of(answer.power.plan().scenario(), DesignCost.prices(goal))
        : -answer.assured();
  }

  private static CheckedDesign warned(CheckedDesign answer, double simulated) {
    if (simulated < answer.assured() - TOLERANCE) {
      answer.notes.add(
          Note.warn(
              "thin_design",
              Subject.PLANNING,
              "The design is too thin for the calculation: "
                  + contrast(answer, simulated)
                  + ". Use more clusters, through 'min_clusters', or a higher 'power'."));
    } else if (Double.isNaN(simulated)
        && answer.clusters() < THIN / 2
        && answer.weakest.simulated() == 0) {
      answer.notes.add(
          Note.warn(
              "few_clusters",
              Subject.PLANNING,
              "The design has only "
                  + answer.clusters()
                  + " clusters, where a calculated power is rough. Confirm it by simulation."));
    }
    return answer;
  }

  private static String contrast(CheckedDesign answer, double simulated) {
    return "its calculated power is "
        + PowerAndCostText.power(answer.assured())
        + ", but "
        + PowerAndCostText.power(simulated)
        + " of "
        + Prose.count(TRIALS, "simulated trial")
        + " found the effect";
  }

  /** At the worst correlation; NaN if there is no need, or it would take long. */
  private double simulated(CheckedDesign answer) {
    Plan plan = answer.weakest.plan();
    Scenario scenario = plan.scenario();
    Model model = plan.analysis().model();
    Vcov vcov = plan.analysis().vcovs().get(0);
    boolean usual =
        vcov == Vcov.MODEL
            && (model.family().continuous() || Double.isInfinite(answer.weakest.main().df()));
    boolean slow = model.correlation().continuous() || scenario.variation().cohort();
    int repeats = Arrays.stream(answer.rows).mapToInt(row -> row.open).sum() - answer.clusters();
    boolean thin =
        answer.clusters() < (usual ? THIN : THIN / 2) || (repeats > 0 && repeats < THIN / 2);
    if (!thin
        || answer.weakest.simulated() > 0
        || !answer.weakest.vcov().equals(vcov.toString())
        || scenario.people() > MOST_PEOPLE / (slow ? SLOW_FIT : 1)) {
      return Double.NaN;
    }
    Study study =
        Study.of(
            List.of(scenario),
            List.of(plan.analysis().withVcovs(vcov).withExtras()),
            TRIALS,
            settings.seed());
    for (Performance found : study.run(settings.threads()).performance()) {
      if (found.term().equals(answer.weakest.main().term())) {
        return found.used() == 0 ? 0 : found.power().value() * found.used() / TRIALS;
      }
    }
    return Double.NaN;
  }
}
