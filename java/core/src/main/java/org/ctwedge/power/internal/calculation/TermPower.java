package org.ctwedge.power.internal.calculation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.planning.LimitingVarianceComponents.EstimationNoise;
import org.ctwedge.internal.planning.SamplingDistribution.SecondOrderTerms;
import org.ctwedge.internal.planning.SandwichDistribution.VarianceMoments;
import org.ctwedge.internal.planning.WaldTestPower;

/** One term's estimate and test, pooled over the layouts of a trial. */
public final class TermPower {
  /**
   * In one layout.
   *
   * @param misfits each cluster's part in the estimate's bias, as CR0 sees it and as CR3 does. One
   *     is shrunk by the cluster's leverage as much as the other is swollen.
   */
  record LayoutMoments(
      double expected,
      double variance,
      VarianceMoments estimated,
      double df,
      SecondOrderTerms skew,
      double[][] misfits) {}

  /** A smaller relative difference between the estimate's mean and the effect is rounding. */
  private static final double ROUNDING = 1e-7;

  /** The relative step of the difference that gives the slope of the power. */
  private static final double STEP = 0.001;

  private final String name;
  private final double effect;
  private final EstimationNoise noise;

  private final RejectionRule rule;
  private final boolean usual;
  private final List<LayoutMoments> draws = new ArrayList<>();
  private double centre = Double.NaN;

  TermPower(String name, double effect, RejectionRule rule, boolean usual, EstimationNoise noise) {
    this.name = name;
    this.effect = effect;
    this.rule = rule;
    this.usual = usual;
    this.noise = noise;
  }

  void add(LayoutMoments draw) {
    draws.add(draw);
  }

  /** Sets the mean of the estimate, where it is known better than the draws tell. */
  void centre(double value) {
    centre = value;
  }

  private double average(ToDoubleFunction<LayoutMoments> part) {
    return draws.stream().mapToDouble(part).average().orElseThrow();
  }

  /** The mean of the estimate. If it is the effect but for rounding, it is the effect. */
  public double expected() {
    double mean = Double.isNaN(centre) ? average(LayoutMoments::expected) : centre;
    double rounding = ROUNDING * (Math.abs(effect) + Math.sqrt(average(LayoutMoments::variance)));
    return Math.abs(mean - effect) < rounding ? effect : mean;
  }

  /**
   * The variance that chance in the times adds, by way of a misfit. Clusters recruit independently,
   * so it is summed over them, which is far steadier than the spread of the draws' totals.
   */
  private double chance() {
    int n = draws.size();
    double[][] first = draws.get(0).misfits;
    double sum = 0;
    for (int i = 0; n > 1 && first.length > 0 && i < first[0].length; i++) {
      int cluster = i;
      double shrunk = average(draw -> draw.misfits[0][cluster]);
      sum += average(draw -> (draw.misfits[0][cluster] - shrunk) * draw.misfits[1][cluster]);
    }
    return n > 1 ? Math.max(0, sum * n / (n - 1)) : 0;
  }

  public double variance() {
    return average(LayoutMoments::variance) + chance() + noise.drift();
  }

  public double df() {
    return draws.stream().allMatch(draw -> draw.df == draws.get(0).df)
        ? draws.get(0).df
        : average(LayoutMoments::df);
  }

  /** The share of the estimate's variance that comes by way of the variance components. */
  public double drift() {
    return noise.drift() / variance();
  }

  /** In standard errors, the bias of a mixed model whose truth has no normal random effects. */
  public double strain() {
    return average(draw -> draw.skew.strain()) / Math.sqrt(variance());
  }

  /** NaN if the variance estimator never has a value. */
  public double power() {
    return powerAt(expected());
  }

  /** The chance of rejection if the estimate had this mean. */
  public double powerAt(double mean) {
    return usual
        ? rule.power(rule.distance(mean) / Math.sqrt(variance()), df())
        : StatUtils.mean(byDraw(mean));
  }

  private double[] byDraw(double mean) {
    if (usual) {
      double pooled = Math.sqrt(variance());
      double power = powerAt(mean);
      double slope = (powerAt(mean - STEP * (mean - rule.hypothesis().nullValue())) - power) / STEP;
      return draws.stream()
          .mapToDouble(draw -> power + slope * (Math.sqrt(draw.variance) / pooled - 1))
          .toArray();
    }
    double added = chance() + noise.drift();
    double critical = Distributions.critical(rule.level(), df());
    return draws.stream()
        .mapToDouble(draw -> test(draw, mean, added).power(critical, !rule.oneSided()))
        .filter(Double::isFinite)
        .toArray();
  }

  private WaldTestPower test(LayoutMoments draw, double mean, double added) {
    double variance = draw.variance + added;
    VarianceMoments estimated = draw.estimated;
    double slope = estimated.covariance() / (2 * estimated.mean() * variance);
    double relative =
        estimated.variance() / (estimated.mean() * estimated.mean()) - 4 * slope * slope * variance;
    return new WaldTestPower(
        rule.distance(mean + draw.skew.bias() + draw.skew.strain()),
        variance + noise.loss(),
        estimated.mean() / (1 + noise.loss() / variance),
        Math.max(0, relative),
        rule.direction() * (slope + draw.skew.slope()),
        estimated.excess());
  }

  /** The Monte Carlo error of the power, from the spread of the draws. */
  public double mcse() {
    int n = draws.size();
    if (n < 2) {
      return 0;
    }
    double mean = expected();
    double[] powers = byDraw(mean);
    double error = Double.isNaN(centre) ? Math.sqrt(chance() / n) : 0;
    double shift = error == 0 ? 0 : (powerAt(mean + error) - powerAt(mean - error)) / 2;
    return Math.sqrt(StatUtils.variance(powers) / Arrays.stream(powers).count() + shift * shift);
  }

  public RejectionRule rule() {
    return rule;
  }

  public String name() {
    return name;
  }

  public double effect() {
    return effect;
  }

  public EstimationNoise noise() {
    return noise;
  }
}
