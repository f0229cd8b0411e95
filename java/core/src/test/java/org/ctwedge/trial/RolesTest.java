package org.ctwedge.trial;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.internal.checks.DesignChecks;
import org.ctwedge.internal.rows.NewRows;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.support.Data;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;

class RolesTest {
  private static final Data DATA = Data.usual(1);
  private static final Model LINEAR = Model.of(Correlation.EXCH);
  private static final Model BINOMIAL = LINEAR.withFamily(Family.BINOMIAL, Approach.MIXED);
  private static final Model POISSON = LINEAR.withFamily(Family.POISSON, Approach.MIXED);

  private static Numbers numbers(String name, IntToDoubleFunction value) {
    return Numbers.of(name, DATA.column(value));
  }

  private static Labels text(String name, IntFunction<String> value) {
    return Labels.of(name, IntStream.range(0, DATA.size()).mapToObj(value).toArray(String[]::new));
  }

  /** Zeros and ones, with another value in row 5. */
  private static TrialBuilder events(double fifth) {
    return DATA.builder().outcome(numbers("falls", row -> row == 4 ? fifth : row % 2));
  }

  private static List<Note> check(TrialBuilder builder, Model model) {
    return DesignChecks.check(builder.build(), model);
  }

  private static double[] coded(Trial trial, String column) {
    return ((Numbers) trial.table().column(column)).toArray();
  }

  @Test
  void twoWordsAreAnEventAndItsAbsence() {
    double[] expected = DATA.column(row -> row % 2);
    for (String pair :
        List.of("no/Yes", "not tested/tested", "negative/positive", "alive/dead", "0/1")) {
      String[] words = pair.split("/", -1);
      Trial trial = DATA.builder().outcome(text("status", row -> words[row % 2])).build();
      assertArrayEquals(expected, coded(trial, "y"), pair);
      assertEquals("status = " + words[1], trial.eventLabel());
      assertEquals(pair.equals("alive/dead"), trial.notes().get(0).warning(), pair);
    }
    TrialBuilder died =
        DATA.builder().outcome(text("status", row -> row % 2 == 1 ? "died" : "survived"));
    refused(() -> check(died, LINEAR), "Row 1", "'survived'", "binomial");
    assertArrayEquals(expected, coded(died.event("Died").build(), "y"));
    refused(() -> died.event("dead").build(), "'died' and 'survived'");
    assertArrayEquals(
        expected,
        coded(DATA.builder().outcome(numbers("y", row -> 2 - row % 2)).event("1").build(), "y"));
    refused(
        () ->
            DATA.builder()
                .outcome(text("y", row -> row == 4 ? "?" : row % 2 == 0 ? "no" : "yes"))
                .build(),
        "Row 5",
        "two values");
  }

  @Test
  void eventsOutOfTrialsAreASummaryOfZerosAndOnes() {
    Trial trial = events(3).trials(numbers("n", row -> row == 0 ? 0 : 4)).build();
    assertEquals(0.75, coded(trial, "y")[4]);
    assertEquals(4L * (DATA.size() - 1), trial.people());
    assertTrue(trial.binary() && trial.hasTrials() && trial.hasTime());
    noted(trial.notes(), "1 with a 'n' of 0");
    Numbers shares = numbers("share", row -> row % 8 / 7.0);
    assertArrayEquals(
        shares.toArray(),
        coded(DATA.builder().outcome(shares).trials(numbers("n", row -> 7)).build(), "y"));
  }

