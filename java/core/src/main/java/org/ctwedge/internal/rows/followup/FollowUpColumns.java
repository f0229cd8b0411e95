package org.ctwedge.internal.rows.followup;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.DateOrigin;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.RowOrder;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.calendar.PeriodsAndTimes;
import org.ctwedge.internal.rows.codes.EventStatus;
import org.ctwedge.internal.rows.codes.GroupingColumns;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.internal.rows.selection.RowFilter;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/**
 * Reads and checks the times at risk of a time-to-event outcome.
 *
 * @param column as the user gave it: lengths, or dates of exit
 * @param exit the time from recruitment to the end of each given row's follow-up
 * @param entry the time from recruitment to its start; null if that is 0
 */
public record FollowUpColumns(
    Column column, Numbers exit, @Nullable Numbers entry, EventStatus status) {
  private static final double SAME_DAY = 0.5;

  /**
   * Starts that are counted from entry come within a day of the least lead on at most three dates.
   */
  private static final int TRACKED_DATES = 4;

  /** With fewer rows that lack a follow-up, their status is not compared with the others'. */
  private static final int FEWEST_GAPS = 5;

  /** In standard errors: once in 1000 trials. */
  private static final double BEYOND_CHANCE = 3.3;

  public static FollowUpColumns read(
      TrialColumns given, Column column, EventStatus status, RowErrors problems, List<Note> notes) {
    Column own = PeriodsAndTimes.periodColumn(column, given.dateOrigin);
    Numbers exit =
        own instanceof Dates dates
            ? sinceRecruitment(dates, given, problems, notes)
            : problems.numbers(column);
    if (given.followUpStart instanceof Dates dates) {
      throw new InputException(
          "The start of follow-up, '%s', holds dates. Give the dates of entry as the time, and leave out the start of follow-up unless participants enter late. Then give it as a length of time since entry."
              .formatted(dates.name()));
    }
    Numbers entry = problems.optional(given.followUpStart);
    noteSelectiveGaps(exit, status, problems, notes);
    if (entry != null
        && given.time != null
        && DateOrigin.dates(given.time, given.dateOrigin) instanceof Dates dates) {
      refuseCalendarScale(entry, dates);
    }
    return new FollowUpColumns(column, exit, entry, status);
  }

  /** A date of exit is often left blank for those who have had no event yet. */
  private static void noteSelectiveGaps(
      Numbers exit, EventStatus status, RowErrors problems, List<Note> notes) {
    // By whether the follow-up is missing, and then by whether the row is censored.
    double[][] rows = new double[2][2];
    for (int row = 0; row < exit.size(); row++) {
      if (status.cause()[row] >= 0 && !problems.excluded(row)) {
        rows[exit.missing(row) ? 1 : 0][status.cause()[row] == 0 ? 1 : 0]++;
      }
    }
    double missing = rows[1][0] + rows[1][1];
    double known = rows[0][0] + rows[0][1];
    double share = (rows[0][1] + rows[1][1]) / (missing + known);
    double gap = rows[1][1] / missing - rows[0][1] / known;
    if (missing >= FEWEST_GAPS
        && Math.abs(gap)
            > BEYOND_CHANCE * Math.sqrt(share * (1 - share) * (1 / missing + 1 / known))) {
      notes.add(
          Note.warn(
              "follow_up_missing_by_status",
              Subject.DATA,
              ("%s have a status but no '%s', and are left out. Of these %s are censored, against %s of the others."
                      + " That selects on the outcome, and biases the hazard ratio and the risks. Give each of them the end of its follow-up, such as the last contact.")
                  .formatted(
                      Prose.count((int) missing, "row"),
                      exit.name(),
                      Prose.percent(rows[1][1] / missing, 0),
                      Prose.percent(rows[0][1] / known, 0))));
    }
  }

  /**
   * Days since a common origin keep one distance from the date of entry, on many different dates.
   */
  private static void refuseCalendarScale(Numbers start, Dates entry) {
    double[] lead = new double[start.size()];
    Arrays.setAll(lead, row -> start.get(row) - entry.day(row));
    double least = Arrays.stream(lead).filter(Double::isFinite).min().orElse(Double.NaN);
    long dates =
        IntStream.range(0, lead.length)
            .filter(row -> lead[row] <= least + 1)
            .mapToDouble(row -> Math.floor(entry.day(row)))
            .distinct()
            .count();
    if (dates >= TRACKED_DATES) {
      throw new InputException(
          ("The start of follow-up, '%s', rises with the date of entry, so it counts days on the"
                  + " calendar. Follow-up is counted from each participant's own entry: subtract the"
                  + " day of entry from its start and its end, as in Surv(stop - start, status).")
              .formatted(start.name()));
    }
  }

  private static Numbers sinceRecruitment(
      Dates exits, TrialColumns given, RowErrors problems, List<Note> notes) {
    if (given.time == null
        || !(DateOrigin.dates(given.time, given.dateOrigin) instanceof Dates entries)) {
      throw new InputException(
          "Column '%s' holds dates of exit, which need dates of entry. Give those as the time, or give the length of follow-up."
              .formatted(exits.name()));
    }
    double[] to = PeriodsAndTimes.moments(exits, problems.unfiltered());
    double[] from = PeriodsAndTimes.moments(entries, problems.unfiltered());
    int sameDay = 0;
    for (int row = 0; row < to.length; row++) {
      boolean oneDay = Math.floor(to[row]) == Math.floor(from[row]);
      // A date without a time of day may lie before the hour of entry.
      boolean untimed =
          exits.day(row) == Math.floor(to[row]) || entries.day(row) == Math.floor(from[row]);
      to[row] -= from[row];
      if (oneDay && untimed && to[row] <= 0) {
        to[row] = SAME_DAY;
        sameDay += problems.excluded(row) ? 0 : 1;
      } else if (to[row] < 0 && !problems.excluded(row)) {
        throw problems.at(
            exits,
            row,
            "which is before the entry on " + entries.text(row) + ". Correct one of the dates.");
      }
    }
    if (sameDay > 0) {
      notes.add(
          Note.info(
                  "follow_up_same_day",
                  Subject.DATA,
                  "Follow-up ends on the day of entry in %s, and is counted there as half a day."
                      .formatted(Prose.count(sameDay, "row")))
              .forReader());
    }
    return Numbers.of(exits.name(), to);
  }

  /** Checks the rows that are left, and leaves out those that were censored at once. */
  public void check(RowFilter filter, RowErrors problems) {
    for (int row = 0; row < exit.size(); row++) {
      if (!filter.keeps(row)) {
        continue;
      }
      if (entry != null && entry.get(row) < 0) {
        throw problems.at(
            entry, row, "but follow-up is counted from recruitment, at time 0. Correct it.");
      }
      if (exit.get(row) < start(row)) {
        throw problems.at(
            column,
            row,
            entry == null
                ? "but a length of follow-up cannot be negative. Correct it, or mark it as missing."
                : "which is before its start, %s in '%s'. Correct one of them."
                    .formatted(entry.text(row), entry.name()));
      }
      if (exit.get(row) == start(row) && status.cause()[row] > 0) {
        throw problems.at(
            column,
            row,
            "so its event came after no time at risk. If it came within the first day, give half a day. If it came before recruitment, leave the row out.");
      }
    }
    filter.drop(row -> filter.keeps(row) && exit.get(row) == start(row), "with no time at risk");
  }

  private double start(int row) {
    return entry == null ? 0 : entry.get(row);
  }

  /** The follow-up of sorted rows. A {@code person} column joins the rows of one participant. */
  public FollowUp gather(Rows rows, int[] order, @Nullable Labels person, RowErrors problems) {
    FollowUp followUp =
        new FollowUp(
            Arrays.stream(order).mapToDouble(this::start).toArray(),
            RowOrder.gather(exit, order),
            Arrays.stream(order).map(row -> status.cause()[row]).toArray(),
            person == null
                ? IntStream.range(0, order.length).toArray()
                : participants(rows, order, person));
    if (person != null) {
      checkSequence(followUp, order, person, problems);
    }
    return followUp;
  }

  private static int[] participants(Rows rows, int[] order, Labels person) {
    int[] codes = GroupingColumns.people(person, rows, order);
    int before = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      int next = before;
      for (int k = rows.firstRow(i); k < rows.firstRow(i + 1); k++) {
        codes[k] += before;
        next = Math.max(next, codes[k] + 1);
      }
      before = next;
    }
    return codes;
  }

  /** One participant's rows follow one another, and only the last may end in an event. */
  private static void checkSequence(FollowUp own, int[] order, Labels person, RowErrors problems) {
    int[] byTime =
        IntStream.range(0, order.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(k -> own.participant()[k])
                    .thenComparingDouble(k -> own.entry()[k]))
            .mapToInt(k -> k)
            .toArray();
    for (int n = 1; n < byTime.length; n++) {
      int earlier = byTime[n - 1];
      int k = byTime[n];
      boolean overlap = own.entry()[k] < own.exit()[earlier];
      if (own.participant()[k] == own.participant()[earlier]
          && (overlap || own.cause()[earlier] > 0)) {
        throw problems.at(
            person,
            order[k],
            (overlap
                    ? "whose time at risk overlaps that in row %s. Give each row its start and its end. If these are separate admissions, leave out 'person'."
                    : "who is followed beyond their event in row %s. Keep the rows up to the first event. For events that recur, count them, and use the family poisson with an 'exposure'.")
                .formatted(problems.number(order[earlier])));
      }
    }
  }
}
