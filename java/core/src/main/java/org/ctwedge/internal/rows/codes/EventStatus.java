package org.ctwedge.internal.rows.codes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.codes.DistinctValues.Value;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Reads how each row's follow-up ended.
 *
 * @param cause by given row: 0 if censored, the place among the causes from 1, or −1 if missing
 * @param analysed the cause whose hazard is modelled
 */
public record EventStatus(byte[] cause, List<String> causes, int analysed, boolean plain) {
  private static final int MOST_CAUSES = 12;
  private static final Set<String> NO_EVENT =
      Set.of(
          "0",
          "false",
          "no",
          "n",
          "none",
          "no event",
          "alive",
          "ongoing",
          "survived",
          "surviving",
          "survivor",
          "living");
  private static final Pattern AN_EVENT =
      Pattern.compile(
          "(died|dead|death|deceased|discharge|event|relapse|recurre|infect|readmi|fail|progress|yes|true).*");

  /** As CNSR is in CDISC's files, where 1 is censored. */
  private static final Pattern CENSORING_FLAG =
      Pattern.compile("(?i)(is.?)?(cnsr|cens(or(ed|ing)?)?)(.?flag)?");

  public static EventStatus read(
      Column column, TrialColumns given, RowErrors problems, List<Note> notes) {
    DistinctValues values = new DistinctValues(column, problems);
    Value event = given.event == null ? null : named(values, given.event, "event");
    List<Value> censored = censoring(values, given.censored, event);
    List<Value> causes = new ArrayList<>(values.found);
    causes.removeAll(censored);
    causes.sort(
        values.labels.order() == Labels.Order.NONE
            ? Comparator.comparing(Value::key)
            : Comparator.comparingInt(value -> values.labels.code(value.row())));
    if (event != null && censored.contains(event)) {
      throw new InputException(
          "The event is given as '%s', which marks censoring in column '%s'. Name another 'event', or say which value is 'censored'."
              .formatted(event.text(), column.name()));
    }
    if (causes.size() > MOST_CAUSES) {
      throw new InputException(
          "Column '%s' has %s different values, but it should say how follow-up ended. Give the length of follow-up as the follow-up, and the status as the outcome."
              .formatted(column.name(), values.found.size()));
    }
    if (event == null && causes.size() > 1) {
      throw several(column, causes, censored.isEmpty(), problems);
    }
    Map<String, Integer> codes = new HashMap<>();
    censored.forEach(value -> codes.put(value.key(), 0));
    causes.forEach(value -> codes.put(value.key(), causes.indexOf(value) + 1));
    boolean plain =
        values.found.stream().noneMatch(Value::labelled)
            && causes.stream().allMatch(value -> Set.of("1", "true").contains(value.key()));
    EventStatus status =
        new EventStatus(
            values.code(codes),
            causes.isEmpty() ? List.of("1") : causes.stream().map(Value::shown).toList(),
            event == null ? 1 : causes.indexOf(event) + 1,
            plain);
    if (given.censored.isEmpty()
        && censored.size() == 1
        && doubtful(values, censored.get(0), event)) {
      notes.add(
          Note.warn(
              "censoring_doubtful",
              Subject.DATA,
              ("In column '%s', '%s' is taken as censoring, and the event is '%s'. If that is wrong,"
                      + " name the 'event', and the values that are 'censored', or none if nobody was."
                      + " If '%s' is a competing event, the risks are now too high. To confirm the"
                      + " reading, set 'censored' to '%s'.")
                  .formatted(
                      column.name(),
                      censored.get(0).shown(),
                      status.causes.get(status.analysed - 1),
                      censored.get(0).shown(),
                      censored.get(0).text())));
    } else if (plain
        && given.event == null
        && given.censored.isEmpty()
        && CENSORING_FLAG.matcher(column.name()).matches()) {
      notes.add(
          Note.warn(
              "censoring_doubtful",
              Subject.DATA,
              ("In column '%s', %s is taken as the event, but the name suggests that it marks censoring."
                      + " If it does, set the option 'censored' to %<s. To confirm the reading, set 'event' to %<s.")
                  .formatted(column.name(), status.causes.get(0))));
    } else if (!plain) {
      notes.add(status.describe(column.name(), censored));
    }
    return status;
  }

  private static Value named(DistinctValues values, String name, String option) {
    Value value = values.find(name);
    if (value == null) {
      throw new InputException(
          "The option '%s' is '%s', but column '%s' holds %s. Name one of these."
              .formatted(option, name, values.labels.name(), values.listed()));
    }
    return value;
  }

