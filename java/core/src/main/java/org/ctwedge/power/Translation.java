package org.ctwedge.power;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.model.Correlation;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/**
 * An ICC and CAC, carried to another structure or period length by way of the continuous-time decay
 * that would produce them under uniform recruitment.
 *
 * <p>With λ = −log r, the process averaged over a period keeps the share a = 2(λ − 1 + r)/λ² of its
 * variance, and two averages k periods apart share b·r^(k−1), where b = (1 − r)²/λ². The total
 * variance stays the same. DTD takes the CAC of neighbouring periods; NE takes its mean over all
 * pairs of periods, and EXCH the mean correlation over all pairs of people.
 */
public record Translation(Correlation correlation, double icc, double cac) {
  /** Below this λ the formula for a loses digits, and its series is good to 1e-14. */
  private static final double SERIES_BELOW = 1e-3;

  /** The λ that stands for a CAC of 0. */
  private static final double FASTEST = 1e9;

  public Translation {
    if (!correlation.clustered()) {
      throw new InputException(
          "'" + correlation + "' has no ICC or CAC to translate. Give another structure.");
    }
    Variation.of(correlation, icc, cac);
  }

  /**
   * Translates.
   *
   * @param length the new length of a period, over the old
   * @param periods the periods of the trial that the values come from; 0 if not NE
   * @param newPeriods the periods of the new trial; 0 if it is DTD or CTD
   */
  public Translation to(Correlation target, double length, int periods, int newPeriods) {
    if (!(length > 0 && Double.isFinite(length))) {
      throw new InputException(
          "'length' is "
              + Numbers.text(length)
              + ". Give the new period length over the old, above 0.");
    }
    double lambda = lambda(periods);
    double limit = correlation == Correlation.CTD ? icc : icc / kept(lambda);
    if (limit >= 1) {
      throw impossible();
    }
    double rate = lambda * length;
    if (target.continuous() || !target.clustered()) {
      return new Translation(target, limit, Math.exp(-rate));
    }
    return target.hasProcess()
        ? new Translation(target, limit * kept(rate), cac(target, rate, newPeriods))
        : new Translation(target, limit * kept(rate * required(newPeriods)), 1);
  }

  /** Where the arguments of {@link #to} may not do what was meant. */
  public List<Note> notes(Correlation target, double length, int periods, int newPeriods) {
    List<Note> notes = new ArrayList<>();
    boolean oldCounts = correlation.hasProcess() && !correlation.decays();
    if (target.decays() && (newPeriods != periods || (periods != 0 && !oldCounts))) {
      notes.add(
          Note.info(
              "unused_periods",
              Subject.PLANNING,
              "'"
                  + (newPeriods != periods ? "new_periods" : "periods")
                  + "' is not used: the ICC and CAC of a decay do not depend on the trial's length."));
    }
    if (!target.decays() && length != 1 && newPeriods == periods) {
      notes.add(
          Note.info(
              "translation_duration",
              Subject.PLANNING,
              "The new trial has "
                  + newPeriods
                  + " periods too, so it lasts "
                  + Numbers.text(length)
                  + " times as long. If not, give 'new_periods'."));
    }
    if (!correlation.hasProcess() && (target != correlation || length != 1)) {
      notes.add(
          Note.warn(
              "translation_no_decay",
              Subject.PLANNING,
              "An exchangeable ICC says nothing of decay, so the result has none. If the correlation"
                  + " does decay, a power from these values is too high: try a CAC below 1 too."));
    }
    return notes;
  }

  private double lambda(int periods) {
    if (correlation == Correlation.CTD || cac == 1) {
      return Math.min(FASTEST, Math.abs(Math.log(cac)));
    }
    if (cac <= cac(correlation, FASTEST, periods)) {
      throw impossible();
    }
    return Math.expm1(
        new BrentSolver(1e-14, 1e-14, 0)
            .solve(
                1000, x -> cac(correlation, Math.expm1(x), periods) - cac, 0, Math.log(FASTEST)));
  }

  private InputException impossible() {
    return new InputException(
        "No continuous-time decay gives an 'icc' of "
            + Numbers.text(icc)
            + " with a 'cac' of "
            + Numbers.text(cac)
            + ". Give a larger cac, or plan with the discrete-time structure itself.");
  }

  /** a. */
  private static double kept(double lambda) {
    return lambda < SERIES_BELOW
        ? 1 - lambda / 3 + lambda * lambda / 12 - lambda * lambda * lambda / 60
        : 2 * (lambda + Math.expm1(-lambda)) / (lambda * lambda);
  }

  private static double cac(Correlation structure, double lambda, int periods) {
    double neighbours = lambda == 0 ? 1 : Math.pow(Math.expm1(-lambda) / lambda, 2) / kept(lambda);
    double weight = 0;
    double sum = 0;
    int span = structure == Correlation.DTD ? 2 : required(periods);
    for (int lag = 1; lag < span; lag++) {
      weight += span - lag;
      sum += (span - lag) * Math.exp(-lambda * (lag - 1));
    }
    return Math.min(1, neighbours * sum / weight);
  }

  private static int required(int periods) {
    if (periods < 2) {
      throw new InputException(
          "'ne' and 'exch' average over the whole trial. Give its number of 'periods', 2 or more.");
    }
    return periods;
  }

  public Table table() {
    return Table.from(List.of(this))
        .text("correlation", row -> correlation.toString())
        .number("icc", Translation::icc)
        .number("cac", Translation::cac)
        .build();
  }
}
