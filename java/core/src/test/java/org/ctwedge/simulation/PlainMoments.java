package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/**
 * Averages of products of standardised outcomes, from the simulated table alone. Clusters are
 * independent, so their spread gives the Monte Carlo errors.
 */
final class PlainMoments {
  /** The standardised outcome, and its square. */
  final SummaryStatistics mean = new SummaryStatistics();

  final SummaryStatistics square = new SummaryStatistics();

  /** Products for two people in a period, two a period apart, and one person a period apart. */
  final SummaryStatistics within = new SummaryStatistics();

  final SummaryStatistics between = new SummaryStatistics();
  final SummaryStatistics person = new SummaryStatistics();

  /** The mean and the standard deviation that the test expects of a row. */
  interface Expected {
    double[] at(int period, double time, boolean treated);
  }

  static double[] column(Table table, String name) {
    return ((Numbers) table.column(name)).toArray();
  }

  /** For a complete design of three periods, and until a million people have been seen. */
  PlainMoments(Scenario scenario, Expected expected) {
    Simulator simulator = new Simulator(scenario);
    for (int replicate = 1; (replicate - 1) * scenario.people() < 1_000_000; replicate++) {
      Table table = simulator.table(5, replicate);
      double[] cluster = column(table, "cluster");
      double[] period = column(table, "period");
      double[] time = column(table, "time");
      double[] treated = column(table, "trt");
      double[] z = column(table, "y");
      double[] who = scenario.variation().cohort() ? column(table, "person") : null;
      for (int row = 0, first = 0; row < z.length; row++) {
        double[] moments = expected.at((int) period[row], time[row], treated[row] == 1);
        z[row] = (z[row] - moments[0]) / moments[1];
        if (row + 1 == z.length || cluster[row + 1] != cluster[row]) {
          addCluster(z, period, who, first, row + 1);
          first = row + 1;
        }
      }
    }
  }

  private void addCluster(double[] z, double[] period, double[] who, int from, int to) {
    double[] n = new double[3];
    double[] sum = new double[3];
    double squares = 0;
    double own = 0;
    double returns = 0;
    Map<Double, Double> last = new HashMap<>();
    for (int row = from; row < to; row++) {
      n[(int) period[row] - 1]++;
      sum[(int) period[row] - 1] += z[row];
      squares += z[row] * z[row];
      Double before = who == null ? null : last.put(who[row], z[row]);
      if (before != null) {
        own += before * z[row];
        returns++;
      }
    }
    mean.addValue(Arrays.stream(sum).sum() / (to - from));
    square.addValue(squares / (to - from));
    within.addValue(
        (Arrays.stream(sum).map(s -> s * s).sum() - squares)
            / Arrays.stream(n).map(k -> k * (k - 1)).sum());
    between.addValue((sum[1] * (sum[0] + sum[2]) - own) / (n[1] * (n[0] + n[2]) - returns));
    if (returns > 0) {
      person.addValue(own / returns);
    }
  }

  static double error(SummaryStatistics values) {
    return values.getStandardDeviation() / Math.sqrt(values.getN());
  }
}
