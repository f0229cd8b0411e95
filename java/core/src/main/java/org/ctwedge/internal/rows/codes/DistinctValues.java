package org.ctwedge.internal.rows.codes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** The few distinct values of a coded column, whatever their letter case, the commonest first. */
public final class DistinctValues {
  private static final int SHOWN = 6;

  /**
   * One value.
   *
   * @param label its value label, or else its text
   * @param row where it first occurs
   */
  public record Value(String key, String text, String label, int row, int uses) {
    public String labelKey() {
      return LabelVocabulary.key(label);
    }

    boolean labelled() {
      return !label.equals(text);
    }

    /** As in "1", or "0 (Intervention)". */
    public String shown() {
      return labelled() ? text + " (" + label + ")" : text;
    }
  }

  public final Labels labels;
  public final List<Value> found;

  /** Counts the rows that the user's filter keeps. */
  public DistinctValues(Column column, RowErrors problems) {
    labels = Labels.from(column);
    int[] uses = new int[labels.levels().size()];
    int[] first = new int[uses.length];
    for (int row = labels.size() - 1; row >= 0; row--) {
      int code = labels.code(row);
      if (code >= 0 && !problems.excluded(row)) {
        uses[code]++;
        first[code] = row;
      }
    }
    Map<String, Value> byKey = new LinkedHashMap<>();
    for (int code = 0; code < uses.length; code++) {
      if (uses[code] > 0) {
        String text = labels.levels().get(code).strip();
        String label =
            column instanceof Numbers numbers
                ? numbers.valueLabels().getOrDefault(numbers.get(first[code]) + 0.0, text)
                : text;
        byKey.merge(
            LabelVocabulary.key(text),
            new Value(LabelVocabulary.key(text), text, label, first[code], uses[code]),
            (a, b) -> new Value(a.key, a.text, a.label, Math.min(a.row, b.row), a.uses + b.uses));
      }
    }
    found = new ArrayList<>(byKey.values());
    found.sort(Comparator.comparingInt(value -> -value.uses));
  }

  /** The value that the user means by a label or a code. */
  public @Nullable Value find(String name) {
    String key = LabelVocabulary.key(name);
    for (Value value : found) {
      if (value.key.equals(key)) {
        return value;
      }
    }
    return found.stream().filter(value -> value.labelKey().equals(key)).findFirst().orElse(null);
  }

  /** Each row's meaning, or −1 where it is missing or has none. */
  public byte[] code(Map<String, Integer> meanings) {
    byte[] byLevel = new byte[labels.levels().size()];
    for (int code = 0; code < byLevel.length; code++) {
      byLevel[code] =
          meanings.getOrDefault(LabelVocabulary.key(labels.levels().get(code)), -1).byteValue();
    }
    byte[] values = new byte[labels.size()];
    for (int row = 0; row < values.length; row++) {
      values[row] = labels.missing(row) ? -1 : byLevel[labels.code(row)];
    }
    return values;
  }

  /** The values, quoted for a message. */
  public String listed() {
    List<String> shown = found.stream().limit(SHOWN).map(Value::shown).sorted().toList();
    return shown.stream()
            .collect(Collectors.joining(shown.size() == 2 ? "' and '" : "', '", "'", "'"))
        + (found.size() > SHOWN ? " and more" : "");
  }
}
