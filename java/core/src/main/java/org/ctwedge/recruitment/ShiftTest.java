package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.allocation.RandomisationStrata;
import org.ctwedge.internal.allocation.ReassignedAllocations;
import org.ctwedge.internal.checks.DesignChecks;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * Randomisation tests of whether recruitment changes with the intervention. No outcome is needed.
 *
 * @param timingP for when people arrive within a period: their mean position and their spread
 * @param numberP for how many arrive
 * @param positionShift how much later the treated arrive, in periods, given cluster and period
 * @param numberShift how many more people a treated cluster-period has, given cluster and period
 */
public record ShiftTest(
    double timingP,
    double numberP,
    double positionShift,
    double numberShift,
    int allocations,
    boolean exact,
    List<Note> notes) {

  /** The allocations that the front ends use unless told otherwise. */
  public static final int DEFAULT_REASSIGNMENTS = 49_999;

  public ShiftTest {
    notes = List.copyOf(notes);
  }

  public static ShiftTest of(Trial given, Reassignment plan) {
    Trial trial = given.atEntry();
    Rows rows = ArrivalPositions.rows(trial);
    DesignChecks.requireComparison(trial);
    AllocatedSequences sequences =
        new AllocatedSequences(trial, RandomisationStrata.of(trial, plan.strata()));
    ReassignedAllocations allocations =
        new ReassignedAllocations(sequences, plan.count(), plan.seed());
    ClusterPeriodArrivals cells = ClusterPeriodArrivals.of(rows, sequences.strata());
    // Counts go in as logarithms, since large and small clusters change in proportion.
    double[][] logs =
        Arrays.stream(cells.people())
            .map(cluster -> Arrays.stream(cluster).map(n -> Math.log(n + 0.5)).toArray())
            .toArray(double[][]::new);
    List<Note> notes = new ArrayList<>(sequences.notes());
    notes.addAll(allocations.notes());
    // In the period of a switch, a change in number would look like one in timing.
    ShiftStatistic timing = new ShiftStatistic(sequences, sequences.byPeriod(false), null);
    ShiftStatistic number = new ShiftStatistic(sequences, sequences.byPeriod(true), null);
    double later = timing.adjustedDifference(cells.position());
    if (Double.isNaN(later)) {
      throw new InputException(
          "No period has one cluster wholly under control and another wholly under intervention, so"
              + " timing cannot be compared. Use shorter periods, or start them at the switches.");
    }
    if (ArrivalPositions.oneMoment(rows)) {
      notes.add(
          Note.warn(
              "times_all_equal",
              Note.Subject.RECRUITMENT,
              "All the times in a period are the same, so they say nothing of timing. Give each person's date, or counts by day or week."));
    }
    if (ArrivalPositions.likeCounts(rows)) {
      notes.add(
          Note.warn(
              "rows_may_be_counts",
              Note.Subject.RECRUITMENT,
              "Each cluster has one row at each of the same times, and each is taken as one person. If rows are counts by day or week, name their column as 'count'."));
    }
    return new ShiftTest(
        timing.pValue(allocations, cells.position(), cells.spread()),
        number.pValue(allocations, logs),
        later,
        number.adjustedDifference(cells.people()),
        allocations.count(),
        allocations.exact(),
        notes);
  }

  /** The result in an investigator's words. */
  public String describe() {
    return "Under the intervention, participants arrive on average "
        + Prose.percent(Math.abs(positionShift), 1)
        + " of a period "
        + (positionShift < 0 ? "earlier" : "later")
        + ". There is "
        + strength(timingP)
        + " evidence that their timing or its spread changes ("
        + format(timingP)
        + "). A cluster recruits "
        + Prose.decimals(Math.abs(numberShift), 1)
        + (numberShift < -1e-9 ? " fewer" : " more")
        + " participants a period, with "
        + strength(numberP)
        + " evidence of a change ("
        + format(numberP)
        + "). A change in timing can bias the effect, and a test can miss one: a sensitivity analysis with a trend within periods shows how much it matters.";
  }

  private static String strength(double p) {
    return p <= 0.01 ? "strong" : p <= 0.05 ? "some" : "no clear";
  }

  private static String format(double p) {
    return p < 0.001 ? "p < 0.001" : "p = " + Prose.decimals(p, 3);
  }

  public Table table() {
    return Table.from(List.of(true, false))
        .text("test", timing -> timing ? "timing" : "number")
        .number("shift", timing -> timing ? positionShift : numberShift)
        .text("unit", timing -> timing ? "periods (+ is later)" : "people a cluster-period")
        .number("p.value", timing -> timing ? timingP : numberP)
        .integer("allocations", timing -> allocations)
        .flag("exact", timing -> exact)
        .build();
  }
}
