package org.ctwedge.power;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.Locale;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Arrivals;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;

/** Puts a scenario and its power into sentences. */
public final class Protocol {
  private Protocol() {}

  /** The design, recruitment, correlation and effect. */
  public static String describe(Scenario scenario) {
    Design design = scenario.design();
    Variation variation = scenario.variation();
    IntSummaryStatistics sizes = new IntSummaryStatistics();
    for (int i = 0; i < design.clusters(); i++) {
      for (int j = 1; j <= design.periods(); j++) {
        if (scenario.size(i, j) > 0) {
          sizes.accept(scenario.size(i, j));
        }
      }
    }
    long sequences = Arrays.stream(design.toMatrix()).map(Arrays::toString).distinct().count();
    long empty = (long) design.clusters() * design.periods() - sizes.getCount();
    return "The trial has "
        + design.clusters()
        + " clusters in "
        + sequences
        + " sequences over "
        + design.periods()
        + " periods, with "
        + sizes.getMin()
        + (sizes.getMax() > sizes.getMin() ? " to " + sizes.getMax() : "")
        + " people in each cluster-period"
        + (empty > 0 ? " but " + empty + " that are not observed" : "")
        + " ("
        + sizes.getSum()
        + " in all). "
        + recruitment(scenario.arrivals())
        + " Outcomes follow "
        + variation.correlation().describe()
        + " with an ICC of "
        + number(variation.icc())
        + (variation.iccTreated() > variation.icc()
            ? " (" + number(variation.iccTreated()) + " under intervention)"
            : "")
        + (variation.correlation() == Correlation.EXCH
            ? ""
            : ", a CAC of " + number(variation.cac()))
        + " and a residual standard deviation of "
        + number(variation.sd())
        + ". The true effect is "
        + String.join(", ", scenario.effects().stream().map(Protocol::number).toList())
        + (scenario.effect() == Effect.CONSTANT ? "." : " by " + scenario.effect() + " time.")
        + (scenario.ownTrend() != null
            ? " The secular trend is given at points in time."
            : scenario.trend() == TrueTrend.NONE
                ? ""
                : " The secular trend is the " + scenario.trend() + " one of Wang et al.");
  }

  static String describe(Power power) {
    Model model = power.plan().analysis().model();
    Power.Row row = power.main();
    boolean correct = power.plan().correctCovariance();
    return describe(power.plan().scenario())
        + " The analysis is "
        + model.describe()
        + (correct ? "" : ", and a cluster-robust variance")
        + ". A two-sided "
        + (Double.isInfinite(row.df())
            ? "z test"
            : "t test on " + number(row.df()) + " degrees of freedom")
        + " at the "
        + number(100 * (1 - power.plan().analysis().level()))
        + "% level has "
        + percent(row.power())
        + " power for "
        + (row.term().equals("effect")
            ? "the effect"
            : row.term().equals("average") ? "the average effect" : row.term())
        + " (standard error "
        + number(row.stdError())
        + ")"
        + (power.draws() > 0 ? ", averaged over " + power.draws() + " draws of recruitment" : "")
        + "."
        + (correct
            ? ""
            : " Its efficiency is "
                + percent(row.efficiency())
                + " of that of the true correlation structure, which has "
                + percent(row.bestPower())
                + " power.");
  }

  private static String recruitment(Arrivals arrivals) {
    if (arrivals.real() != null) {
      return "Recruitment times are those of an earlier trial.";
    }
    return "Recruitment within periods is "
        + arrivals.control()
        + (arrivals.treated() == arrivals.control()
            ? ""
            : " under control and " + arrivals.treated() + " under intervention")
        + (arrivals.season() == null ? "." : ", with a season that all clusters share.");
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  private static String number(double value) {
    return new BigDecimal(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
