package org.ctwedge.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.optimise.GlobalDevianceSearch;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.internal.structure.ParameterBounds;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.support.Data;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The search on the linearised deviance ends where a search of the exact deviance does. */
class LinearisedSearchTest {
  private static Data draw(int seed, Family family) {
    Data latent = Data.draw(seed, 6, 4, 20, 0.03 * (seed % 5), 0.3 * (seed % 4));
    Random random = new Random(seed);
    return latent.withOutcome(
        row -> {
          double y = latent.y()[row];
          return family.binary()
              ? (y > 2.5 && random.nextInt(3) > 0 ? 1 : 0)
              : family.ordered()
                  ? Math.max(1, Math.min(4, Math.rint(y)))
                  : Math.floor(Math.exp(y / 2) * random.nextExponential());
        });
  }

  @ParameterizedTest
  @CsvSource({
    "binomial, logit",
    "binomial, cloglog",
    "binomial, log",
    "poisson, log",
    "negbin, log",
    "ordinal, logit"
  })
  void bothHaveOneGradientAndOneMinimum(String name, String link) {
    Family family = Family.parse(name);
    for (int seed = 1; seed <= 6; seed++) {
      Correlation correlation =
          List.of(Correlation.DTD, Correlation.NE, Correlation.DTD).get(seed % 3);
      Model model = Model.of(correlation).withFamily(family, Link.parse(link), Approach.MIXED);
      FittedModel fit = FittedModel.of(Fit.of(draw(seed, family).trial(), model));
      ParameterBounds box = fit.optimum().space();
      DevianceFunction exact = fit.objective();
      double excess =
          fit.optimum().solution().deviance() - GlobalDevianceSearch.minimise(exact, box).value();
      assertTrue(excess < 1e-6, "Seed " + seed + " is higher by " + excess);
      DevianceFunction linearised =
          fit.objective().approximation(box.covariance(new double[] {0.5, 1}));
      for (int k = 0; k < 2; k++) {
        assertEquals(slope(exact, box, k), slope(linearised, box, k), 1e-3);
      }
    }
  }

  private static double slope(DevianceFunction objective, ParameterBounds box, int coordinate) {
    double[] ahead = {0.5, 1};
    double[] behind = ahead.clone();
    ahead[coordinate] += 1e-3;
    behind[coordinate] -= 1e-3;
    return (objective.deviance(box.covariance(ahead)) - objective.deviance(box.covariance(behind)))
        / 2e-3;
  }
}
