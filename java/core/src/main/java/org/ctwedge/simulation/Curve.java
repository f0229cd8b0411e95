package org.ctwedge.simulation;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;

/** Values at points in trial time, joined by straight lines. */
public final class Curve {
  private final double[] times;
  private final double[] values;
  private final double[] area;

  /** The name is the option that errors should blame. */
  public Curve(String name, double[] times, double[] values) {
    if (times.length < 2 || times.length != values.length) {
      throw new InputException("'" + name + "' needs two times or more, and a value for each.");
    }
    this.times = times.clone();
    this.values = values.clone();
    area = new double[times.length];
    for (int k = 0; k < times.length; k++) {
      if (!Double.isFinite(times[k] + values[k]) || (k > 0 && times[k] <= times[k - 1])) {
        throw new InputException(
            "Point "
                + (k + 1)
                + " of '"
                + name
                + "' is at time "
                + Numbers.text(times[k])
                + " with value "
                + Numbers.text(values[k])
                + ". Give finite values at rising times.");
      }
      area[k] =
          k == 0 ? 0 : area[k - 1] + (times[k] - times[k - 1]) * (values[k] + values[k - 1]) / 2;
    }
  }

  void requireCovers(String name, int periods) {
    if (times[0] > 0 || times[times.length - 1] < periods) {
      throw new InputException(
          "'"
              + name
              + "' runs from time "
              + Numbers.text(times[0])
              + " to "
              + Numbers.text(times[times.length - 1])
              + ". Give points that cover 0 to "
              + periods
              + ".");
    }
  }

  public double at(double time) {
    int k = piece(times, time);
    return values[k] + slope(k) * (time - times[k]);
  }

  /** The area from the first point up to a time. */
  double integral(double time) {
    int k = piece(times, time);
    return area[k] + (time - times[k]) * (values[k] + at(time)) / 2;
  }

  /** The time at which a curve that is never negative has the given area. */
  double timeOf(double integral) {
    int k = piece(area, integral);
    double rest = integral - area[k];
    double root = values[k] + Math.sqrt(Math.max(0, values[k] * values[k] + 2 * slope(k) * rest));
    return times[k] + (root > 0 ? 2 * rest / root : 0);
  }

  private double slope(int k) {
    return (values[k + 1] - values[k]) / (times[k + 1] - times[k]);
  }

  private static int piece(double[] rising, double value) {
    int found = Arrays.binarySearch(rising, value);
    return Math.max(0, Math.min(rising.length - 2, found >= 0 ? found : -found - 2));
  }

  public double[] times() {
    return times.clone();
  }

  public double[] values() {
    return values.clone();
  }
}