  /** The values that mark censoring, of which there may be none. */
  private static List<Value> censoring(
      DistinctValues values, List<String> stated, @Nullable Value event) {
    if (stated.size() == 1 && stated.get(0).equals("none") && values.find("none") == null) {
      return List.of();
    }
    if (!stated.isEmpty()) {
      return stated.stream().map(name -> named(values, name, "censored")).toList();
    }
    Labels labels = values.labels;
    boolean factor = labels.order() != Labels.Order.NONE;
    if (event != null && (factor ? labels.levels().size() : values.found.size()) <= 2) {
      return values.found.stream().filter(value -> !value.equals(event)).toList();
    }
    List<Value> worded = values.found.stream().filter(value -> noEvent(value, values)).toList();
    if (factor && worded.isEmpty()) {
      if (AN_EVENT.matcher(LabelVocabulary.key(labels.levels().get(0))).matches()) {
        throw new InputException(
            ("The first level of a factor marks censoring, but that of '%s' is '%s', which reads like"
                    + " an event. Name the 'event', and give the values that are 'censored', or none.")
                .formatted(labels.name(), labels.levels().get(0)));
      }
      // As in the R package survival, a factor's first level is censoring.
      return values.found.stream().filter(value -> labels.code(value.row()) == 0).toList();
    }
    return worded.isEmpty()
        ? values.found.stream().filter(value -> value.key().equals("0")).toList()
        : worded;
  }

  /** Whether only elimination, or the alphabet, made a value the one for censoring. */
  private static boolean doubtful(DistinctValues values, Value censored, @Nullable Value event) {
    if (noEvent(censored, values) || AN_EVENT.matcher(censored.labelKey()).matches()) {
      return !noEvent(censored, values);
    }
    if (values.labels.order() != Labels.Order.NONE) {
      List<String> levels = values.labels.levels();
      return values.labels.code(censored.row()) > 0
          || (!RowErrors.looksNumeric(censored.key())
              && levels.equals(levels.stream().sorted(String.CASE_INSENSITIVE_ORDER).toList()));
    }
    // Censored and dead are often coded as 1 and 2.
    boolean oneTwo = event != null && event.key().equals("2") && censored.key().equals("1");
    return !oneTwo && !censored.key().equals("0");
  }

  /** "No fall" is no event beside "fall", but "not known" may be anything. */
  private static boolean noEvent(Value value, DistinctValues values) {
    String key = value.labelKey();
    return NO_EVENT.contains(key)
        || key.startsWith("cens")
        || key.startsWith("still ")
        || values.found.stream()
            .anyMatch(
                other ->
                    key.equals("no " + other.labelKey()) || key.equals("not " + other.labelKey()));
  }

  private static InputException several(
      Column column, List<Value> causes, boolean nobodyCensored, RowErrors problems) {
    if (nobodyCensored && causes.size() == 2) {
      return new InputException(
          "Column '%s' holds '%s' and '%s', and it is not clear which is the event and which is censoring. Name the 'event'."
              .formatted(column.name(), causes.get(0).shown(), causes.get(1).shown()));
    }
    Value rarest = causes.stream().min(Comparator.comparingInt(Value::uses)).orElseThrow();
    return problems.at(
        column,
        rarest.row(),
        ("so there are several kinds of event: %s. If they compete, name the one to analyse as the"
                + " 'event'. If this value is a mistake or means unknown, correct it or mark it as"
                + " missing.")
            .formatted(RowErrors.quoted(causes.stream().map(Value::shown).toList())));
  }

  private Note describe(String column, List<Value> censored) {
    List<String> competing = new ArrayList<>(causes);
    competing.remove(analysed - 1);
    return Note.info(
        "event_chosen",
        Subject.DATA,
        "The event is %s = %s. %s%s If that is wrong, set the options 'event' and 'censored'."
            .formatted(
                column,
                causes.get(analysed - 1),
                censored.isEmpty()
                    ? "No value marks censoring."
                    : "Censoring is marked by "
                        + RowErrors.quoted(censored.stream().map(Value::shown).toList())
                        + ".",
                competing.isEmpty()
                    ? ""
                    : (competing.size() == 1
                            ? " The competing event is "
                            : " The competing events are ")
                        + RowErrors.quoted(competing)
                        + "."));
  }

  /** The analysed event as the user writes it; empty for a plain 1. */
  public String eventLabel() {
    return plain ? "" : causes.get(analysed - 1);
  }

  /** 1 where a row ends in the analysed event. */
  public Numbers indicator(String name) {
    double[] values = new double[cause.length];
    for (int row = 0; row < values.length; row++) {
      values[row] = cause[row] < 0 ? Double.NaN : cause[row] == analysed ? 1 : 0;
    }
    return Numbers.of(name, values);
  }
}
