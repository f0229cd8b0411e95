package org.ctwedge.trial;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.LocalDate;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.support.Data;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;

/** Treated people come only in the second half of each period, which must not move the calendar. */
class OwnCalendarsTest {
  private static final Data ALL = Data.usual(2);
  private static final Data DATA =
      ALL.where(row -> ALL.trt()[row] == 0 || ALL.time()[row] % 1 > 0.5);
  private static final double[] DAY = DATA.column(row -> Math.floor(28 * DATA.time()[row]));
  private static final double[] TIME = DATA.column(row -> (DAY[row] + 0.5) / 28);
  private static final Dates OPENED =
      Dates.of("opened", DATA.column(row -> opened(DATA.cluster()[row])));

  private static double opened(double cluster) {
    return 19_000 + 45 * cluster;
  }

  private static TrialBuilder unlabelled() {
    return Trial.builder()
        .cluster(Numbers.of("cluster", DATA.cluster()))
        .treatment(Numbers.of("trt", DATA.trt()))
        .time(Dates.of("date", DATA.column(row -> OPENED.day(row) + DAY[row])));
  }

  private static TrialBuilder labelled() {
    return unlabelled().period(Numbers.of("period", DATA.period()));
  }

  private static Table starts(int clusters) {
    return Table.of(
        Numbers.of(
            "cluster", IntStream.range(0, 5 * clusters).mapToDouble(k -> 1 + k / 5).toArray()),
        Numbers.of(
            "period", IntStream.range(0, 5 * clusters).mapToDouble(k -> 1 + k % 5).toArray()),
        Dates.of(
            "first",
            IntStream.range(0, 5 * clusters)
                .mapToDouble(k -> opened(1 + k / 5) + 28 * (k % 5))
                .toArray()));
  }

  @Test
  void aStatedCalendarGivesTheTrueTimes() {
    for (TrialBuilder builder :
        new TrialBuilder[] {
          labelled().clusterStart(OPENED).periodLength("28"),
          unlabelled().clusterStart(OPENED).periodLength("4 weeks").calendar(Calendar.CLUSTER),
          labelled().periodStarts(starts(8)),
          unlabelled().periodStarts(starts(8).select("cluster", "first"))
        }) {
      Trial trial = builder.build();
      assertArrayEquals(TIME, trial.times(), 1e-12);
      assertArrayEquals(DATA.period(), trial.periodNumbers());
      assertTrue(trial.notes().stream().noneMatch(Note::warning), trial.notes().toString());
    }
  }

  @Test
  void anInferredCalendarIsWarnedOf() {
    Trial trial = labelled().calendar(Calendar.CLUSTER).build();
    noted(
        trial.notes().stream().filter(Note::warning).toList(),
        "'cluster start' with 'period length'");
  }

  @Test
  void monthsFollowTheCalendarFromOneStart() {
    double january = LocalDate.parse("2024-01-31").toEpochDay();
    Trial trial =
        Trial.builder()
            .cluster(Numbers.of("c", 1, 1, 1))
            .treatment(Numbers.of("z", 0, 0, 1))
            .time(Dates.of("date", january + 28, january + 29, january + 60))
            .periodStarts(Dates.of("start", january))
            .periodLength("month")
            .build();
    assertArrayEquals(new double[] {28.5 / 29, 1 + 0.5 / 31, 2 + 0.5 / 30}, trial.times(), 1e-12);
    assertEquals(3, trial.calendar().size());
  }

  @Test
  void halfACalendarIsRefused() {
    refused(() -> labelled().clusterStart(OPENED).build(), "needs a 'period length'");
    refused(() -> labelled().periodLength("28").build(), "a day to count from");
    refused(() -> labelled().periodLength("a fortnight"), "'4 weeks'");
    refused(() -> labelled().clusterStart(OPENED).periodLength("21").build(), "outside its period");
    refused(() -> labelled().periodStarts(starts(7)).build(), "lacks cluster '8'");
    refused(() -> DATA.builder().clusterStart(OPENED).periodLength("28").build(), "apply to dates");
    Dates twice = Dates.of("opened", DATA.column(row -> OPENED.day(row) - (row == 200 ? 1 : 0)));
    refused(
        () -> labelled().clusterStart(twice).periodLength("28").build(),
        "Row 201",
        "one start date");
  }
}