  @Test
  void anImpossibleOutcomeIsNamedByItsRow() {
    Numbers trials = numbers("n", row -> 4);
    refused(() -> check(events(0.25), BINOMIAL), "Row 5", "'0.25'", "needs its trials");
    refused(() -> check(events(3), BINOMIAL), "Row 5", "'trials'");
    refused(
        () -> check(DATA.builder().outcome(numbers("y", row -> 1 + row % 2)), BINOMIAL),
        "Row 2",
        "'event'");
    refused(() -> events(5).trials(trials).build(), "Row 5", "more events than its 4 trials");
    refused(() -> events(0.25).trials(trials).build(), "Row 5", "multiply it by 'n'");
    refused(() -> events(-1).trials(trials).build(), "Row 5", "'-1'");
    refused(
        () -> events(1).trials(numbers("n", row -> row == 6 ? 2.5 : 4)).build(), "Row 7", "whole");
    refused(() -> check(events(-1), POISSON), "Row 5", "'-1'");
    refused(() -> check(events(1.5), POISSON), "Row 5", "'exposure'");
    refused(
        () -> events(1).exposure(numbers("days", row -> row == 2 ? 0 : 7)).build(),
        "Row 3",
        "'days'");
    refused(
        () -> events(1).offset(numbers("log", row -> Math.log(row))).build(),
        "Row 1",
        "exposure of 0");
    refused(
        () -> check(events(3).rowNumbers(IntStream.range(2, 322).toArray()), BINOMIAL), "Row 6");
  }

  @Test
  void eachFamilyRefusesTheColumnsOfAnother() {
    Numbers four = numbers("n", row -> 4);
    for (Model model : List.of(LINEAR, POISSON)) {
      refused(() -> check(events(1).trials(four), model), "family binomial");
    }
    for (Model model : List.of(LINEAR, BINOMIAL)) {
      refused(() -> check(events(1).exposure(four), model), "log link");
    }
    refused(() -> check(events(1).offset(four), LINEAR), "offset");
    refused(
        () -> check(DATA.untimed().summaries(four, numbers("sd", row -> 1)), BINOMIAL), "'trials'");
    refused(() -> events(1).offset(four).exposure(four).build(), "Give one");
    noted(
        check(events(1).offset(numbers("days", row -> 1 + row % 30)), POISSON),
        "not look like a log");
    assertEquals(List.of(), check(events(1).exposure(four), POISSON));
    assertEquals(Math.log(4), coded(events(1).exposure(four).build(), "offset")[0]);
  }

  @Test
  void peopleAreToldApartWithinClusters() {
    Trial restarting = DATA.builder().person(numbers("id", row -> row % 10)).build();
    Trial wide =
        DATA.builder().person(numbers("id", row -> 100 * DATA.cluster()[row] + row % 10)).build();
    assertArrayEquals(Rows.of(wide).person(), Rows.of(restarting).person());
    assertEquals(List.of(), wide.notes());
    noted(restarting.notes(), "restart in each cluster");
    assertTrue(restarting.notes().stream().noneMatch(Note::warning));
    double elsewhere = 100 * (DATA.cluster()[0] % 8 + 1) + 3;
    Numbers moved =
        numbers("id", row -> row == 0 ? elsewhere : 100 * DATA.cluster()[row] + row % 10);
    noted(DATA.builder().person(moved).build().notes(), "'" + (int) elsewhere + "' is in clusters");
    refused(
        () -> check(DATA.builder().person(numbers("id", row -> row)), LINEAR),
        "No value of 'id' repeats");
    refused(
        () -> check(DATA.builder().person(numbers("id", row -> 1)), LINEAR),
        "one value in each cluster");
  }

  @Test
  void aSubgroupThatCannotHaveAnEffectIsNamed() {
    assertEquals(
        List.of("-1", "2.5", "10"),
        DATA.builder()
            .by(numbers("dose", row -> new double[] {10, -1, 2.5}[row % 3]))
            .build()
            .subgroups());
    refused(
        () -> DATA.builder().by(Numbers.of("age", DATA.age())).build(),
        "'age'",
        "cut it into groups");
    refused(() -> DATA.builder().by(text("sex", row -> "f")).build(), "nothing to compare");
    Labels early = text("sex", row -> DATA.period()[row] == 1 && row % 2 == 0 ? "x" : "f");
    refused(() -> check(DATA.builder().by(early), LINEAR), "'x'", "only under control");
    Labels lone = text("kind", row -> DATA.cluster()[row] == 2 ? "rural" : "urban");
    refused(() -> check(DATA.builder().by(lone), LINEAR), "'rural'", "single cluster, '2'");
    noted(check(DATA.builder().by(lone), LINEAR.withSharedTrend(true)), "single cluster, '2'");
    Labels lost = text("sex", row -> row == 4 ? "x" : row % 2 == 0 ? "f" : "m");
    noted(events(Double.NaN).by(lost).build().notes(), "subgroup 'x'");
    assertEquals(List.of(), Rows.of(DATA.builder().covariate(lost).by(lost).build()).covariates());
  }

