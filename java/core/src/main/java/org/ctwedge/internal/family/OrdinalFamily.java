package org.ctwedge.internal.family;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Ordered categories under the cumulative logit: P(Y > category j) = F(η − cut_j), where F is the
 * logistic function. So a positive effect means higher categories.
 *
 * <p>The first cut point is 0, since η has an intercept, and the others are the parameters α. The
 * "mean" that the link transforms is then P(Y > the lowest category). Between two cut points,
 *
 * <pre>ℓ = log F(upper − η) + log F(η − lower) + log(1 − exp(lower − upper))</pre>
 */
public final class OrdinalFamily implements OutcomeFamily {
  private static final LinkFunction LOGIT = LogitLink.INSTANCE;

  /** A product of likelihoods is logged before it can underflow. */
  private static final double SMALL = 1e-100;

  /** The predictor beyond which exponentials are not taken. */
  private static final double FARTHEST = 200;

  private final double[] categories;
  private final double[] cuts;

  /** Before the categories are known. */
  OrdinalFamily() {
    this(new double[0], new double[0]);
  }

  private OrdinalFamily(double[] categories, double[] cuts) {
    this.categories = categories;
    this.cuts = cuts;
  }

  /** The categories 1, 2, … with these probabilities where η = logit(1 − the first of them). */
  public static OrdinalFamily of(double[] probabilities) {
    return withShares(
        IntStream.rangeClosed(1, probabilities.length).asDoubleStream().toArray(), probabilities);
  }

  private static OrdinalFamily withShares(double[] categories, double[] amounts) {
    double total = Arrays.stream(amounts).sum();
    double[] cuts = new double[categories.length - 1];
    double below = 0;
    for (int j = 0; j < cuts.length; j++) {
      below += amounts[j];
      cuts[j] = LOGIT.predictor(below / total) - LOGIT.predictor(amounts[0] / total);
    }
    return new OrdinalFamily(categories, cuts);
  }

  @Override
  public double[] categories() {
    return categories.clone();
  }

  @Override
  public double[] cutPoints() {
    return cuts.clone();
  }

  @Override
  public String label() {
    return "ordinal";
  }

  @Override
  public OutcomeSupport support() {
    return OutcomeSupport.ORDINAL;
  }

  @Override
  public List<LinkFunction> links() {
    return List.of(LOGIT);
  }

  @Override
  public String regression(LinkFunction link) {
    return "proportional odds";
  }

  @Override
  public int firstFormat() {
    return 3;
  }

  @Override
  public double[] parameters() {
    return cuts.length == 0 ? cuts : Arrays.copyOfRange(cuts, 1, cuts.length);
  }

  @Override
  public OutcomeFamily with(double[] parameters) {
    double[] moved = new double[cuts.length];
    System.arraycopy(parameters, 0, moved, 1, parameters.length);
    return new OrdinalFamily(categories, moved);
  }

  @Override
  public OutcomeFamily startingFrom(double[] y, double @Nullable [] count) {
    double[] seen = distinct(y);
    double[] totals = new double[seen.length];
    for (int row = 0; row < y.length; row++) {
      totals[place(seen, y[row])] += count == null ? 1 : count[row];
    }
    return withShares(seen, totals);
  }

  /** There are few, so each is inserted where it belongs. */
  private static double[] distinct(double[] y) {
    double[] seen = new double[0];
    for (double value : y) {
      if (Arrays.binarySearch(seen, value + 0.0) < 0) {
        seen = Arrays.copyOf(seen, seen.length + 1);
        seen[seen.length - 1] = value + 0.0;
        Arrays.sort(seen);
      }
    }
    return seen;
  }

