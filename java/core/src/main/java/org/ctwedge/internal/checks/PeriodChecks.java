package org.ctwedge.internal.checks;

import static org.ctwedge.internal.checks.ConditionGrid.CONTROL;
import static org.ctwedge.internal.checks.ConditionGrid.TREATED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.DateOrigin;
import org.ctwedge.internal.rows.InputRowDesign;
import org.ctwedge.internal.rows.PeriodDates;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.TrialProvenance;
import org.ctwedge.internal.rows.calendar.PeriodLabels;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;

/** Whether the periods have the order, the spacing and the length that their codes claim. */
final class PeriodChecks {
  /** Codes of year and quarter, such as 234 and 241, skip six. */
  private static final int LONG_GAP = 5;

  private final SortedTrial trial;
  private final TrialProvenance origin;
  private final TrialColumns given;
  private final InputRowDesign source;
  private final ConditionGrid conditions;

  /** The periods with somebody in them, counted from the first. */
  private final int[] seen;

  PeriodChecks(
      SortedTrial trial, TrialColumns given, InputRowDesign source, ConditionGrid conditions) {
    this.trial = trial;
    this.given = given;
    this.source = source;
    this.conditions = conditions;
    origin = trial.origin();
    seen = IntStream.range(0, conditions.periods).filter(j -> conditions.share(j) >= 0).toArray();
  }

  void check(List<Note> notes) {
    int before = notes.size();
    checkOrder(notes);
    Column period = given.period;
    if (notes.size() == before && period != null && seen.length < conditions.periods) {
      checkGaps(period, notes);
    }
    if (notes.stream().skip(before).noneMatch(Note::warning) && origin.spans().isEmpty()) {
      DayAsPeriodCheck.check(trial, given, conditions, notes);
    }
  }

  private void checkOrder(List<Note> notes) {
    int leaving = conditions.going(TREATED, CONTROL, seen);
    if (leaving < 2 || 2 * leaving < conditions.held.length) {
      return;
    }
    if (conditions.going(CONTROL, TREATED, seen) == 0 && !rotated(notes)) {
      if (!origin.treatment().confirmed()) {
        notes.add(
            Note.warn(
                "treatment_reversed",
                Subject.DESIGN,
                ("With %s as treated, clusters leave the intervention and none enters it. "
                        + "If the codes are the other way round, the effect has the wrong sign: set"
                        + " the option 'treated'. If the trial withdraws an intervention, code it "
                        + "as 1 and confirm that with the same option.")
                    .formatted(origin.treatment().describe())));
      }
      return;
    }
    if (conditions.going(CONTROL, TREATED, seen) > 0 && !rotated(notes) && !dated()) {
      int[] rising =
          Arrays.stream(seen)
              .boxed()
              .sorted(Comparator.comparingDouble(conditions::share))
              .mapToInt(j -> j)
              .toArray();
      if (steps(rising, 3)) {
        noteOrder("clusters leave the intervention", rising, notes);
      }
    }
  }

  /** Months such as 11, 12, 1, 2 are a stepped wedge cut in two. */
  private boolean rotated(List<Note> notes) {
    for (int cut = 1; !dated() && seen.length > 2 && cut < seen.length; cut++) {
      int[] order = new int[seen.length];
      for (int k = 0; k < order.length; k++) {
        order[k] = seen[(k + cut) % seen.length];
      }
      if (steps(order, 2)) {
        noteOrder(
            "every treated cluster leaves the intervention at once, after period "
                + name(seen[cut - 1]),
            order,
            notes);
        return true;
      }
    }
    return false;
  }

  private boolean steps(int[] order, int starts) {
    return conditions.going(TREATED, CONTROL, order) == 0 && conditions.starts(order) >= starts;
  }

  /** Whether times or the labels themselves vouch for the order. */
  private boolean dated() {
    return given.time != null || calendarLabels();
  }

  private boolean calendarLabels() {
    return !origin.periods().isEmpty()
        && PeriodLabels.dated(new ArrayList<>(origin.periods().values()));
  }

  private void noteOrder(String symptom, int[] order, List<Note> notes) {
    notes.add(
        Note.warn(
            "period_order",
            Subject.CALENDAR,
            ("With the periods in this order, %s. In the order %s the trial would be a "
                    + "stepped wedge. If that is the true order, as when months run over a new "
                    + "year, number the periods 1, 2, 3, or write them as 2024-01.")
                .formatted(
                    symptom,
                    Arrays.stream(order).mapToObj(this::name).collect(Collectors.joining(", ")))));
  }

  private String name(int j) {
    return origin.periodName(conditions.first + j);
  }

  /** Rows that are left out still show that a period took place. */
  private void checkGaps(Column column, List<Note> notes) {
    boolean[] any = new boolean[conditions.periods];
    for (int period : source.period()) {
      if (period >= conditions.first && period < conditions.first + any.length) {
        any[period - conditions.first] = true;
      }
    }
    int[] held = IntStream.range(0, any.length).filter(j -> any[j]).toArray();
    int widest = 1;
    for (int k = 2; k < held.length; k++) {
      widest = held[k] - held[k - 1] > held[widest] - held[widest - 1] ? k : widest;
    }
    int empty = any.length - held.length;
    if (empty == 0) {
      return;
    }
    int gap = held[widest] - held[widest - 1] - 1;
    String found =
        ("Nobody at all was seen between periods %s and %s of '%s', a gap of %s%s. "
                + "Correlation decays and exposure time runs on across it.")
            .formatted(
                name(held[widest - 1]),
                name(held[widest]),
                column.name(),
                gap == 1 ? "one period" : gap + " periods",
                empty > gap ? ", and " + (empty - gap) + " more are empty" : "");
    boolean odd = gap >= LONG_GAP || (held.length > 2 && empty >= held.length - 1);
    if (!odd || real(column, conditions.first + held[widest] - 1)) {
      notes.add(Note.info("period_gap", Subject.CALENDAR, found).forReader());
    } else if (DateOrigin.serials(column)
        && gap > LONG_GAP
        && held.length * 2 < empty
        && steady(held)) {
      notes.add(
          Note.warn(
              "period_codes_skip", Subject.CALENDAR, found + " " + DateOrigin.advice(column)));
    } else {
      notes.add(
          Note.warn(
              "period_codes_skip",
              Subject.CALENDAR,
              found
                  + " If the codes merely skip, number the periods 1, 2, 3. If the pause is real,"
                  + " write them as months such as 2024-01, or give dates as the time."));
    }
  }

  /** First days are never neighbours, unlike codes such as 20234 and 20241 that skip only once. */
  private static boolean steady(int[] held) {
    return IntStream.range(1, held.length).allMatch(k -> held[k] - held[k - 1] > 1);
  }

  /** Whether something other than the codes shows that an empty period took place. */
  private boolean real(Column column, int period) {
    if (origin.spans().isEmpty()) {
      return given.time != null
          || calendarLabels()
          || (column instanceof Labels labels
              && labels.order() == Labels.Order.ORDERED
              && labels.levels().size() >= conditions.periods);
    }
    double longest = 0;
    double own = 0;
    for (PeriodDates span : origin.spans()) {
      longest = Math.max(longest, span.to() - span.from());
      own = span.period() == period ? Math.max(own, span.to() - span.from()) : own;
    }
    return 3 * own > longest;
  }
}
