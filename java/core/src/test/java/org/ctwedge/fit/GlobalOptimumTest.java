package org.ctwedge.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;

/** A grid over the whole range, refined around its best point, must not beat the optimiser. */
class GlobalOptimumTest {
  private static final List<Model> STRUCTURES =
      Stream.of(Correlation.values()).filter(Correlation::clustered).map(Model::of).toList();
  private static final int FIRST_SEED = Integer.getInteger("ctwedge.seed", 0);

  @Test
  void smallTrials() {
    assertEquals(List.of(), misses(2000, 4, 12, STRUCTURES));
  }

  @Test
  void randomInterventionEffects() {
    assertEquals(
        List.of(),
        misses(
            Integer.getInteger("ctwedge.trials", 150),
            4,
            12,
            Checks.covarianceModels()
                .filter(m -> m.randomIntervention() != RandomIntervention.NONE)
                .toList()));
  }

  @Test
  void largerTrials() {
    assertEquals(List.of(), misses(Integer.getInteger("ctwedge.trials", 150), 13, 40, STRUCTURES));
  }

  /** Large cells and a high ICC make long, narrow ridges. */
  @Test
  void strongClustering() {
    List<Model> models = STRUCTURES;
    IntFunction<List<String>> check =
        seed -> {
          SplittableRandom random = new SplittableRandom(seed);
          int size = random.nextBoolean() ? 25 : 2000;
          double icc = 1 - Math.pow(10, -3 * random.nextDouble());
          double cac = 1 - Math.pow(10, -4 * random.nextDouble());
          Data data =
              Data.draw(
                  seed,
                  random.nextInt(4, 30),
                  4,
                  size,
                  icc,
                  cac,
                  Quirk.UNBALANCED,
                  size > 25 ? Quirk.TIED : Quirk.INCOMPLETE);
          return check(seed, data.trial(), models);
        };
    int trials = Integer.getInteger("ctwedge.trials", 40);
    assertEquals(
        List.of(),
        IntStream.range(FIRST_SEED, FIRST_SEED + trials)
            .parallel()
            .mapToObj(check)
            .flatMap(List::stream)
            .toList());
  }

  private static List<String> misses(int trials, int fewest, int most, List<Model> models) {
    return IntStream.range(FIRST_SEED, FIRST_SEED + trials)
        .parallel()
        .boxed()
        .flatMap(seed -> check(seed, fewest, most, models).stream())
        .toList();
  }

  private static List<String> check(int seed, int fewest, int most, List<Model> models) {
    SplittableRandom random = new SplittableRandom(seed);
    Quirk[] quirks =
        Stream.of(Quirk.values()).filter(quirk -> random.nextInt(3) == 0).toArray(Quirk[]::new);
    double icc = seed % 5 == 0 ? 0 : 0.3 * random.nextDouble();
    double cac = seed % 7 < 2 ? seed % 7 : random.nextDouble();
    int clusters = random.nextInt(fewest, most + 1);
    Data data =
        Data.draw(seed, clusters, random.nextInt(4, 6), random.nextInt(3, 11), icc, cac, quirks);
    return check(seed, data.trial(), models);
  }

  private static List<String> check(int seed, Trial trial, List<Model> models) {
    List<String> misses = new ArrayList<>();
    for (Model model : models) {
      Fit fit = Fit.of(trial, model.with(seed % 3 == 0 ? Method.ML : Method.REML));
      ProfiledDeviance likelihood =
          new ProfiledDeviance(
              FittedModel.of(fit).optimum().solution().problem(), fit.model().method());
      double[] where = new double[FittedModel.of(fit).optimum().x().length];
      double gap =
          FittedModel.of(fit).optimum().solution().deviance()
              - search(u -> likelihood.deviance(covariance(model, u)), where);
      if (fit.status() == Status.FAILED || gap > 1e-4) {
        misses.add(
            "\n"
                + seed
                + " I="
                + trial.clusters().size()
                + " "
                + model.correlation()
                + " "
                + model.randomIntervention()
                + " "
                + fit.status()
                + " "
                + gap
                + " "
                + FittedModel.of(fit).optimum().solution().covariance()
                + " "
                + covariance(model, where));
      }
    }
    return misses;
  }

  /** Returns the least value on the unit cube's grid, and leaves its place in {@code best}. */
  private static double search(ToDoubleFunction<double[]> deviance, double[] best) {
    int d = best.length;
    int steps = new int[] {400, 40, 18, 10}[d - 1];
    double least = Double.POSITIVE_INFINITY;
    double width = 0.5;
    Arrays.fill(best, 0.5);
    for (int zoom = 0; zoom < 12; zoom++) {
      double[] centre = best.clone();
      double[] u = new double[d];
      for (int point = 0; point < Math.pow(steps + 1, d); point++) {
        int digits = point;
        for (int k = 0; k < d; k++, digits /= steps + 1) {
          u[k] =
              Math.max(
                  0, Math.min(1, centre[k] + width * (2.0 * (digits % (steps + 1)) / steps - 1)));
        }
        double value = deviance.applyAsDouble(u);
        if (value < least) {
          least = value;
          System.arraycopy(u, 0, best, 0, d);
        }
      }
      width = zoom == 0 ? 1.0 / steps : width / 2;
      steps = 2;
    }
    return least;
  }

  /** Variances from 0 to 1e6, densest below 1; r from 0 to 1; λ from 0 to 100. */
  private static Covariance covariance(Model model, double[] u) {
    int next = 0;
    double theta = model.correlation() == Correlation.EXCH ? 0 : variance(u[next++]);
    double lambda = Double.POSITIVE_INFINITY;
    double l11 = 0;
    if (model.correlation().decays()) {
      lambda =
          model.correlation() == Correlation.CTD
              ? 100 * Math.expm1(9 * u[next++]) / Math.expm1(9)
              : -Math.log(u[next++]);
    } else {
      l11 = Math.sqrt(variance(u[next++]));
    }
    double effect =
        model.randomIntervention() == RandomIntervention.NONE ? 0 : Math.sqrt(variance(u[next++]));
    double rho = model.randomIntervention() == RandomIntervention.CORRELATED ? 2 * u[next] - 1 : 0;
    return new Covariance(theta, lambda, l11, effect * rho, effect * Math.sqrt(1 - rho * rho));
  }

  private static double variance(double u) {
    return u <= 0.75 ? Math.pow(u / 0.75, 3) : Math.pow(1e6, Math.pow(4 * u - 3, 2));
  }
}
