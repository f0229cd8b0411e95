package org.ctwedge.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Study;

/**
 * Sees that a design's power holds, and searches again if it does not.
 *
 * <p>The usual formula takes the correlation as known. A search left to it ends at a few clusters
 * with a cell or two each, from which the correlation can hardly be estimated, and whose real power
 * can be 20 points lower. So a thin design is simulated.
 */
final class Confirmation {
  private static final int TRIALS = 1000;

  /** Three Monte Carlo errors at a power of 90%. */
  private static final double TOLERANCE = 0.03;

  /**
   * Fewer clusters than this are thin for the usual formula, and half as many for any other. So is
   * a design with fewer than half as many periods after its clusters' first.
   */
  private static final int THIN = 20;

  /** With no more clusters than this to be had, no design is safe, and a warning must do. */
  private static final int TOO_FEW_TO_MEND = 8;

  private static final int MOST_PEOPLE = 30_000;
  private static final int MOST_RETRIES = 5;
  private static final int MOST_MENDS = 8;

  /** A design, with its power at the scenario's correlation and at the worst one. */
  record Answer(Schedule[] rows, Power power, Power weakest, List<Note> notes) {
    double assured() {
      return weakest.main().power();
    }

    int clusters() {
      return power.plan().scenario().design().clusters();
    }
  }

  private final Judge judge;
  private final Rules rules;
  private final Goal goal;
  private final Hunt.Means means;
  private final List<Schedule[]> known;

  Confirmation(Judge judge, Rules rules, Goal goal, Hunt.Means means) {
    this.judge = judge;
    this.rules = rules;
    this.goal = goal;
    this.means = means;
    known = Comparison.rivals(rules);
  }

  Answer answer() {
    Answer first = Progress.span(0, 0.9, () -> search(rules, means));
    return Progress.span(0.9, 0.97, () -> Progress.watch(null, () -> borneOut(first)));
  }

  /** Where the mean fits badly, the power that is reported is simulated, and may be lower. */
  private Answer search(Rules own, Hunt.Means how) {
    Pursuit pursuit = new Pursuit(judge, own, how, known);
    Schedule[] first = pursuit.meet(goal);
    return Progress.watch(
        null,
        () -> {
          Answer answer = assess(first);
          for (int retry = 0; answer.assured() < goal.power(); retry++) {
            double lack = goal.power() - answer.assured();
            double target = judge.mark(answer.rows).power() + lack * (1 + retry / 2.0);
            if (retry == MOST_RETRIES || target >= 1) {
              throw misled(answer);
            }
            Schedule[] rows;
            try {
              rows = pursuit.meet(Goal.least(goal.resource(), target).with(goal.prices()));
            } catch (InputException outOfReach) {
              // Its message would name a target that the user never set.
              throw misled(answer);
            }
            answer = assess(rows);
          }
          return answer;
        });
  }

  private static InputException misled(Answer answer) {
    return new InputException(
        "Under this analysis the calculated power misleads: the best design found has "
            + Words.percent(answer.assured())
            + " when simulated. Raise 'max_clusters' or 'size', or use an analysis whose trend and"
            + " effect fit the scenario's.");
  }

  private Answer assess(Schedule[] rows) {
    Variation stated = judge.doubt.stated();
    Variation worst = judge.worst(rows);
    Power power = Power.of(judge.plan(rows, stated));
    Power weakest = worst.equals(stated) ? power : Power.of(judge.plan(rows, worst));
    return new Answer(judge.frame.tidy(rows), power, weakest, new ArrayList<>());
  }

  /** The best design under rules that are meant to keep it from being thin. */
  private record Sturdier(Rules rules, Answer answer) {}

