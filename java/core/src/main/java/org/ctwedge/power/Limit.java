package org.ctwedge.power;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.likelihood.PersonCovariance;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.simulation.TrueTrend;

/**
 * The covariance to which a wrong working model converges as clusters are added.
 *
 * <p>A discrete-time deviance sees a cluster only through the second moments of its period means
 * and its sums of squares within periods. So an artificial trial that has exactly the expected
 * moments has the limit as its ML fit: each cluster is copied 2J times, with period means at plus
 * and minus √J times each column of the Cholesky factor of their true covariance.
 */
final class Limit {
  private static final int MOST_DRAWS = 20;
  private static final int SIMULATED_PEOPLE = 400_000;

  private Limit() {}

  static Covariance of(Plan plan, Layouts layouts) {
    if (plan.correctCovariance()) {
      return plan.scenario().variation().covariance();
    }
    Model model =
        plan.analysis().model().with(Effect.CONSTANT).with(Trend.parse("none")).with(Method.ML);
    Rows rows =
        model.correlation() == Correlation.CTD
            ? simulated(plan)
            : expected(plan.scenario(), layouts);
    return Optimum.find(Problem.ofDesign(rows, Problem.reduce(rows, model), model), model)
        .successful()
        .solution()
        .covariance();
  }

  /**
   * A continuous-time working model has no such summary, so it is fitted to one very large trial.
   */
  private static Rows simulated(Plan plan) {
    Scenario scenario = plan.scenario();
    int unit = Scaling.unit(scenario);
    long wanted = (long) scenario.design().clusters() * SIMULATED_PEOPLE / scenario.people();
    long clusters = Math.max(scenario.design().clusters(), Math.min(wanted, Design.MOST_CLUSTERS));
    Scenario large =
        Scaling.toClusters(scenario, (int) clusters / unit * unit)
            .withEffect(Effect.CONSTANT, 0)
            .with(TrueTrend.NONE);
    return Rows.of(new Simulator(large).trial(plan.seed(), 0));
  }

  private static Rows expected(Scenario scenario, Layouts layouts) {
    Rows cells = layouts.skeleton().rows();
    int periods = scenario.design().periods();
    Covariance truth = scenario.variation().covariance();
    double[][] moments = meanCovariances(scenario, layouts);
    int copies = 2 * periods;
    int size = copies * cells.spells();
    Rows rows =
        new Rows(
            new int[copies * cells.clusters() + 1],
            new int[size + 1],
            new int[size],
            new boolean[size],
            new int[copies * cells.clusters()],
            null,
            new double[size],
            null,
            null,
            List.of());
    double[] count = new double[size];
    double[] squares = new double[size];
    int row = 0;
    for (int i = 0; i < cells.clusters(); i++) {
      int first = cells.clusterSpell()[i];
      int k = cells.clusterSpell()[i + 1] - first;
      double[] factor = new double[k * k];
      for (int a = 0; a < k; a++) {
        for (int b = 0; b <= a; b++) {
          factor[a * k + b] = moments[first + a][cells.period()[first + b] - 1];
        }
        factor[a * k + a] += 1 / people(cells, first + a);
      }
      Cholesky.factor(factor, k, new double[k]);
      for (int copy = 0; copy < copies; copy++) {
        for (int a = 0; a < k; a++, row++) {
          int s = first + a;
          double n = people(cells, s);
          rows.spellRow()[row + 1] = row + 1;
          rows.period()[row] = cells.period()[s];
          rows.treated()[row] = cells.treated()[s];
          rows.outcomes()[row] =
              copy / 2 > a ? 0 : (copy % 2 * 2 - 1) * Math.sqrt(periods) * factor[a * k + copy / 2];
          count[row] = n;
          squares[row] =
              Math.max(
                  0,
                  n
                      - 1
                      + n
                          * (truth.theta()
                              + truth.lasting(cells.treated()[s])
                              - moments[s][cells.period()[s] - 1]));
        }
        rows.clusterSpell()[i * copies + copy + 1] = row;
      }
    }
    return new Rows(
        rows.clusterSpell(),
        rows.spellRow(),
        rows.period(),
        rows.treated(),
        rows.start(),
        null,
        rows.outcome(),
        count,
        squares,
        List.of());
  }

  private static double people(Rows rows, int spell) {
    return rows.people(rows.spellRow()[spell], rows.spellRow()[spell + 1]);
  }

  /** For each spell and period, the true covariance of the random parts of the two means. */
  private static double[][] meanCovariances(Scenario scenario, Layouts layouts) {
    int periods = scenario.design().periods();
    int draws = Math.min(MOST_DRAWS, layouts.count());
    double[][] moments = new double[layouts.skeleton().rows().spells()][periods];
    for (int draw = 0; draw < draws; draw++) {
      Rows rows = layouts.draw().apply(draw);
      PersonCovariance truth = Sampling.truth(scenario, rows);
      for (int j = 1; j <= periods; j++) {
        double[] mean = new double[rows.size()];
        for (int s = 0; s < rows.spells(); s++) {
          int from = rows.spellRow()[s];
          int to = rows.spellRow()[s + 1];
          Arrays.fill(mean, from, to, rows.period()[s] == j ? 1.0 / (to - from) : 0);
        }
        double[] product = truth.times(mean);
        for (int s = 0; s < rows.spells(); s++) {
          moments[s][j - 1] +=
              Arrays.stream(product, rows.spellRow()[s], rows.spellRow()[s + 1]).average().orElse(0)
                  / draws;
        }
      }
    }
    return moments;
  }
}
