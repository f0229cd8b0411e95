package org.ctwedge.simulation;

import java.time.LocalDate;
import java.util.Arrays;
import org.ctwedge.InputException;
import org.jspecify.annotations.Nullable;

/**
 * When the people of a scenario arrive.
 *
 * @param season a relative rate shared by all clusters; it scales the sizes and bends the patterns
 * @param real a real trial's times: used as they are, or resampled if the scenario has sizes
 * @param days the days in a period, to which times are rounded; 0 for no rounding
 * @param startDate the trial's first day, if simulated trials are to have dates
 */
public record Arrivals(
    Recruitment control,
    Recruitment treated,
    @Nullable Curve season,
    @Nullable RealTimes real,
    int days,
    @Nullable LocalDate startDate) {

  public static final Arrivals UNIFORM = of(Recruitment.UNIFORM, Recruitment.UNIFORM);

  private static final int MOST_DAYS = 10_000;

  public Arrivals {
    if (days < 0 || days > MOST_DAYS || (startDate != null && days == 0)) {
      throw new InputException(
          "'days' is "
              + days
              + ". Give the days in a period, from 1 to "
              + MOST_DAYS
              + "; 'start_date' needs it.");
    }
    if (real != null
        && (season != null || control != Recruitment.UNIFORM || treated != Recruitment.UNIFORM)) {
      throw new InputException(
          "'times' already says when people arrive. Leave out 'recruitment' and 'season'.");
    }
    if (season != null && Arrays.stream(season.values()).anyMatch(rate -> rate < 0)) {
      throw new InputException("'season' has a negative value. Give relative rates of 0 or more.");
    }
  }

  public static Arrivals of(Recruitment control, Recruitment treated) {
    return new Arrivals(control, treated, null, null, 0, null);
  }

  /** Whether everyone arrives at a constant rate. */
  public boolean even() {
    return control == Recruitment.UNIFORM
        && treated == Recruitment.UNIFORM
        && season == null
        && real == null;
  }

  /** Replaces some positions in one period by their times. */
  void times(double[] position, int from, int to, int period) {
    if (season == null && days == 0) {
      double start = period - 1;
      for (int k = from; k < to; k++) {
        position[k] += start;
      }
      return;
    }
    for (int k = from; k < to; k++) {
      position[k] = time(position[k], period);
    }
  }

  /** The trial time of a position from 0 to 1. A rounded time is the noon of its day. */
  public double time(double position, int period) {
    double at = position;
    if (season != null) {
      double before = season.integral(period - 1);
      at = season.timeOf(before + position * (season.integral(period) - before)) - period + 1;
      at = Math.max(0, Math.min(1, at));
    }
    return period - 1 + (days == 0 ? at : (Math.max(1, Math.ceil(at * days)) - 0.5) / days);
  }
}
