package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.HazardIntervals;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;

/**
 * Checks that a piecewise constant hazard reproduces the events up to a time, and how early they
 * came. The fit matches each interval's total of events, but not where in the interval they fall.
 */
final class BaselineHazardCheck {
  /** In standard errors: once in 2000 trials. */
  private static final double BEYOND_CHANCE = 3.5;

  /** The errors that matter in the number of events, and in the time that they take away. */
  private static final double NOTABLE_EVENTS = 0.05;

  /** Follow-up that is rounded up to whole days alone takes off a tenth within a few days. */
  private static final double NOTABLE_TIME = 0.25;

  /** A total over the events, each weighted by (at − t)^power if it came by the time {@code at}. */
  private record Total(double observed, double expected, double variance) {
    boolean misses(double share) {
      double gap = Math.abs(observed - expected);
      return gap > share * expected && gap > BEYOND_CHANCE * Math.sqrt(variance);
    }
  }

  private BaselineHazardCheck() {}

  static List<Note> of(FittedModel fit, double at) {
    if (fit.cox() != null) {
      return List.of();
    }
    double[] means = new Residuals(fit, true).means();
    Total events = total(fit.rows(), means, at, 0);
    boolean risks = events.misses(NOTABLE_EVENTS);
    Total time = total(fit.rows(), means, at, 1);
    if (!risks && !time.misses(NOTABLE_TIME)) {
      return List.of();
    }
    String fault =
        risks
            ? "The model expects %d events by time %s, and there were %d. So its risks are too %s."
                .formatted(
                    Math.round(events.expected),
                    Numbers.text(at),
                    Math.round(events.observed),
                    events.expected > events.observed ? "high" : "low")
            : "The events by time %s came %s than the model expects, so its restricted mean times are too %s."
                .formatted(
                    Numbers.text(at),
                    time.expected > time.observed ? "later" : "earlier",
                    time.expected > time.observed ? "short" : "long");
    return List.of(
        Note.warn(
                "calibration",
                Subject.INFERENCE,
                fault
                    + " The baseline hazard is not constant between the breaks. Refit with more 'breaks', among them "
                    + Prose.significant(at / 2, 3)
                    + " and "
                    + Numbers.text(at)
                    + ", or use population 'participants', which takes the risks from the Cox model.")
            .forReader());
  }

  /** The variance is that given each interval's number of events. */
  private static Total total(Rows rows, double[] means, double at, int power) {
    FollowUp pieces = Objects.requireNonNull(rows.followUp());
    Rows.Covariate interval = rows.covariates().get(HazardIntervals.covariate(rows));
    // By interval: the expected events, and their sums of the weight and of its square.
    double[][] sums = new double[interval.levels().size()][3];
    double observed = 0;
    for (int row = 0; row < means.length; row++) {
      double early = Math.max(0, at - pieces.entry()[row]);
      double late = Math.max(0, at - pieces.exit()[row]);
      double expected = rows.weight(row) * means[row];
      double hazard = expected / (pieces.exit()[row] - pieces.entry()[row]);
      double[] own = sums[(int) interval.values()[row]];
      own[0] += expected;
      own[1] += hazard * integral(late, early, power);
      own[2] += hazard * integral(late, early, 2 * power);
      if (pieces.exit()[row] <= at) {
        observed += rows.weight(row) * rows.outcomes()[row] * (power == 0 ? 1 : late);
      }
    }
    return new Total(
        observed,
        Arrays.stream(sums).mapToDouble(own -> own[1]).sum(),
        Arrays.stream(sums)
            .filter(own -> own[0] > 0)
            .mapToDouble(own -> Math.max(0, own[2] - own[1] * own[1] / own[0]))
            .sum());
  }

  private static double integral(double from, double to, int power) {
    return (Math.pow(to, power + 1) - Math.pow(from, power + 1)) / (power + 1);
  }
}
