package org.ctwedge.internal.rows.assembly;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.OutcomeCoding;
import org.ctwedge.internal.rows.OutcomeCoding.Meaning;
import org.ctwedge.internal.rows.OutcomeCoding.Shape;
import org.ctwedge.internal.rows.OutcomeCoding.TimeToEvent;
import org.ctwedge.internal.rows.RowOrder;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.codes.DistinctValues;
import org.ctwedge.internal.rows.codes.DistinctValues.Value;
import org.ctwedge.internal.rows.codes.EventStatus;
import org.ctwedge.internal.rows.codes.LabelVocabulary;
import org.ctwedge.internal.rows.codes.OrderedCategories;
import org.ctwedge.internal.rows.followup.FollowUpColumns;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.internal.rows.selection.RowFilter;
import org.ctwedge.table.Column;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The outcome as numbers, however the user holds it, and the columns that go with it.
 *
 * @param people each row's trials, or the count of its summary
 * @param offset the offset, or the exposure whose log it is
 */
record OutcomeColumns(
    @Nullable Numbers values,
    @Nullable Numbers people,
    @Nullable Numbers sd,
    @Nullable Numbers offset,
    @Nullable FollowUpColumns followUp,
    Meaning meaning) {

  private record Coded(@Nullable Numbers values, String event, String other) {}

  static OutcomeColumns read(TrialColumns given, RowErrors problems, List<Note> notes) {
    boolean single = given.trials == null && given.count == null;
    if (given.followUp != null && given.outcome != null) {
      return timeToEvent(given, given.outcome, given.followUp, problems, notes);
    }
    OrderedCategories ordinal = single ? ordinal(given, problems, notes) : null;
    Coded coded =
        ordinal != null
            ? new Coded(ordinal.positions(), "", "")
            : given.outcome != null && single
                ? code(given.outcome, given.event, problems, notes)
                : new Coded(problems.optional(given.outcome), "", "");
    Numbers people = problems.optional(given.trials != null ? given.trials : given.count);
    if (given.offset instanceof Numbers logs) {
      for (int row = 0; row < logs.size(); row++) {
        if (logs.get(row) == Double.NEGATIVE_INFINITY && !problems.excluded(row)) {
          throw problems.at(
              logs, row, "the log of an exposure of 0. Correct it, or leave the row out.");
        }
      }
    }
    Numbers offset = problems.optional(given.offset != null ? given.offset : given.exposure);
    Meaning meaning =
        new Meaning(
            given.outcome == null ? "" : given.outcome.name(),
            coded.event,
            coded.other,
            single ? Shape.PERSON : given.trials != null ? Shape.TRIALS : Shape.SUMMARY,
            people == null ? "" : people.name(),
            offset == null ? "" : offset.name(),
            given.exposure != null,
            ordinal == null ? List.of() : ordinal.names(),
            given.outcome instanceof Numbers own ? own.valueLabels() : Map.of(),
            null);
    Numbers values = coded.values;
    if (values != null && people != null && given.trials != null) {
      values = events(values, people, problems, notes);
    }
    return new OutcomeColumns(values, people, problems.optional(given.sd), offset, null, meaning);
  }

  private static OutcomeColumns timeToEvent(
      TrialColumns given, Column outcome, Column followUp, RowErrors problems, List<Note> notes) {
    EventStatus status = EventStatus.read(outcome, given, problems, notes);
    Numbers offset = problems.optional(given.offset);
    TimeToEvent times =
        new TimeToEvent(
            followUp.name(),
            status.causes(),
            status.analysed(),
            Objects.requireNonNullElse(given.crossover, Crossover.ENTRY));
    Meaning meaning =
        new Meaning(
            outcome.name(),
            status.eventLabel(),
            "",
            Shape.PERSON,
            "",
            offset == null ? "" : offset.name(),
            false,
            List.of(),
            Map.of(),
            times);
    return new OutcomeColumns(
        status.indicator(outcome.name()),
        null,
        null,
        offset,
        FollowUpColumns.read(given, followUp, status, problems, notes),
        meaning);
  }

  /** Null unless the outcome is named categories in an order. Numbers are their own order. */
  private static @Nullable OrderedCategories ordinal(
      TrialColumns given, RowErrors problems, List<Note> notes) {
    Column column = given.outcome;
    List<String> stated = given.categories;
    if (column != null && stated != null && !(stated.isEmpty() && column instanceof Numbers)) {
      return OrderedCategories.read(column, stated, problems, notes);
    }
    return given.event == null
            && column instanceof Labels labels
            && labels.order() == Labels.Order.ORDERED
            && new DistinctValues(labels, problems).found.size() > 2
        ? OrderedCategories.read(labels, List.of(), problems, notes)
        : null;
  }

  /** Proportions become events, if every one of them is exactly some events out of its trials. */
  private static Numbers events(
      Numbers values, Numbers trials, RowErrors problems, List<Note> notes) {
    double[] events = values.toArray();
    int fractions = 0;
    for (int row = 0; row < events.length; row++) {
      double share = events[row];
      events[row] *= trials.get(row);
      if (!Double.isNaN(events[row]) && !problems.excluded(row)) {
        if (share > 1 || !OutcomeCoding.whole(events[row])) {
          return values;
        }
        fractions += OutcomeCoding.whole(share) ? 0 : 1;
      }
    }
    // One or two fractions among zeros and ones are more likely mistakes.
    if (fractions < 3) {
      return values;
    }
    notes.add(
        Note.info(
            "outcome_proportion",
            Subject.DATA,
            "'" + values.name() + "' is read as a proportion of '" + trials.name() + "'."));
    return Numbers.of(values.name(), events);
  }

  private static Coded code(
      Column column, @Nullable String named, RowErrors problems, List<Note> notes) {
    if (named == null && column instanceof Numbers numbers && numbers.valueLabels().isEmpty()) {
      return new Coded(problems.numbers(column), "", "");
    }
    DistinctValues values = new DistinctValues(column, problems);
    List<Value> found = new ArrayList<>(values.found);
    long numeric = found.stream().filter(value -> RowErrors.looksNumeric(value.text())).count();
    boolean words = (column instanceof Labels || column instanceof Flags) && numeric == 0;
    if (found.size() > 2 && (words || named != null)) {
      throw problems.at(
          column,
          found.get(2).row(),
          "but an outcome %s has two values, here '%s' and '%s'. Correct it, or mark it as missing. If these are ordered categories, use the family ordinal."
              .formatted(
                  words ? "of text" : "with an 'event'", found.get(0).text(), found.get(1).text()));
    }
    if (named != null) {
      Value event = values.find(named);
      if (event == null) {
        throw new InputException(
            "The event is given as '%s', but column '%s' holds %s. Name one of these."
                .formatted(named, column.name(), values.listed()));
      }
      return new Coded(indicator(values, event.key()), event.shown(), "");
    }
    if (found.size() == 1
        && words
        && LabelVocabulary.event(found.get(0).key()) != LabelVocabulary.UNKNOWN) {
      String only = found.get(0).key();
      return new Coded(indicator(values, LabelVocabulary.event(only) == 1 ? only : ""), "", "");
    }
    if (found.size() != 2 || numeric == 1) {
      return new Coded(problems.numbers(column), "", "");
    }
    boolean listed = values.labels.order() != Labels.Order.NONE;
    found.sort(
        listed
            ? Comparator.comparingInt(value -> values.labels.code(value.row()))
            : Comparator.comparing(Value::key));
    int worded = LabelVocabulary.event(found.get(0).labelKey(), found.get(1).labelKey());
    if (worded == LabelVocabulary.UNKNOWN && !(column instanceof Labels)) {
      boolean zeroOne = found.get(0).key().equals("0") && found.get(1).key().equals("1");
      return new Coded(problems.numbers(column), zeroOne ? found.get(1).shown() : "", "");
    }
    Value event = found.get(worded == 0 ? 0 : 1);
    Value other = found.get(worded == 0 ? 1 : 0);
    // Nothing but the alphabet chose, or the words overruled a factor's order.
    boolean doubtful = listed ? worded == 0 : worded == LabelVocabulary.UNKNOWN;
    String reading =
        "The event is %s = %s, against %s. To count the other, set the option 'event'."
            .formatted(column.name(), event.shown(), other.shown());
    notes.add(
        doubtful
            ? Note.warn("event_chosen", Subject.DATA, reading)
            : Note.info("event_chosen", Subject.DATA, reading));
    return new Coded(
        indicator(values, event.key()),
        event.shown(),
        worded == LabelVocabulary.UNKNOWN ? other.text() : "");
  }

  private static Numbers indicator(DistinctValues values, String event) {
    Map<String, Integer> meanings = new HashMap<>();
    for (String level : values.labels.levels()) {
      meanings.put(LabelVocabulary.key(level), LabelVocabulary.key(level).equals(event) ? 1 : 0);
    }
    byte[] codes = values.code(meanings);
    double[] numbers = new double[codes.length];
    for (int row = 0; row < codes.length; row++) {
      numbers[row] = codes[row] < 0 ? Double.NaN : codes[row];
    }
    return Numbers.of(values.labels.name(), numbers);
  }

  /** Checks the rows that are left, and leaves out and counts those that hold nobody. */
  int check(RowFilter filter, RowErrors problems) {
    if (followUp != null) {
      followUp.check(filter, problems);
    }
    for (int row = 0; offset != null && meaning.exposure() && row < offset.size(); row++) {
      if (filter.keeps(row)) {
        checkExposure(offset, row, problems);
      }
    }
    if (people == null) {
      return 0;
    }
    for (int row = 0; row < people.size(); row++) {
      double n = people.get(row);
      if (problems.excluded(row)) {
        continue;
      }
      if (n < 0 || (!people.missing(row) && !OutcomeCoding.whole(n))) {
        throw problems.at(people, row, "but a count is a whole number from 0. Correct it.");
      }
      if (sd != null && (sd.get(row) < 0 || (n > 1 && sd.missing(row) && filter.keeps(row)))) {
        throw problems.at(
            sd,
            row,
            "but a summary of several participants needs a standard deviation of 0 or more.");
      }
      if (values != null && meaning.shape() == Shape.TRIALS && filter.keeps(row)) {
        checkEvents(values, people, row, problems);
      }
    }
    Numbers counts = people;
    return filter.drop(
        row -> Math.rint(counts.get(row)) == 0, "with a '" + counts.name() + "' of 0");
  }

  static void checkExposure(Numbers exposure, int row, RowErrors problems) {
    if (exposure.get(row) <= 0) {
      throw problems.at(
          exposure,
          row,
          "but an exposure is above 0, since its log is the offset. Correct it, or leave "
              + "the row out.");
    }
  }

  private static void checkEvents(Numbers events, Numbers trials, int row, RowErrors problems) {
    double value = events.get(row);
    if (value < 0 || !OutcomeCoding.whole(value)) {
      throw problems.at(
          events,
          row,
          "but events are a whole number from 0. "
              + (value > 0 && value < 1
                  ? "If it is a proportion, multiply it by '" + trials.name() + "' and round."
                  : "Correct it."));
    }
    if (Math.rint(value) > Math.rint(trials.get(row))) {
      throw problems.at(
          events,
          row,
          ("more events than its %s trials in '%s'. Correct one of them. If events can recur, give"
                  + " '%s' as the 'exposure' of a poisson model, and leave out 'trials'.")
              .formatted(trials.text(row), trials.name(), trials.name()));
    }
  }

  /** Sorted rows with these outcomes. Events out of trials become a summary of zeros and ones. */
  Rows addTo(Rows rows, int[] order) {
    double[] y = values == null ? null : RowOrder.gather(values, order);
    double[] logs = offset == null ? null : RowOrder.gather(offset, order);
    for (int k = 0; logs != null && meaning.exposure() && k < logs.length; k++) {
      logs[k] = Math.log(logs[k]);
    }
    double[] count = people == null ? null : RowOrder.gather(people, order);
    double[] squares = count == null ? null : new double[order.length];
    for (int k = 0; count != null && squares != null && k < order.length; k++) {
      count[k] = Math.rint(count[k]);
      if (sd != null) {
        squares[k] = count[k] > 1 ? (count[k] - 1) * sd.get(order[k]) * sd.get(order[k]) : 0;
      } else if (y != null) {
        y[k] = Math.rint(y[k]) / count[k];
        squares[k] = count[k] * y[k] * (1 - y[k]);
      }
    }
    return rows.withSummaries(y, count, squares).withOffset(logs);
  }
}