  @Test
  void filtersAreWrittenAsText() {
    Table table =
        Table.of(
            numbers("n", row -> row == 0 ? Double.NaN : row),
            text("site", row -> List.of("North, upper", "B", "C", "b").get(row % 4)),
            Dates.of("day", DATA.column(row -> 19_723.5 + row)));
    String[] conditions = {
      "n>=300",
      " n < 10 ",
      "n!=5,6,999",
      "n==5.0,6",
      "site=North, upper",
      "site = 'c'",
      "site!=B,C",
      "day<=2024-01-10"
    };
    int[] expected = {20, 9, 317, 2, 80, 80, 160, 10};
    for (int k = 0; k < expected.length; k++) {
      assertEquals(
          expected[k],
          DATA.builder().where(conditions[k], table::column).build().people(),
          conditions[k]);
    }
    refused(() -> DATA.builder().where("site=D", table::column), "no value 'D'");
    refused(() -> DATA.builder().where("site>B", table::column), "no order");
    refused(() -> DATA.builder().where("n>1 & n<5", table::column), "filter of its own");
    refused(() -> DATA.builder().where("n", table::column), "age>=65");
    refused(
        () -> DATA.builder().where("n>9", table::column).where("n<9", table::column).build(),
        "leaves no rows");
  }

  @Test
  void startsAreFoundBeforeTheFilter() {
    Trial late = DATA.builder().where("period>=4", name -> Numbers.of(name, DATA.period())).build();
    assertArrayEquals(Rows.of(DATA.trial()).start(), Rows.of(late).start());
    assertTrue(IntStream.range(0, 8).allMatch(late::startKnown));
    assertArrayEquals(new int[] {1, 2, 3, 4, 1, 2, 3, 4}, late.sequences());
    assertEquals(
        DATA.size(), Arrays.stream(((Numbers) late.flow().column("rows")).toArray()).sum());
  }

  @Test
  void aTrialPlacesItsOwnRowsWhereItPutThem() {
    TrialBuilder own =
        DATA.builder()
            .treatment(text("arm", row -> DATA.trt()[row] == 1 ? "Intervention" : "Usual care"))
            .period(text("month", row -> "2024-0" + (int) (DATA.period()[row] + 2)))
            .time(Dates.of("day", DATA.column(row -> 19_800 + 30 * DATA.time()[row])))
            .covariate(text("site", row -> "s" + (int) DATA.site()[row]))
            .person(numbers("id", row -> row % 10));
    Trial trial = own.build();
    NewRows placed = NewRows.of(trial.place(own));
    assertArrayEquals(trial.times(), placed.time());
    assertArrayEquals(DATA.period(), DATA.column(row -> placed.period()[row]));
    assertArrayEquals(DATA.trt(), DATA.column(row -> placed.treated()[row] ? 1 : 0));
    assertArrayEquals(DATA.cluster(), DATA.column(row -> placed.cluster()[row] + 1));
    assertArrayEquals(DATA.site(), placed.covariates().get(0));

    TrialBuilder two =
        Trial.builder()
            .cluster(Labels.of("cluster", "new", "3"))
            .treatment(Labels.of("arm", "intervention", null))
            .period(Labels.of("month", "2024-06", "2024-03"));
    refused(() -> trial.place(two), "no column 'site'");
    NewRows other = NewRows.of(trial.place(two.covariate(Labels.of("site", "s2", "s0"))));
    assertArrayEquals(new boolean[] {true, false}, other.complete());
    assertArrayEquals(new int[] {-1, 2}, other.cluster());
    assertArrayEquals(new int[] {4, 1}, other.period());
    assertArrayEquals(new int[] {Rows.NEVER, 4}, other.start());
    refused(() -> trial.place(two.time(Dates.of("day", 1, 2))), "outside its period");
    refused(() -> trial.place(two.period(Numbers.of("month", 4, 1))), "'2024-03'");
  }
}
