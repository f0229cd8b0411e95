package org.ctwedge.study;

import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.InformativeRecruitment;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Variation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InformativeRecruitmentTest {
  private static final Scenario PLAIN =
      Scenario.of(Design.standard(16, 5), Sizes.of(20), Variation.of(Correlation.EXCH, 0.02, 1))
          .withEffect(Effect.CONSTANT, 0.35);
  private static final Analysis EXCH = Analysis.of(Model.of(Correlation.EXCH)).withVcovs(Vcov.CR3);

  private static Map<String, Performance> run(
      Scenario scenario, Analysis analysis, int replicates) {
    return Study.of(List.of(scenario), List.of(analysis), replicates, 1)
        .run(1)
        .performance()
        .stream()
        .collect(Collectors.toMap(Performance::term, row -> row));
  }

  @Test
  void eachEstimandHasItsOwnTrueValue() {
    int[][] sizes = new int[16][5];
    for (int i = 0; i < sizes.length; i++) {
      Arrays.fill(sizes[i], i < 8 ? 10 : 40);
    }
    // The effects are 0.1 and 0.6, and the large clusters would always switch last if rows were
    // fixed.
    Scenario scenario =
        PLAIN
            .with(PLAIN.design(), Sizes.ofMatrix(sizes))
            .with(new InformativeRecruitment(0.2, 0.25, 1, 0));
    Map<String, Performance> rows = run(scenario, EXCH.withExtras(Analysis.Extra.ESTIMANDS), 100);
    assertEquals(0.35, rows.get("cluster").truth(), 1e-12);
    assertEquals((0.1 * 10 + 0.6 * 40) / 50, rows.get("participant").truth(), 1e-12);
    for (String term : List.of("cluster", "participant", "period", "cluster-period")) {
      assertEquals(0, rows.get(term).bias().value(), 3 * rows.get(term).bias().mcse(), term);
    }
    assertTrue(rows.get("effect").bias().value() > 0.1);
    refused(() -> PLAIN.with(new InformativeRecruitment(0, 0.25, 1, 0)), "different sizes");
  }

  @ParameterizedTest
  @CsvSource({"1.25,false", "0.75,false", "1.5,true"})
  void extraParticipantsBiasTheEffectUntilItIsCorrected(double ratio, boolean binary) {
    Scenario scenario =
        (binary ? PLAIN.with(Endpoint.binary(0.3)) : PLAIN)
            .with(new InformativeRecruitment(0, 0, ratio, 0.8));
    Map<String, Performance> rows = run(scenario, EXCH.withExtras(Analysis.Extra.SELECTION), 100);
    Performance.Figure plain = rows.get("effect").bias();
    assertEquals(0.8 * (ratio > 1 ? 1 - 1 / ratio : ratio - 1), plain.value(), 3 * plain.mcse());
    assertEquals(0, rows.get("corrected").bias().value(), 3 * rows.get("corrected").bias().mcse());
  }

  @Test
  void aOneSidedTestRejectsWhenTheIntervalExcludesTheMargin() {
    double below =
        run(PLAIN, EXCH.with(new Hypothesis(0.35, Alternative.LESS)), 200)
            .get("effect")
            .power()
            .value();
    Performance above =
        run(PLAIN, EXCH.with(new Hypothesis(0.35, Alternative.GREATER)), 200).get("effect");
    assertTrue(below > 0);
    assertEquals(1 - above.coverage().value(), below + above.power().value(), 1e-12);
  }
}
