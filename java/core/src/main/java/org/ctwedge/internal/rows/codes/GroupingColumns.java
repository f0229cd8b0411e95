package org.ctwedge.internal.rows.codes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;

/** The columns that group rows: nested clusters, the people of a cohort, and subgroups. */
public final class GroupingColumns {
  private static final int NUMERIC_LEVELS = 10;
  private static final int LEVEL_LIMIT = 30;

  private GroupingColumns() {}

  /** One label for each combination, as in "hospital 1, ward 3", written 1/3. */
  public static Labels nested(List<Column> parts) {
    Labels outer = Labels.from(parts.get(0));
    for (Column part : parts.subList(1, parts.size())) {
      Labels inner = Labels.from(part);
      Map<Long, Integer> known = new HashMap<>();
      List<String> levels = new ArrayList<>();
      Set<String> taken = new HashSet<>();
      int[] codes = new int[outer.size()];
      for (int row = 0; row < codes.length; row++) {
        if (outer.missing(row) || inner.missing(row)) {
          codes[row] = -1;
          continue;
        }
        long pair = (long) outer.code(row) * inner.levels().size() + inner.code(row);
        codes[row] = known.computeIfAbsent(pair, key -> levels.size());
        if (codes[row] == levels.size()) {
          String name = outer.text(row) + "/" + inner.text(row);
          // "a/b" with "c" is not "a" with "b/c".
          levels.add(
              taken.add(name) ? name : "'" + outer.text(row) + "'/'" + inner.text(row) + "'");
        }
      }
      outer = Labels.coded(outer.name() + "/" + inner.name(), codes, levels, Labels.Order.NONE);
    }
    return outer;
  }

  /** Numbers the people of each cluster from 0. */
  public static int[] people(Labels person, Rows rows, int[] order) {
    int[] owner = new int[person.levels().size()];
    Arrays.fill(owner, -1);
    int[] number = new int[owner.length];
    int[] codes = new int[order.length];
    for (int i = 0; i < rows.clusters(); i++) {
      int next = 0;
      for (int k = rows.firstRow(i); k < rows.firstRow(i + 1); k++) {
        int code = person.code(order[k]);
        if (owner[code] != i) {
          owner[code] = i;
          number[code] = next++;
        }
        codes[k] = number[code];
      }
    }
    return codes;
  }

  public static Rows.Covariate subgroups(Column column, int[] order, List<Note> notes) {
    Labels labels = levels(column);
    boolean measured = column instanceof Numbers numbers && numbers.valueLabels().isEmpty();
    UsedLevels levels =
        UsedLevels.of(
            labels,
            order,
            measured ? NUMERIC_LEVELS : LEVEL_LIMIT,
            "Subgroups need a few categories: cut it into groups, such as under and over 65.",
            notes);
    if (levels.names().size() < 2) {
      throw new InputException(
          ("Every row used has the subgroup '%s' in column '%s', so there is nothing to "
                  + "compare. Leave out 'by', or widen the filter.")
              .formatted(levels.names().get(0), column.name()));
    }
    if (levels.names().size() < labels.levels().size()) {
      List<String> empty = new ArrayList<>(labels.levels());
      empty.removeAll(levels.names());
      empty.removeIf(level -> level.isEmpty() || level.equals("NaN"));
      if (!empty.isEmpty()) {
        notes.add(
            Note.info(
                    "subgroup_empty",
                    Subject.DATA,
                    "No row used has the subgroup %s in column '%s', so no effect is estimated for it."
                        .formatted(RowErrors.quoted(empty), column.name()))
                .forReader());
      }
    }
    return levels.gather(labels, order);
  }

  public static Rows.Covariate trendStrata(Column column, int[] order, List<Note> notes) {
    Labels labels = levels(column);
    UsedLevels strata =
        UsedLevels.of(
            labels,
            order,
            LEVEL_LIMIT,
            "Give 'trend by' a column of a few batches or strata.",
            notes);
    if (strata.names().size() < 2) {
      throw new InputException(
          "Every row used has the value '%s' in column '%s', so there is only one trend. Leave out 'trend by'."
              .formatted(strata.names().get(0), column.name()));
    }
    return strata.gather(labels, order);
  }

  /** Numbers go in their own order, under their value labels. */
  public static Labels levels(Column column) {
    Labels labels = Labels.from(column);
    if (!(column instanceof Numbers numbers)) {
      return labels;
    }
    double[] value = new double[labels.levels().size()];
    List<Integer> sorted = new ArrayList<>();
    for (int row = 0; row < labels.size(); row++) {
      if (labels.code(row) == sorted.size()) {
        value[sorted.size()] = numbers.get(row) + 0.0;
        sorted.add(sorted.size());
      }
    }
    sorted.sort(Comparator.comparingDouble(code -> value[code]));
    int[] place = new int[value.length];
    List<String> names = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (int code : sorted) {
      String text = labels.levels().get(code);
      String name = numbers.valueLabels().getOrDefault(value[code], text);
      place[code] = names.size();
      names.add(taken.add(name) ? name : name + " (" + text + ")");
    }
    int[] codes = new int[labels.size()];
    Arrays.setAll(codes, row -> labels.missing(row) ? -1 : place[labels.code(row)]);
    return Labels.coded(column.name(), codes, names, Labels.Order.LISTED);
  }
}
