package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** A column without a role, and what its name suggests. */
record UnusedColumn(ColumnNameHint hint, Column column) {
  static List<UnusedColumn> of(TrialColumns given) {
    List<UnusedColumn> found = new ArrayList<>();
    for (Column column : given.unused) {
      if (given.columns().stream().noneMatch(used -> used.name().equals(column.name()))) {
        found.add(new UnusedColumn(ColumnNameHint.of(column.name(), column.size()), column));
      }
    }
    return found;
  }

  /** The name of the first column with a hint, if any has it. */
  static @Nullable String nameOf(List<UnusedColumn> unused, ColumnNameHint hint) {
    return unused.stream()
        .filter(column -> column.hint == hint)
        .map(UnusedColumn::name)
        .findFirst()
        .orElse(null);
  }

  String name() {
    return column.name();
  }

  /** A code from 0 to the number of rows for each distinct value, and −1 where missing. */
  int[] codes() {
    int[] codes = new int[column.size()];
    // Ids are mostly small whole numbers, which need no table of labels.
    boolean small = column instanceof Numbers;
    for (int row = 0; small && row < codes.length; row++) {
      double value = ((Numbers) column).get(row);
      codes[row] = Double.isNaN(value) ? -1 : (int) value;
      small = Double.isNaN(value) || (codes[row] == value && value >= 0 && value <= codes.length);
    }
    if (!small) {
      Labels labels = Labels.from(column);
      int[] place = new int[labels.levels().size()];
      int next = 0;
      for (int row = 0; row < codes.length; row++) {
        int code = labels.code(row);
        if (code >= 0 && place[code] == 0) {
          place[code] = ++next;
        }
        codes[row] = code < 0 ? -1 : place[code];
      }
    }
    return codes;
  }
}
