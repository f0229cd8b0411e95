package org.ctwedge.trial;

import java.util.List;
import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.jspecify.annotations.Nullable;

/** Decides which label means "treated". Unfamiliar labels are never guessed at. */
final class Treatments {
  static final byte MISSING = -1;

  private static final List<List<String>> PAIRS =
      List.of(
          List.of("0", "1"),
          List.of("false", "true"),
          List.of("no", "yes"),
          List.of("control", "intervention"));

  private Treatments() {}

  /** 1, 0 or {@link #MISSING} for each row. */
  static byte[] read(Column column, @Nullable String treated, Problems problems) {
    Labels labels = Labels.from(column);
    int[] uses = new int[labels.levels().size()];
    String[] keys = new String[uses.length];
    for (int row = 0; row < labels.size(); row++) {
      if (!labels.missing(row)) {
        uses[labels.code(row)]++;
      }
    }
    for (int level = 0; level < keys.length; level++) {
      keys[level] = key(labels.levels().get(level));
    }
    String first = commonest(keys, uses, "\0");
    String second = commonest(keys, uses, first);
    List<String> pair = pair(labels, first, second, treated);
    byte[] meaning = new byte[keys.length];
    for (int level = 0; level < keys.length; level++) {
      meaning[level] = (byte) pair.indexOf(keys[level]);
    }
    byte[] values = new byte[labels.size()];
    for (int row = 0; row < values.length; row++) {
      values[row] = labels.missing(row) ? MISSING : meaning[labels.code(row)];
      if (values[row] == MISSING && !labels.missing(row)) {
        throw problems.at(
            column,
            row,
            "but a treatment has two values, here '"
                + pair.get(0)
                + "' and '"
                + pair.get(1)
                + "'. Correct it, or mark it as missing.");
      }
    }
    return values;
  }

  /** The control label, then the treated one. */
  private static List<String> pair(
      Labels labels, String first, String second, @Nullable String treated) {
    String found = "'" + first + "'" + (second.isEmpty() ? "" : " and '" + second + "'");
    if (treated != null) {
      String key = key(treated);
      if (!key.equals(first) && !key.equals(second)) {
        throw new InputException(
            "The treated label is given as '"
                + treated
                + "', but column '"
                + labels.name()
                + "' holds "
                + found
                + ". Name the one that marks the intervention.");
      }
      return List.of(key.equals(first) ? second : first, key);
    }
    for (List<String> pair : PAIRS) {
      if ((first.isEmpty() || pair.contains(first))
          && (second.isEmpty() || pair.contains(second))) {
        return pair;
      }
    }
    throw new InputException(
        "Column '"
            + labels.name()
            + "' holds "
            + found
            + ", and it is not clear which marks the"
            + " intervention. Name it with the option 'treated', or code the column as 0 and 1.");
  }

  private static String commonest(String[] keys, int[] uses, String except) {
    int best = -1;
    for (int level = 0; level < keys.length; level++) {
      if (uses[level] > 0
          && !keys[level].equals(except)
          && (best < 0 || uses[level] > uses[best])) {
        best = level;
      }
    }
    return best < 0 ? "" : keys[best];
  }

  private static String key(String label) {
    String key = label.strip().toLowerCase(Locale.ROOT);
    // Some programs write whole numbers as 1.0.
    return key.length() > 2 && key.matches("[0-9]+[.,]0+") ? key.replaceAll("[.,].*", "") : key;
  }
}
