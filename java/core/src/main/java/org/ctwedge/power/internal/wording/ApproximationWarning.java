package org.ctwedge.power.internal.wording;

import java.util.Arrays;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.glm.MixedModelFit;
import org.ctwedge.internal.planning.VarianceFunction;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.ModelEstimand;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.power.internal.calculation.PlannedTest;
import org.ctwedge.power.internal.calculation.PowerCalculation;
import org.ctwedge.power.internal.calculation.TrialCounts;
import org.ctwedge.simulation.FollowUpPlan;
import org.ctwedge.table.Crossover;
import org.jspecify.annotations.Nullable;

/**
 * A reason why a calculated power may be out by more than three points.
 *
 * @param grave whether it may be out by so much that the trials must be simulated
 */
public record ApproximationWarning(String why, boolean grave) {
  /** The share of an estimate's variance that may come by way of the variance components. */
  private static final double MOST_DRIFT = 0.1;

  /** In standard errors. The correction for it is of first order. */
  private static final double MOST_STRAIN = 0.3;

  /** Under one condition. With fewer, estimates are far from normal. */
  private static final double FEW_EVENTS = 25;

  /** A variance that trusts the model needs more of them than a sandwich does. */
  private static final double FEW_FOR_MODEL = 40;

  private static final double HARDLY_ANY = 8;

  /** Events in a cluster-period. With 4, the calculation was about 3 points above simulation. */
  private static final double FEW_FOR_DECAY = 8;

  /** With 8 clusters, the calculation was about 3 points above simulation. */
  private static final int FEW_FOR_JACKKNIFE = 12;

  public static @Nullable ApproximationWarning of(
      PlannedTest plan, DataGeneratingModel truth, PowerCalculation own) {
    if (own.terms().stream().anyMatch(term -> term.drift() > MOST_DRIFT)) {
      return new ApproximationWarning(
          "The mean model fits so badly that the estimate moves with the estimated correlation.",
          true);
    }
    if (Math.abs(own.main().strain()) > MOST_STRAIN) {
      return new ApproximationWarning(
          "At these risks one ICC is far from one variance of the log odds, which a mixed model"
              + " assumes. GEE, or a scenario with 'cluster_sd', has no such trouble.",
          true);
    }
    if (plan.vcov() == Vcov.JACKKNIFE
        && truth.clusters() < FEW_FOR_JACKKNIFE
        && plan.analysis().model().correlation().clustered()) {
      return new ApproximationWarning(
          "With so few clusters, the jackknife's refits differ much in their estimated correlations.",
          true);
    }
    if (truth.family().continuous()) {
      return null;
    }
    double events = events(truth);
    Model model = plan.analysis().model();
    FollowUpPlan followUp = plan.scenario().endpoint().followUp();
    Crossover analysed = plan.analysis().crossover();
    if (followUp != null
        && (followUp.crossover() != Crossover.ENTRY
            || (analysed != null && analysed != Crossover.ENTRY))) {
      return new ApproximationWarning(
          "Follow-up passes the switch, and the calculation keeps each participant under the condition at entry.",
          true);
    }
    if (model.fixedClusters()) {
      return new ApproximationWarning(
          "Fixed cluster effects change the scale of this outcome's effect, and bias it in small clusters.",
          true);
    }
    if (followUp != null
        && model.conditional()
        && model.correlation().continuous()
        && events >= HARDLY_ANY
        && TrialCounts.events(plan.scenario())
            < FEW_FOR_DECAY * TrialCounts.cells(plan.scenario()).getCount()) {
      return new ApproximationWarning(
          "A cluster-period has few events, so the decay of a frailty in continuous time is poorly estimated.",
          false);
    }
    if (events >= HARDLY_ANY
        && model.conditional()
        && MixedModelFit.optimistic(model, ModelEstimand.onLinkScale(truth, model.link()))) {
      // A sandwich meets the shortfall twice, once in each slice of its bread. Refits do not.
      return new ApproximationWarning(
          "Participants differ much in their risk, so a mixed model's standard errors are a little too"
              + " small, and it rejects more often than it should. GEE has no such trouble.",
          model.method() == Method.PQL || (plan.vcov().robust() && plan.vcov() != Vcov.JACKKNIFE));
    }
    return events >= (plan.trustsModel() ? FEW_FOR_MODEL : FEW_EVENTS)
        ? null
        : new ApproximationWarning(
            "Few events are expected: about "
                + Math.round(events)
                + " under one condition"
                + (truth.groups().any() ? " in the smallest subgroup" : "")
                + ", in the periods that have both"
                + (truth.family().binary() ? " (counting the rarer outcome)." : "."),
            events < HARDLY_ANY);
  }

  /** The fewer of those under either condition, in the periods that compare the two. */
  private static double events(DataGeneratingModel truth) {
    // An ordinal outcome counts as the rare events that would tell as much.
    VarianceFunction variance = VarianceFunction.of(truth);
    double ordinal = variance.information(truth.intercept() - variance.centre(), 0);
    double[] events = new double[2];
    double[] people = new double[2];
    for (int j = 1; j <= truth.periods(); j++) {
      double[] found = new double[2];
      double[] seen = new double[2];
      for (int i = 0; i < truth.clusters(); i++) {
        int size = truth.size()[i][j - 1];
        int side = truth.treated()[i][j - 1] ? 1 : 0;
        seen[side] += size;
        found[side] +=
            size == 0 ? 0 : size * (truth.family().ordered() ? ordinal : truth.cellMean(i, j));
      }
      for (int side = 0; seen[0] > 0 && seen[1] > 0 && side < 2; side++) {
        events[side] += found[side];
        people[side] += seen[side];
      }
    }
    double fewest = Math.min(events[0], events[1]);
    if (truth.family().binary()) {
      fewest = Math.min(fewest, Math.min(people[0] - events[0], people[1] - events[1]));
    }
    return fewest * Arrays.stream(truth.groups().shares()).min().orElse(1);
  }

  /** The trials are those that were simulated, if any. */
  public Note note(int trials) {
    return Note.warn(
        "power_approximation",
        Subject.PLANNING,
        why
            + (trials > 0
                ? " A calculation would be unsafe, so the power comes from "
                    + trials
                    + " simulated trials."
                : " The calculated power may be out by more than three points."
                    + PowerNotes.CONFIRM));
  }
}
