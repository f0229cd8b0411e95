package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * The risk of the analysed event over follow-up, by condition. The observed curves ignore the
 * trend, with which the condition is confounded. The standardised ones adjust as the model does.
 *
 * @param at the time at which the standardised curves end
 */
public record SurvivalCurves(List<Point> points, double at, List<Note> notes) {
  /**
   * The risk by one time.
   *
   * @param atRisk on an observed curve, those who are followed just before that time; else NaN
   * @param events on an observed curve, the analysed events at that time; else NaN
   */
  public record Point(
      boolean standardised,
      boolean treated,
      double time,
      double risk,
      double atRisk,
      double events) {}

  public SurvivalCurves {
    points = List.copyOf(points);
    notes = List.copyOf(notes);
  }

  /**
   * A time for risks when none was planned: at least half of the periods are followed that long.
   */
  public static double horizon(Trial trial) {
    requireFollowUp(trial);
    return FollowUpPaths.horizon(trial);
  }

  static void requireFollowUp(Trial trial) {
    if (!trial.hasFollowUp()) {
      throw new InputException(
          "This is only for a time to an event. Fit an outcome with its follow-up, as in Surv(days, died).");
    }
  }

  /** With standardised curves up to a time, or if that is NaN up to the {@link #horizon}. */
  public static SurvivalCurves of(Fit fit, double at) {
    requireFollowUp(fit.trial());
    double end = Double.isNaN(at) ? horizon(fit.trial()) : at;
    SurvivalMeans means = new SurvivalMeans(fit, Population.CLUSTERS, end);
    Rows rows = Rows.of(fit.trial());
    int event =
        IntStream.range(0, rows.size())
            .filter(row -> rows.outcomes()[row] > 0)
            .findFirst()
            .orElseThrow();
    int cause = Objects.requireNonNull(rows.followUp()).cause()[event];
    List<Point> points = new ArrayList<>();
    for (boolean treated : new boolean[] {false, true}) {
      LifeTable table = LifeTable.of(rows, treated, cause);
      double[] risks = table.incidence();
      points.add(new Point(false, treated, 0, 0, table.atRisk()[0], 0));
      for (int k = 0; k < risks.length; k++) {
        points.add(
            new Point(
                false, treated, table.times()[k], risks[k], table.atRisk()[k], table.events()[k]));
      }
    }
    double[] times = means.times();
    double[][] curves = means.curves();
    for (int side = 0; side < 2; side++) {
      points.add(new Point(true, side == 1, 0, 0, Double.NaN, Double.NaN));
      for (int g = 0; g < times.length; g++) {
        points.add(new Point(true, side == 1, times[g], curves[side][g], Double.NaN, Double.NaN));
      }
    }
    return new SurvivalCurves(points, end, means.notes());
  }

  /** The columns are curve (observed or standardised), trt, time, risk, n.risk and n.event. */
  public Table table() {
    return Table.from(points)
        .text("curve", point -> point.standardised ? "standardised" : "observed")
        .integer("trt", point -> point.treated ? 1 : 0)
        .number("time", Point::time)
        .number("risk", Point::risk)
        .number("n.risk", Point::atRisk)
        .number("n.event", Point::events)
        .build();
  }
}
