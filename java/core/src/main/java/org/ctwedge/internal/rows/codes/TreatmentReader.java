package org.ctwedge.internal.rows.codes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.TreatmentCodes;
import org.ctwedge.internal.rows.codes.DistinctValues.Value;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.jspecify.annotations.Nullable;

/**
 * Decides which values mean "treated". Labels outrank codes, and unfamiliar ones are never guessed
 * at.
 *
 * @param treated 1, 0 or −1 (missing) for each row
 */
public record TreatmentReader(byte[] treated, TreatmentCodes codes) {
  private static final String OTHER_ARM =
      "If the trial has a third arm, keep the control and one intervention with a filter ('subset',"
          + " or --where), and analyse each comparison in turn.";

  public static TreatmentReader read(
      Column column, List<String> named, RowErrors problems, List<Note> notes) {
    DistinctValues values = new DistinctValues(column, problems);
    if (values.found.size() < 2 && problems.filtered()) {
      values = new DistinctValues(column, problems.unfiltered());
    }
    List<Value> treated = named.isEmpty() ? recognise(values) : find(values, named);
    List<Value> rest = new ArrayList<>(values.found);
    rest.removeAll(treated);
    if (rest.size() > 1) {
      throw third(column, rest, treated, problems);
    }
    Map<String, Integer> meanings = new HashMap<>();
    for (Value value : values.found) {
      meanings.put(value.key(), treated.contains(value) ? 1 : 0);
      meanings.putIfAbsent(value.labelKey(), treated.contains(value) ? 1 : 0);
    }
    String shown = treated.stream().map(Value::shown).collect(Collectors.joining(" or "));
    boolean confirmed =
        !named.isEmpty()
            && rest.stream().allMatch(value -> LabelVocabulary.condition(value.labelKey()) == 0);
    TreatmentCodes codes =
        new TreatmentCodes(column.name(), shown.isEmpty() ? "none" : shown, meanings, confirmed);
    if (!treated.isEmpty() && !rest.isEmpty()) {
      explain(codes, !named.isEmpty(), treated.get(0), rest.get(0), notes);
    }
    return new TreatmentReader(values.code(meanings), codes);
  }

  private static void explain(
      TreatmentCodes codes, boolean stated, Value treated, Value control, List<Note> notes) {
    String reading =
        "Treated is %s, and control is %s.".formatted(codes.describe(), control.shown());
    boolean worded = !RowErrors.looksNumeric(treated.label());
    if (stated) {
      if (worded
          && LabelVocabulary.plainCondition(treated.labelKey())
          && LabelVocabulary.condition(treated.labelKey()) == 0
          && LabelVocabulary.condition(control.labelKey()) != 0) {
        notes.add(
            Note.warn(
                "treated_against_labels",
                Subject.DATA,
                reading + " The labels say the opposite; check the option 'treated'."));
      }
    } else if (treated.labelled()
        || control.labelled()
        || !List.of("1", "true", "yes", "intervention").contains(treated.key())) {
      notes.add(
          Note.info(
              "treated_chosen",
              Subject.DATA,
              reading + " If that is wrong, set the option 'treated'."));
    }
  }

  private static List<Value> find(DistinctValues values, List<String> named) {
    List<String> names = named;
    // On a command line several labels come as one, but a label may hold a comma too.
    if (named.size() == 1 && values.find(named.get(0)) == null) {
      names = List.of(named.get(0).split(",", -1));
    }
    List<Value> treated = new ArrayList<>();
    for (String name : names) {
      Value value = values.find(name);
      // The filter may have left out every row of one phase.
      value =
          value != null
              ? value
              : new DistinctValues(values.labels, new RowErrors(null, null)).find(name);
      if (value == null) {
        throw new InputException(
            ("The treated label is given as '%s', but column '%s' holds %s. Name the one "
                    + "that marks the intervention.")
                .formatted(name, values.labels.name(), values.listed()));
      }
      if (!treated.contains(value)) {
        treated.add(value);
      }
    }
    return treated;
  }

  /** The treated value, or none if there are only controls. */
  private static List<Value> recognise(DistinctValues values) {
    List<Value> found = values.found;
    if (found.size() < 2) {
      int side = found.isEmpty() ? 0 : LabelVocabulary.condition(found.get(0).labelKey());
      side = side == LabelVocabulary.UNKNOWN ? LabelVocabulary.condition(found.get(0).key()) : side;
      if (side == LabelVocabulary.UNKNOWN) {
        throw unclear(values);
      }
      return side == 1 ? found : List.of();
    }
    Value byCode = pair(found, Value::key);
    Value byLabel = pair(found, Value::labelKey);
    Value chosen = byLabel != null ? byLabel : byCode;
    if (byLabel == null && found.size() == 2) {
      for (int k = 0; k < 2; k++) {
        Value one = found.get(k);
        Value other = found.get(1 - k);
        int side =
            one.labelled() ? LabelVocabulary.condition(one.labelKey()) : LabelVocabulary.UNKNOWN;
        if (side != LabelVocabulary.UNKNOWN
            && (!other.labelled()
                || LabelVocabulary.condition(other.labelKey()) == LabelVocabulary.UNKNOWN)) {
          // One label decides if it is plain; if it only hints, the codes must agree.
          Value hinted = side == 1 ? one : other;
          chosen =
              LabelVocabulary.plainCondition(one.labelKey()) || hinted.equals(byCode)
                  ? hinted
                  : null;
        }
      }
    }
    if (chosen == null) {
      throw unclear(values);
    }
    return List.of(chosen);
  }

  /** The commonest value that names the intervention, if another names the control. */
  private static @Nullable Value pair(List<Value> found, Function<Value, String> word) {
    Value treated = null;
    boolean control = false;
    for (Value value : found) {
      int side = LabelVocabulary.condition(word.apply(value));
      control |= side == 0;
      treated = treated == null && side == 1 ? value : treated;
    }
    return control ? treated : null;
  }

  private static InputException unclear(DistinctValues values) {
    return new InputException(
        ("Column '%s' holds %s, and it is not clear which marks the intervention. Name it "
                + "with the option 'treated', or code the column as 0 and 1.%s")
            .formatted(
                values.labels.name(),
                values.listed(),
                values.found.size() > 2
                    ? " "
                        + OTHER_ARM
                        + " Several values given as 'treated' are pooled as phases of one intervention."
                    : ""));
  }

  private static InputException third(
      Column column, List<Value> rest, List<Value> treated, RowErrors problems) {
    Value control =
        rest.stream()
            .filter(value -> LabelVocabulary.condition(value.labelKey()) == 0)
            .findFirst()
            .orElse(rest.get(0));
    Value odd = rest.get(rest.get(0).equals(control) ? 1 : 0);
    String known = treated.stream().map(Value::text).collect(Collectors.joining(", "));
    return problems.at(
        column,
        odd.row(),
        ("but a treatment has two values, here '%s' and '%s'. %s If it is a phase of the same"
                + " intervention, give the option 'treated' the values %s, %s. Otherwise correct it,"
                + " or mark it as missing, as for a transition period.")
            .formatted(control.text(), known, OTHER_ARM, known, odd.text()));
  }
}
