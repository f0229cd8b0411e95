package org.ctwedge.recruitment;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.trial.Trial;

/** When people arrived, whether a row is a person or a count for a day or a week. */
final class ArrivalPositions {
  private ArrivalPositions() {}

  /**
   * The trial's rows. Where counts cover equal parts of a period, such as its four weeks, each is
   * put at the middle of its part, whichever day it was dated by.
   */
  static Rows rows(Trial trial) {
    if (!trial.hasTime()) {
      throw new InputException(
          "The data have no times of recruitment, so timing within periods cannot be examined. Give a"
              + " time column, of dates or of times in periods.");
    }
    Rows rows = Rows.of(trial);
    if (rows.count() == null) {
      return rows;
    }
    double[] time = rows.times().clone();
    for (int period = rows.firstPeriod(); period <= rows.lastPeriod(); period++) {
      double[] seen = Arrays.stream(within(rows, period)).distinct().toArray();
      int last = seen.length - 1;
      if (last > 0 && Math.abs((seen[last] - seen[0]) * seen.length / last - 1) < 1e-9) {
        double shift = period - 0.5 - (seen[0] + seen[last]) / 2;
        rowsOf(rows, period).forEach(row -> time[row] += shift);
      }
    }
    return rows.withTimes(time);
  }

  private static IntStream rowsOf(Rows rows, int period) {
    return IntStream.range(0, rows.spells())
        .filter(s -> rows.period()[s] == period)
        .flatMap(s -> IntStream.range(rows.spellRow()[s], rows.spellRow()[s + 1]));
  }

  /** The times of all clusters in one period, in order. */
  static double[] within(Rows rows, int period) {
    return rowsOf(rows, period).mapToDouble(row -> rows.times()[row]).sorted().toArray();
  }

  /** Whether each period has a single time, as when times only repeat periods. */
  static boolean oneMoment(Rows rows) {
    double[] seen = new double[rows.lastPeriod() - rows.firstPeriod() + 1];
    Arrays.fill(seen, Double.NaN);
    for (int s = 0; s < rows.spells(); s++) {
      int j = rows.period()[s] - rows.firstPeriod();
      seen[j] = Double.isNaN(seen[j]) ? rows.times()[rows.spellRow()[s]] : seen[j];
      if (rows.times()[rows.spellRow()[s]] != seen[j]
          || rows.times()[rows.spellRow()[s + 1] - 1] != seen[j]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether, in the first period, nearly every cluster has one row at each of several times and
   * none has two. People do not arrive so, but counts by day or week do.
   */
  static boolean likeCounts(Rows rows) {
    int first = rows.firstPeriod();
    int[] spells =
        IntStream.range(0, rows.spells()).filter(s -> rows.period()[s] == first).toArray();
    double[] times = within(rows, first);
    long moments = Arrays.stream(times).distinct().count();
    long own =
        Arrays.stream(spells)
            .mapToLong(
                s ->
                    Arrays.stream(rows.times(), rows.spellRow()[s], rows.spellRow()[s + 1])
                        .distinct()
                        .count())
            .sum();
    return rows.count() == null
        && own == times.length
        && moments > 2
        && own > 20
        && spells.length > 2
        && own > 0.6 * moments * spells.length;
  }

  /** When a spell begins. A switch within a period lies midway between the people around it. */
  static double from(Rows rows, int cluster, int spell) {
    int row = rows.spellRow()[spell];
    return spell > rows.clusterSpell()[cluster] && rows.period()[spell - 1] == rows.period()[spell]
        ? (rows.times()[row - 1] + rows.times()[row]) / 2
        : rows.period()[spell] - 1;
  }

  /** When a spell ends. */
  static double to(Rows rows, int cluster, int spell) {
    return spell + 1 < rows.clusterSpell()[cluster + 1]
            && rows.period()[spell + 1] == rows.period()[spell]
        ? from(rows, cluster, spell + 1)
        : rows.period()[spell];
  }
}
