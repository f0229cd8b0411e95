package org.ctwedge.trial;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.ctwedge.support.Data;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.junit.jupiter.api.Test;

class TrialTest {
  private static final Data WHOLE = Data.draw(1, 4, 14, 2, 0.1, 0.5);
  private static final Data DATA = WHOLE.where(row -> WHOLE.period()[row] != 4);
  private static final LocalDate START = LocalDate.of(2023, 11, 1);

  private static Labels periods(IntFunction<String> label) {
    return Labels.of(
        "period",
        Arrays.stream(DATA.period()).mapToObj(j -> label.apply((int) j)).toArray(String[]::new));
  }

  private static Labels conditions(String control, String treated) {
    return Labels.of(
        "arm",
        Arrays.stream(DATA.trt()).mapToObj(z -> z == 1 ? treated : control).toArray(String[]::new));
  }

  @Test
  void everyClearSpellingOfPeriodsGivesTheSameNumbers() {
    List<IntFunction<String>> spellings =
        List.of(
            j -> "" + j,
            j -> "P" + j,
            j -> "period " + j + " (main)",
            j -> START.plusMonths(j - 1).toString().substring(0, 7),
            j -> START.plusMonths(j - 1).toString(),
            j -> START.plusWeeks(4L * j).toString(),
            j ->
                START.plusMonths(j).getMonth().name().substring(0, 3)
                    + " "
                    + START.plusMonths(j).getYear(),
            j -> (2020 + j / 4) + "Q" + (j % 4 + 1));
    for (IntFunction<String> spelling : spellings) {
      assertArrayEquals(
          DATA.period(),
          DATA.builder().period(periods(spelling)).build().periodNumbers(),
          spelling.apply(1));
    }
    double[] yearMonth =
        DATA.column(
            row ->
                100 * START.plusMonths((int) DATA.period()[row]).getYear()
                    + START.plusMonths((int) DATA.period()[row]).getMonthValue());
    assertArrayEquals(
        DATA.period(),
        DATA.builder().period(Numbers.of("period", yearMonth)).build().periodNumbers());
    noted(DATA.builder().period(periods(j -> "P" + j)).build().notes(), "P9 = 9, P10 = 10");
  }

  @Test
  void anOrderedFactorKeepsItsGaps() {
    int[] codes = Arrays.stream(DATA.period()).mapToInt(j -> (int) j - 1).toArray();
    List<String> levels = List.of("zyxwvutsrqponm".split(""));
    assertArrayEquals(
        DATA.period(),
        DATA.builder()
            .period(Labels.coded("p", codes, levels, Labels.Order.ORDERED))
            .build()
            .periodNumbers());
    refused(
        () -> DATA.builder().period(Labels.coded("p", codes, levels, Labels.Order.LISTED)).build(),
        "no clear order");
  }

  @Test
  void unclearPeriodsAreRefused() {
    refused(
        () -> DATA.builder().period(periods(j -> j == 1 ? "baseline" : "step " + j)).build(),
        "no clear order",
        "'period'");
    refused(
        () -> DATA.builder().period(periods(j -> j == 1 ? "02" : "" + j)).build(),
        "seem to be one period");
    refused(
        () -> DATA.builder().period(Numbers.of("t", DATA.time())).build(), "whole number", "Row 1");
    refused(
        () -> DATA.untimed().period(Dates.of("day", DATA.column(row -> 19_000 + row))).build(),
        "as the time");
    refused(
        () -> DATA.untimed().period(Numbers.of("day", DATA.column(row -> 5 * row))).build(),
        "limit is 250");
    refused(
        () -> DATA.withTime(row -> DATA.time()[row] + (row == 6 ? 1 : 0)).trial(),
        "Row 7",
        "outside its period");
  }

  @Test
  void timeAloneGivesThePeriod() {
    Trial trial =
        Trial.builder()
            .cluster(Numbers.of("c", 1, 1, 1, 1))
            .treatment(Numbers.of("z", 0, 0, 1, 1))
            .time(Numbers.of("t", 0, 1, 1.001, 3))
            .build();
    assertArrayEquals(new double[] {1, 1, 2, 3}, trial.periodNumbers());
  }

  @Test
  void treatmentLabelsAreKnownOrNamed() {
    for (String[] pair :
        new String[][] {
          {"FALSE", "TRUE"}, {"0.0", "1.0"}, {"No", "yes "}, {"control", "Intervention"}
        }) {
      assertArrayEquals(
          DATA.trt(), DATA.builder().treatment(conditions(pair[0], pair[1])).build().conditions());
    }
    refused(
        () -> DATA.builder().treatment(conditions("B", "A")).build(), "'arm'", "option 'treated'");
    refused(() -> DATA.withTreatment(row -> DATA.trt()[row] + 1).trial(), "option 'treated'");
    assertArrayEquals(
        DATA.trt(),
        DATA.builder().treatment(conditions("B", "A")).treated("A").build().conditions());
    refused(() -> DATA.builder().treatment(conditions("B", "A")).treated("C").build(), "'C'");
    refused(
        () -> DATA.withTreatment(row -> row == 3 ? 2 : DATA.trt()[row]).trial(), "Row 4", "'2'");
  }

  @Test
  void badCellsAreNamed() {
    refused(
        () -> DATA.withOutcome(row -> row == 2 ? Double.POSITIVE_INFINITY : 1).trial(),
        "Row 3",
        "'y'",
        "Inf");
    String[] text = Arrays.stream(DATA.y()).mapToObj(Double::toString).toArray(String[]::new);
    refused(() -> DATA.builder().outcome(Labels.of("los", text)).build(), "stored as text");
    text[8] = "<5";
    refused(() -> DATA.builder().outcome(Labels.of("los", text)).build(), "Row 9", "'los'", "<5");
    refused(() -> DATA.builder().outcome(Numbers.of("y", 1, 2)).build(), "one length");
  }

  @Test
  void clusterNamesStayAsTyped() {
    List<String> names = List.of("007", "7", "Ward", "ward");
    Trial trial =
        DATA.builder()
            .cluster(
                Labels.of(
                    "c",
                    Arrays.stream(DATA.cluster())
                        .mapToObj(i -> names.get((int) i - 1))
                        .toArray(String[]::new)))
            .build();
    assertEquals(List.of("7", "007", "Ward", "ward"), trial.clusters());
    noted(trial.notes(), "letter case");
    Numbers mistyped = Numbers.of("c", DATA.column(row -> row == 4 ? 11 : DATA.cluster()[row]));
    noted(DATA.builder().cluster(mistyped).build().notes(), "'11' has only row 5");
  }
}
