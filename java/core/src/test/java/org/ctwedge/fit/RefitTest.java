package org.ctwedge.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.support.Data;
import org.ctwedge.support.Sample;
import org.ctwedge.table.Numbers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A refit that starts from another fit equals the fit made afresh. */
class RefitTest {
  private static void same(FittedModel afresh, FittedModel warm) {
    assertEquals(
        afresh.working().estimate(afresh.term(null).contrast()),
        warm.working().estimate(warm.term(null).contrast()),
        1e-5);
    assertEquals(afresh.residualVariance(), warm.residualVariance(), 1e-5);
    if (afresh.model().conditional()) {
      assertEquals(afresh.deviance(), warm.deviance(), 1e-6);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "gaussian, mixed, dtd, 0, true",
    "gaussian, mixed, ctd, 8, true",
    "binomial, mixed, dtd, 0, true",
    "binomial, mixed, ne, 0, false",
    "binomial, mixed, exch, 8, false",
    "binomial, gee, dtd, 0, true",
    "poisson, mixed, exch, 0, false",
    "poisson, gee, ne, 8, true"
  })
  void withoutAClusterAndUnderAnotherOffset(
      String family, String approach, String correlation, int people, boolean covariate) {
    Sample sample = Sample.draw(5, Data.draw(11, 8, 4, 8, 0.25, 0.5), Family.parse(family), people);
    var builder = sample.builder();
    Rows rows =
        Rows.of(
            (covariate ? builder.covariate(Numbers.of("age", sample.data().age())) : builder)
                .build());
    Model model =
        Model.of(Correlation.parse(correlation))
            .withFamily(Family.parse(family), Approach.parse(approach));
    FittedModel fit = FittedModel.of(rows, model);
    for (int cluster : new int[] {0, 3, 7}) {
      same(FittedModel.of(rows.without(cluster), model), fit.without(cluster));
    }
    double[] offset = new double[rows.size()];
    Arrays.setAll(offset, row -> row < offset.length / 3 ? 0.2 : 0);
    same(FittedModel.of(rows.withOffset(offset), model), fit.refit(rows.withOffset(offset)));
  }
}
