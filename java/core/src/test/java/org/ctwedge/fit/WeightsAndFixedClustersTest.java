package org.ctwedge.fit;

import static org.ctwedge.support.Checks.close;
import static org.ctwedge.support.Checks.effect;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.model.Approach;
import org.ctwedge.model.ClusterEffects;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Sample;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.TrialBuilder;
import org.junit.jupiter.api.Test;

class WeightsAndFixedClustersTest {
  private static final Data DATA = Data.draw(8, 8, 5, 10, 0.2, 0.5, Quirk.UNBALANCED);
  private static final Model INDEPENDENCE = Model.of(Correlation.INDEPENDENCE);
  private static final Model FIXED = INDEPENDENCE.with(ClusterEffects.FIXED);
  private static final List<Family> FAMILIES =
      List.of(Family.GAUSSIAN, Family.BINOMIAL, Family.POISSON);

  private static TrialBuilder adjusted(Data data) {
    return data.builder().covariate(Numbers.of("age", data.age()));
  }

  private static void sameEffect(Fit expected, Fit actual) {
    assertEquals(effect(expected).estimate(), effect(actual).estimate(), 1e-6);
    close(effect(expected).stdError(), effect(actual).stdError(), 1e-5);
  }

  /** The estimate and CR3 depend only on each cluster's weighted sums. */
  @Test
  void wholeWeightsInAnyUnitEqualRepeatedRows() {
    for (Family family : FAMILIES) {
      Data data = Sample.draw(2, DATA, family, 0).data();
      Data repeated =
          data.pick(
              IntStream.range(0, data.size())
                  .flatMap(row -> IntStream.rangeClosed(0, (int) data.site()[row]).map(copy -> row))
                  .toArray());
      Numbers weights = Numbers.of("w", data.column(row -> 1e-7 * (1 + data.site()[row])));
      for (Approach approach : Approach.values()) {
        Model model = INDEPENDENCE.withFamily(family, approach);
        sameEffect(
            Fit.of(repeated.trial(), model),
            Fit.of(data.builder().weights(weights).build(), model));
        sameEffect(
            Fit.of(adjusted(repeated).build(), model),
            Fit.of(adjusted(data).weights(weights).build(), model));
      }
    }
  }

  @Test
  void weightsNeedIndependence() {
    TrialBuilder weighted = DATA.builder().weights(Numbers.of("w", DATA.age()));
    refused(
        () -> Fit.of(weighted.build(), Model.of(Correlation.EXCH)), "'weights'", "'independence'");
  }

  @Test
  void fixedClustersEqualACopyOfTheClusterColumn() {
    String[] names = Arrays.stream(DATA.cluster()).mapToObj(id -> "c" + id).toArray(String[]::new);
    for (Family family : FAMILIES) {
      Data data = Sample.draw(2, DATA, family, 0).data();
      sameEffect(
          Fit.of(
              adjusted(data).covariate(Labels.of("copy", names)).build(),
              INDEPENDENCE.withFamily(family, Approach.GEE)),
          Fit.of(adjusted(data).build(), FIXED.withFamily(family, Approach.GEE)));
    }
  }

  @Test
  void whatTheClustersImplyIsDroppedAndNotACluster() {
    Numbers hospital = Numbers.of("hospital", DATA.column(row -> DATA.cluster()[row] > 4 ? 1 : 0));
    noted(
        Fit.of(DATA.builder().covariate(hospital).build(), FIXED).notes(), "'hospital' is dropped");
    Fit batched = Fit.of(DATA.builder().trendBy(hospital).build(), FIXED);
    assertEquals(
        List.of(),
        batched.notes().stream().filter(note -> note.code().endsWith("dropped")).toList());
  }

  @Test
  void clustersThatNeverChangeConditionAreNamed() {
    Data one = DATA.withTreatment(row -> DATA.cluster()[row] == 3 ? 0 : DATA.trt()[row]);
    noted(Fit.of(one.trial(), FIXED).notes(), "Cluster '3' never changes condition");
    Data parallel = DATA.withTreatment(row -> DATA.cluster()[row] % 2);
    refused(() -> Fit.of(parallel.trial(), FIXED), "No cluster changes condition");
  }

  @Test
  void anEffectThatTheClustersAbsorbIsRefused() {
    // The one cluster that is treated in the first period is seen in no other.
    Data early = DATA.withTreatment(row -> DATA.cluster()[row] == 1 ? 1 : DATA.trt()[row]);
    Data data = early.where(row -> early.cluster()[row] != 1 || early.period()[row] == 1);
    refused(() -> Fit.of(data.trial(), FIXED.with(Effect.CALENDAR)), "fixed cluster effects");
  }
}
