package org.ctwedge.internal.rows.codes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Prose;

/**
 * The levels of a column that the kept rows use, in an order that does not depend on the rows'.
 *
 * @param rank each original code's place among the names, or −1 if unused
 */
public record UsedLevels(int[] rank, List<String> names) {
  /** The column as a factor, whose levels the user has declared to be categories. */
  public static Labels listed(Column column) {
    Labels labels = Labels.from(column);
    if (labels.order() != Labels.Order.NONE) {
      return labels;
    }
    List<String> levels = labels.levels();
    List<String> sorted = new ArrayList<>(levels);
    sorted.sort(UsedLevels::natural);
    Map<String, Integer> place = new HashMap<>();
    sorted.forEach(level -> place.put(level, place.size()));
    int[] moved = levels.stream().mapToInt(level -> place.getOrDefault(level, -1)).toArray();
    int[] codes = new int[labels.size()];
    Arrays.setAll(codes, row -> labels.missing(row) ? -1 : moved[labels.code(row)]);
    return Labels.coded(labels.name(), codes, sorted, Labels.Order.LISTED);
  }

  /** Each sorted row's place among the names. */
  Rows.Covariate gather(Labels labels, int[] order) {
    double[] codes = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      codes[k] = rank[labels.code(order[k])];
    }
    return new Rows.Covariate(labels.name(), codes, names);
  }

  /** The levels that only rows left out have. */
  public List<String> lost(Labels labels) {
    boolean[] named = new boolean[rank.length];
    List<String> lost = new ArrayList<>();
    for (int row = 0; names.size() < rank.length && row < labels.size(); row++) {
      int code = labels.code(row);
      if (code >= 0 && rank[code] < 0 && !named[code]) {
        named[code] = true;
        lost.add(labels.text(row));
      }
    }
    return lost;
  }

  public static UsedLevels of(
      Labels labels, int[] rows, int limit, String advice, List<Note> notes) {
    int[] rank = new int[labels.levels().size()];
    Arrays.fill(rank, -1);
    List<Integer> used = new ArrayList<>();
    for (int row : rows) {
      if (rank[labels.code(row)] < 0) {
        rank[labels.code(row)] = 0;
        used.add(labels.code(row));
      }
    }
    if (used.size() > limit) {
      throw new InputException(
          "Column '"
              + labels.name()
              + "' has "
              + used.size()
              + " different values, and the limit is "
              + limit
              + ". "
              + advice);
    }
    List<String> levels = labels.levels();
    if (labels.order() == Labels.Order.NONE) {
      used.sort((a, b) -> natural(levels.get(a), levels.get(b)));
    } else {
      used.sort(null);
    }
    List<String> names = new ArrayList<>();
    Map<String, String> folded = new HashMap<>();
    List<String> twins = new ArrayList<>();
    for (int code : used) {
      String name = levels.get(code);
      rank[code] = names.size();
      names.add(name);
      String twin = folded.put(name.strip().toLowerCase(Locale.ROOT), name);
      if (twin != null) {
        twins.add("both '" + twin + "' and '" + name + "'");
      }
    }
    if (!twins.isEmpty()) {
      notes.add(
          Note.warn(
              "labels_alike",
              Subject.DATA,
              ("Column '%s' has %s, which differ only in letter case or spaces. They are kept"
                      + " apart; spell them alike if they are one.")
                  .formatted(labels.name(), Prose.list(twins, 3))));
    }
    return new UsedLevels(rank, List.copyOf(names));
  }

  /** Orders "ward 2" before "ward 10". */
  private static int natural(String a, String b) {
    int i = trailingDigits(a);
    int j = trailingDigits(b);
    int stems = a.substring(0, i).compareTo(b.substring(0, j));
    int lengths = Integer.compare(a.length(), b.length());
    return stems != 0 ? stems : lengths != 0 ? lengths : a.compareTo(b);
  }

  private static int trailingDigits(String text) {
    int i = text.length();
    while (i > 0 && Character.isDigit(text.charAt(i - 1))) {
      i--;
    }
    return i;
  }
}
