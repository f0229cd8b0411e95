package org.ctwedge.randomisation;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Status;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.recruitment.Sensitivity;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The randomisation test and the sensitivity table for other families, cohorts and subgroups. */
class ModelsTest {
  private static final Model EXCH = Model.of(Correlation.EXCH);

  private static Data outcome(Data data, Family family) {
    if (family.continuous()) {
      return data;
    }
    return data.withOutcome(
        row ->
            family.binary()
                ? (data.y()[row] > 1.3 ? 1 : 0)
                : Math.floor(Math.exp(data.y()[row] / 2)));
  }

  private static Numbers people(Data data) {
    Map<List<Double>, Integer> seen = new HashMap<>();
    return Numbers.of(
        "id",
        data.column(
            row -> seen.merge(List.of(data.cluster()[row], data.period()[row]), 1, Integer::sum)));
  }

  private static TrialBuilder byAge(Data data) {
    return data.builder().by(Numbers.of("old", data.column(row -> data.age()[row] > 60 ? 1 : 0)));
  }

  private static RandomisationTest test(
      Trial trial, Model model, String term, int count, long seed) {
    return new RandomisationTest(
        Fit.of(trial, model), term, Vcov.CR3, new Reassignment(count, seed, null), 1);
  }

  @ParameterizedTest
  @CsvSource({
    "BINOMIAL,MIXED,false",
    "BINOMIAL,GEE,true",
    "POISSON,MIXED,false",
    "POISSON,GEE,false",
    "GAUSSIAN,MIXED,true"
  })
  void enumerationEqualsRefittingWithAnOffsetByHand(
      Family family, Approach approach, boolean cohort) {
    Data data = outcome(Data.draw(3, 6, 4, 20, 0.2, 0.5), family);
    Model model = EXCH.withFamily(family, approach);
    Function<Data, TrialBuilder> builder =
        some -> cohort ? some.untimed().person(people(data)) : some.untimed();
    double[] offset = data.column(row -> 0.5 * data.trt()[row]);
    Function<Data, Double> t =
        some -> {
          TrialBuilder trial =
              family == Family.GAUSSIAN
                  ? builder.apply(some.withOutcome(row -> data.y()[row] - offset[row]))
                  : builder.apply(some).offset(Numbers.of("o", offset));
          return Math.abs(Checks.effect(Fit.of(trial.build(), model)).statistic());
        };
    double observed = t.apply(data);
    long extreme =
        IntStream.range(729, 2 * 729)
            .mapToObj(code -> Integer.toString(code, 3).substring(1))
            .filter(
                digits ->
                    digits.replace("0", "").length() == 4 && digits.replace("1", "").length() == 4)
            .map(
                digits ->
                    data.withTreatment(
                        row ->
                            data.period()[row]
                                    > digits.charAt((int) data.cluster()[row] - 1) - '0' + 1
                                ? 1
                                : 0))
            .filter(other -> t.apply(other) >= observed - 1e-5)
            .count();
    RandomisationTest test = test(builder.apply(data).build(), model, null, 999, 1);
    assertEquals(extreme / 90.0, test.pValue(0.5));
    RandomisationTest.Result result = test.test(0.9);
    assertTrue(
        test.pValue(result.confHigh()) <= 0.1 && test.pValue(result.confHigh() - 1e-3) > 0.1,
        result.toString());
  }

  @ParameterizedTest
  @CsvSource({"effect:0,0.3", "effect:1,2.3", "difference:1,2"})
  void aSubgroupTermKeepsItsSizeWhateverTheOtherEffects(String term, double truth) {
    int trials = 300;
    long rejected =
        IntStream.range(0, trials)
            .filter(
                k -> {
                  Data data = Data.draw(k, 8, 5, 10, 0.1, 0.5);
                  Data more =
                      data.withOutcome(
                          row -> data.y()[row] + (data.age()[row] > 60 ? 2 : 0) * data.trt()[row]);
                  return test(byAge(more).build(), EXCH, term, 9, k).pValue(truth) <= 0.2;
                })
            .count();
    assertEquals(0.2, rejected / (double) trials, 3 * Math.sqrt(0.16 / trials));
  }

  @Test
  void theSensitivityTableHasEachSubgroupAndNamesItsMeasure() {
    Trial trial = byAge(outcome(Data.draw(1, 8, 5, 60, 0.1, 0.5), Family.BINOMIAL)).build();
    Sensitivity table = Sensitivity.of(trial, EXCH.withFamily(Family.BINOMIAL, Approach.GEE));
    assertEquals(36, table.rows().size());
    Sensitivity.Row row = table.rows().get(17);
    assertEquals(
        Inference.of(Fit.of(trial, row.model())).effects().get("difference:1"), row.effect());
    assertEquals("marginal odds ratio", table.table(true).column("measure").text(17));
    assertEquals(
        Math.exp(row.effect().estimate()),
        ((Numbers) table.table(true).column("estimate")).get(17));
  }

  @Test
  void aModelThatCannotBeFittedIsARowOfTheTable() {
    Trial untimed = Data.usual(1).untimed().build();
    Function<List<Correlation>, Sensitivity> table =
        structures ->
            Sensitivity.of(
                untimed, EXCH, structures, List.of(Trend.PERIOD), Vcov.CR3, Df.DEFAULT, 0.95);
    Sensitivity both = table.apply(List.of(Correlation.CTD, Correlation.NE));
    assertEquals(Status.FAILED, both.rows().get(0).status());
    assertTrue(
        both.table().column("p.value").missing(0) && !both.table().column("p.value").missing(1));
    noted(both.notes(), "no estimate under 'ctd'");
    refused(() -> table.apply(List.of(Correlation.CTD)), "time");
    assertEquals(3, table.apply(List.of()).rows().size());
    assertEquals(
        6,
        Sensitivity.of(Data.usual(1).trial(), EXCH.with(RandomIntervention.CORRELATED))
            .rows()
            .size());
  }
}