  /** The nearest category at or below an outcome. */
  private static int place(double[] categories, double y) {
    int found = Arrays.binarySearch(categories, y + 0.0);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  @Override
  public boolean totalsSuffice() {
    return false;
  }

  @Override
  public boolean canonical(LinkFunction link) {
    return false;
  }

  @Override
  public boolean weightsAreObserved(LinkFunction link) {
    return true;
  }

  @Override
  public double linkedOutcome(double y) {
    return y > categories[0] ? 1 : 0;
  }

  @Override
  public int extreme(double y) {
    return y <= categories[0] ? -1 : y >= categories[cuts.length] ? 1 : 0;
  }

  @Override
  public String describeExtreme(double y) {
    return "only outcomes in the " + (extreme(y) < 0 ? "lowest" : "highest") + " category";
  }

  /** Each category's probability, averaged over normal random effects of some variance. */
  public double[] probabilities(double predictor, double randomVariance) {
    double[] probabilities = new double[categories.length];
    double above = 1;
    for (int j = 0; j < probabilities.length; j++) {
      double next = j == cuts.length ? 0 : LOGIT.averageMean(predictor - cuts[j], randomVariance);
      probabilities[j] = above - next;
      above = next;
    }
    return probabilities;
  }

  /** The mean of (Y − centre)^power. NaN before the categories are known. */
  private double moment(double predictor, double randomVariance, double centre, int power) {
    double[] probabilities = probabilities(predictor, randomVariance);
    double sum = categories.length == 0 ? Double.NaN : 0;
    for (int j = 0; j < categories.length; j++) {
      sum += probabilities[j] * Math.pow(categories[j] - centre, power);
    }
    return sum;
  }

  @Override
  public double expectation(double mean) {
    return moment(LOGIT.predictor(mean), 0, 0, 1);
  }

  @Override
  public double variance(double mean) {
    return marginalVariance(mean, 0);
  }

  @Override
  public double varianceSlope(double mean) {
    double step = 1e-5 * mean * (1 - mean);
    return (variance(mean + step) - variance(mean - step)) / (2 * step);
  }

  @Override
  public double marginalVariance(double mean, double randomVariance) {
    double predictor = LOGIT.predictorOfAverage(mean, randomVariance);
    return moment(predictor, randomVariance, moment(predictor, randomVariance, 0, 1), 2);
  }

  @Override
  public boolean correlatesOnLinkScale() {
    return true;
  }

  @Override
  public double latentVariance(LinkFunction link, double mean) {
    return link.latentVariance(mean);
  }

  @Override
  public double unitDeviance(double y, double mean) {
    return -2 * logKernel(y, mean);
  }

  @Override
  public double logKernel(double y, double mean) {
    return Math.log(probabilities(LOGIT.predictor(mean), 0)[place(categories, y)]);
  }

  @Override
  public double logConstant(double y, double n) {
    return 0;
  }

  @Override
  public double expand(LinkFunction link, RowExpansion rows) {
    int last = cuts.length;
    double[] scale = Arrays.stream(cuts).map(cut -> Math.exp(-cut)).toArray();
    // For each category, 1 − exp(lower − upper), and the derivative of its log by the upper cut
    // point.
    double[] gap = new double[last + 1];
    double[] push = new double[last + 1];
    for (int j = 0; j <= last; j++) {
      gap[j] = j == 0 || j == last ? 1 : -Math.expm1(cuts[j - 1] - cuts[j]);
      push[j] = 1 / gap[j] - 1;
      if (!(gap[j] > 0)) {
        return Double.NaN;
      }
    }
    double kernel = 0;
    double product = 1;
    for (int row = 0; row < rows.size(); row++) {
      int j = place(categories, rows.y[row]);
      double odds = Math.exp(Math.max(-FARTHEST, Math.min(FARTHEST, rows.predictor[row])));
      // The odds of lying above the upper cut point, and below the lower one.
      double over = j == last ? 0 : odds * scale[j];
      double under = j == 0 ? 0 : 1 / (odds * scale[j - 1]);
      setDerivatives(rows, row, j, over / (1 + over), under / (1 + under), push[j]);
      double probability = gap[j] / ((1 + over) * (1 + under));
      // Single participants share their logarithms.
      if (rows.count(row) == 1) {
        product *= probability;
      } else {
        kernel += rows.count(row) * Math.log(probability);
      }
      if (product < SMALL) {
        kernel += Math.log(product);
        product = 1;
      }
    }
    return kernel + Math.log(product);
  }

  /** From the probabilities of lying above a row's category and below it. */
  private void setDerivatives(
      RowExpansion rows, int row, int category, double above, double below, double push) {
    double upper = above * (1 - above);
    double lower = below * (1 - below);
    double upperSlope = upper * (1 - 2 * above);
    double lowerSlope = -lower * (1 - 2 * below);
    rows.set(row, below - above, upper + lower, upperSlope + lowerSlope);
    double n = rows.count(row);
    double bend = push * (1 + push);
    // The first cut point is no parameter.
    if (category > 0 && category < cuts.length) {
      rows.byParameter.set(
          row,
          0,
          category - 1,
          n * (above + push),
          -n * upper,
          -n * upperSlope,
          n * (upper + bend));
    }
    if (category > 1) {
      rows.byParameter.set(
          row,
          1,
          category - 2,
          -n * (below + push),
          -n * lower,
          -n * lowerSlope,
          n * (lower + bend));
      rows.byParameter.couple(row, -n * bend);
    }
  }

  @Override
  public double draw(double mean, double n, double sd, UniformRandomProvider random) {
    double latent =
        LOGIT.predictor(mean) + LOGIT.predictor(Math.max(Double.MIN_NORMAL, random.nextDouble()));
    return categories[(int) Arrays.stream(cuts).filter(cut -> latent > cut).count()];
  }
}
