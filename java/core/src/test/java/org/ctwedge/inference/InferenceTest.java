package org.ctwedge.inference;

import static org.ctwedge.support.Checks.close;
import static org.ctwedge.support.Checks.effect;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import org.ctwedge.fit.Fit;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.junit.jupiter.api.Test;

class InferenceTest {
  private static final Data DATA = Data.usual(1, Quirk.UNBALANCED);
  private static final Model NE = Model.of(Correlation.NE);

  private static Fit fit(Model model) {
    return Fit.of(DATA.trial(), model);
  }

  @Test
  void theUserChoosesDegreesOfFreedomAndLevel() {
    Inference inference = Inference.of(fit(NE));
    assertEquals(6, inference.effects().get("effect").df());
    assertEquals(6, inference.withDf(Df.CLUSTERS).effects(Vcov.CR2).get("effect").df());
    Estimate normal = inference.withDf(Df.parse("Inf")).withLevel(0.9).effects().get("effect");
    close(1.6448536269514722, (normal.confHigh() - normal.estimate()) / normal.stdError(), 1e-10);
    refused(() -> inference.withLevel(95), "level is 95");
    refused(() -> Df.parse("-1"), "above 0");
  }

  @Test
  void contrastsAreCheckedByName() {
    Inference inference = Inference.of(fit(NE.with(Effect.EXPOSURE)));
    Estimate quarters =
        inference
            .contrast(
                "all",
                Map.of("exposure1", .25, "exposure2", .25, "exposure3", .25, "exposure4", .25))
            .get("all");
    close(inference.effects().get("average").stdError(), quarters.stdError(), 1e-12);
    refused(() -> inference.contrast("c", Map.of("exposure5", 1.0)), "exposure5", "exposure4");
    refused(() -> inference.contrast("c", Map.of("exposure1", 0.0)), "empty");
    refused(() -> Inference.of(fit(NE)).constantEffect(Vcov.CR3), "only one effect");
  }

  @Test
  void aJointTestOfTooManyEffectsHasNoValue() {
    JointTest test =
        Inference.of(Fit.of(Data.draw(1, 4, 5, 5, 0.1, 0.5).trial(), NE.with(Effect.EXPOSURE)))
            .constantEffect(Vcov.CR3);
    assertTrue(Double.isNaN(test.pValue()));
    noted(test.notes(), "too few clusters");
  }

  @Test
  void cr2RefusesTooManyCells() {
    Fit large = Fit.of(Data.draw(1, 4, 3, 400, 0.1, 0.5).trial(), Model.of(Correlation.CTD));
    refused(() -> Inference.of(large).effects(Vcov.CR2), "1200", "1000");
    assertTrue(Inference.of(large).effects(Vcov.KC).get("effect").stdError() > 0);
  }

  @Test
  void onlyNestedFitsOfTheSameDataAreCompared() {
    Fit exchangeable = fit(NE.with(Correlation.EXCH));
    LikelihoodRatio covariances = LikelihoodRatio.of(fit(NE.with(Correlation.CTD)), exchangeable);
    assertEquals(Method.REML, covariances.fits().get(1).model().method());
    noted(covariances.notes(), "conservative");
    assertEquals(
        3, LikelihoodRatio.of(exchangeable, Fit.of(DATA.adjusted(), exchangeable.model())).df(1));
    assertEquals(
        8,
        LikelihoodRatio.of(
                fit(NE.with(Trend.parse("linear"))), fit(NE.with(Trend.parse("period+linear"))))
            .df(1));
    refused(() -> LikelihoodRatio.of(fit(NE.with(Trend.parse("linear"))), fit(NE)), "not nested");
    refused(
        () -> LikelihoodRatio.of(fit(NE), fit(NE.with(Correlation.DTD).with(Effect.EXPOSURE))),
        "not nested");
    refused(
        () -> LikelihoodRatio.of(fit(NE.with(Effect.CALENDAR)), fit(NE.with(Effect.EXPOSURE))),
        "not nested");
    refused(
        () -> LikelihoodRatio.of(exchangeable, Fit.of(DATA.where(row -> row > 0).trial(), NE)),
        "different data");
  }

  @Test
  void influenceIsARefitWithoutEachCluster() {
    Model model = Model.of(Correlation.CTD).with(Effect.EXPOSURE);
    Influence influence = Influence.of(Fit.of(DATA.adjusted(), model), null);
    assertEquals(
        1, influence.clusters().stream().mapToDouble(Influence.Cluster::information).sum(), 1e-10);
    for (Influence.Cluster cluster : influence.clusters()) {
      Data rest = DATA.where(row -> DATA.cluster()[row] != Integer.parseInt(cluster.name()));
      assertEquals(effect(Fit.of(rest.adjusted(), model)).estimate(), cluster.without(), 1e-7);
    }
    noted(
        Influence.of(Fit.of(DATA.where(row -> DATA.cluster()[row] != 5).trial(), model), null)
            .notes(),
        "cluster '1'");
  }
}
