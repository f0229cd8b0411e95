package org.ctwedge.trial;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.Stream;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.junit.jupiter.api.Test;

class TimelineTest {
  private static final double[] PERIODS = {1, 1, 2, 2, 3, 3};
  private static final double[] TIMES = {
    0.5 / 31, 30.5 / 31, 1 + 0.5 / 29, 1 + 28.5 / 29, 2 + 0.5 / 31, 2 + 30.5 / 31
  };

  private static Dates dates(String... days) {
    return Dates.of(
        "date", Stream.of(days).mapToDouble(day -> LocalDate.parse(day).toEpochDay()).toArray());
  }

  private static TrialBuilder trial(String... days) {
    double[] zeros = new double[days.length];
    return Trial.builder()
        .cluster(Numbers.of("c", zeros))
        .treatment(Numbers.of("z", zeros))
        .time(dates(days));
  }

  private static TrialBuilder quarter(String first, String third, String last) {
    return trial(first, "2024-01-31", third, "2024-02-29", "2024-03-01", last)
        .period(Numbers.of("p", PERIODS));
  }

  @Test
  void monthsOfUnequalLengthEachBecomeOnePeriod() {
    Trial inferred = quarter("2024-01-01", "2024-02-01", "2024-03-31").build();
    assertArrayEquals(TIMES, inferred.times(), 1e-12);
    noted(inferred.notes(), "2 is 2024-02-01 to 2024-02-29");
    Trial given =
        trial("2024-01-01", "2024-01-31", "2024-02-01", "2024-02-29", "2024-03-01", "2024-03-31")
            .periodStarts(dates("2024-01-01", "2024-02-01", "2024-03-01"))
            .build();
    assertArrayEquals(TIMES, given.times(), 1e-12);
    assertArrayEquals(PERIODS, given.periodNumbers());
  }

  @Test
  void oneMoreStartFixesTheEnd() {
    Trial trial =
        trial("2024-01-01", "2024-02-10")
            .periodStarts(dates("2024-01-01", "2024-02-01", "2024-03-01"))
            .build();
    assertEquals(1 + 9.5 / 29, trial.times()[1], 1e-12);
  }

  @Test
  void aTimeOfDayCounts() {
    Trial trial =
        trial("2024-01-01", "2024-01-01")
            .time(Dates.of("date", 0.25, 9.75))
            .period(Numbers.of("p", 1, 1))
            .build();
    assertArrayEquals(new double[] {0.025, 0.975}, trial.times(), 1e-12);
  }

  @Test
  void aMissingPeriodTakesTheDatesBetween() {
    Trial trial =
        trial("2024-01-01", "2024-01-31", "2024-03-01", "2024-03-31")
            .period(Numbers.of("p", 1, 1, 3, 3))
            .build();
    assertArrayEquals(new double[] {TIMES[0], TIMES[1], TIMES[4], TIMES[5]}, trial.times(), 1e-12);
  }

  @Test
  void theMistypedDateIsTheOneBlamed() {
    refused(
        () -> quarter("2024-01-01", "2023-02-01", "2024-03-31").build(),
        "Row 3",
        "2023-02-01",
        "outside its period");
    refused(() -> quarter("2024-03-02", "2024-02-01", "2024-03-31").build(), "Row 1", "2024-03-02");
    refused(() -> quarter("2014-01-01", "2024-02-01", "2024-03-31").build(), "Row 1", "2014-01-01");
    refused(() -> quarter("2024-01-01", "2024-02-01", "2042-03-31").build(), "Row 6", "2042-03-31");
    refused(
        () ->
            quarter("2024-01-01", "2024-02-01", "2024-03-31")
                .periodStarts(dates("2024-01-01", "2024-02-02", "2024-03-01"))
                .build(),
        "Row 3");
    refused(
        () -> trial("2023-12-31").periodStarts(dates("2024-01-01")).build(),
        "before the first period");
    refused(() -> trial("2024-01-01").build(), "period starts");
  }

  @Test
  void clustersMayCountFromTheirOwnStart() {
    TrialBuilder staggered =
        trial(
                "2024-01-01",
                "2024-01-10",
                "2024-01-11",
                "2024-01-20",
                "2024-06-01",
                "2024-06-10",
                "2024-06-11",
                "2024-06-20")
            .cluster(Numbers.of("c", 1, 1, 1, 1, 2, 2, 2, 2))
            .period(Numbers.of("p", 1, 1, 2, 2, 1, 1, 2, 2));
    refused(staggered::build, "'calendar'");
    double[] times = staggered.calendar(Calendar.CLUSTER).build().times();
    assertArrayEquals(new double[] {0.05, 0.95, 1.05, 1.95}, Arrays.copyOf(times, 4), 1e-12);
    assertArrayEquals(Arrays.copyOf(times, 4), Arrays.copyOfRange(times, 4, 8), 1e-12);
  }
}