  private Answer borneOut(Answer first) {
    boolean mend =
        rules.constraints().minClusters() == 0
            && rules.most() > TOO_FEW_TO_MEND
            && goal.resource() != Goal.Resource.CLUSTERS;
    double simulated = simulated(first);
    if (mend && simulated < first.assured() - TOLERANCE) {
      // It takes either more clusters, or more that are seen twice. The cheaper is tried first.
      Queue<Sturdier> queue =
          new PriorityQueue<>(Comparator.comparingDouble(next -> rank(next.answer)));
      offer(queue, more(rules, first));
      if (Arrays.stream(first.rows).anyMatch(row -> row.open == 1)) {
        offer(queue, rules.withShortest(2));
      }
      for (int round = 0; round < MOST_MENDS && !queue.isEmpty(); round++) {
        Sturdier next = queue.remove();
        double own = simulated(next.answer);
        if (!(own < next.answer.assured() - TOLERANCE)) {
          next.answer.notes.add(
              Note.info(
                  "A thinner design, of "
                      + Words.amount((double) first.power.plan().scenario().people())
                      + " people in "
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

  private static Rules more(Rules own, Answer answer) {
    int clusters = answer.clusters();
    return own.withClusters(
        Math.max(clusters + 1, Math.min(own.most(), clusters + 1 + clusters / 4)), own.most());
  }

  private void offer(Queue<Sturdier> queue, Rules own) {
    try {
      own.check();
      queue.add(new Sturdier(own, search(own, means.times(0.2))));
    } catch (InputException cannotBeHad) {
      // The other kind of design may still do.
      return;
    }
  }

  private double rank(Answer answer) {
    return goal.hasTarget()
        ? Frame.cost(answer.power.plan().scenario(), goal.prices())
        : -answer.assured();
  }

  private static Answer warned(Answer answer, double simulated) {
    if (simulated < answer.assured() - TOLERANCE) {
      answer.notes.add(
          Note.warn(
              "The design is too thin for the calculation: "
                  + contrast(answer, simulated)
                  + ". Use more clusters, through 'min_clusters', or a higher 'power'."));
    } else if (Double.isNaN(simulated)
        && answer.clusters() < THIN / 2
        && answer.weakest.simulated() == 0) {
      answer.notes.add(
          Note.warn(
              "The design has only "
                  + answer.clusters()
                  + " clusters, where a calculated power is rough. Confirm it by simulation."));
    }
    return answer;
  }

  private static String contrast(Answer answer, double simulated) {
    return "its calculated power is "
        + Words.percent(answer.assured())
        + ", but "
        + Words.percent(simulated)
        + " of "
        + Words.count(TRIALS, "simulated trial")
        + " found the effect";
  }

  /** At the worst correlation; NaN if there is no need, or it would take long. */
  private double simulated(Answer answer) {
    Plan plan = answer.weakest.plan();
    Scenario scenario = plan.scenario();
    Model model = plan.analysis().model();
    Vcov vcov = plan.analysis().vcovs().get(0);
    boolean usual =
        vcov == Vcov.MODEL
            && (model.family() == Family.GAUSSIAN || Double.isInfinite(answer.weakest.main().df()));
    boolean slow = model.correlation().continuous() || scenario.variation().cohort();
    int repeats = Arrays.stream(answer.rows).mapToInt(row -> row.open).sum() - answer.clusters();
    boolean thin =
        answer.clusters() < (usual ? THIN : THIN / 2) || (repeats > 0 && repeats < THIN / 2);
    if (!thin
        || answer.weakest.simulated() > 0
        || !answer.weakest.vcov().equals(vcov.toString())
        || scenario.people() > MOST_PEOPLE / (slow ? 10 : 1)) {
      return Double.NaN;
    }
    Study study =
        Study.of(
            List.of(scenario),
            List.of(plan.analysis().withVcovs(vcov).withExtras()),
            TRIALS,
            means.seed());
    for (Performance found : study.run(means.threads()).performance()) {
      if (found.term().equals(answer.weakest.main().term())) {
        return found.used() == 0 ? 0 : found.power().value() * found.used() / TRIALS;
      }
    }
    return Double.NaN;
  }
}
