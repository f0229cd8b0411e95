package org.ctwedge.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.jspecify.annotations.Nullable;

/** A column of text, held as codes into its distinct levels. The code −1 is missing. */
public final class Labels implements Column {
  /** What the order of the levels means. */
  public enum Order {
    /** Nothing: plain text. */
    NONE,
    /** The first level is the reference, as in an R factor. */
    LISTED,
    /** The levels follow one another, as in an ordered factor. */
    ORDERED
  }

  private final String name;
  private final int[] codes;
  private final List<String> levels;
  private final Order order;

  private Labels(String name, int[] codes, List<String> levels, Order order) {
    this.name = name;
    this.codes = codes;
    this.levels = List.copyOf(levels);
    this.order = order;
  }

  /** Plain text, in which null is missing. */
  public static Labels of(String name, @Nullable String... values) {
    Map<String, Integer> known = new HashMap<>();
    List<String> levels = new ArrayList<>();
    int[] codes = new int[values.length];
    for (int i = 0; i < codes.length; i++) {
      String value = values[i];
      if (value == null) {
        codes[i] = -1;
        continue;
      }
      Integer code = known.get(value);
      if (code == null) {
        code = levels.size();
        known.put(value, code);
        levels.add(value);
      }
      codes[i] = code;
    }
    return new Labels(name, codes, levels, Order.NONE);
  }

  /** Codes from 0 into distinct levels. */
  public static Labels coded(String name, int[] codes, List<String> levels, Order order) {
    for (int code : codes) {
      if (code < -1 || code >= levels.size()) {
        throw new InputException(
            "Column '"
                + name
                + "' has the code "
                + code
                + ". Use -1 for missing, or 0 to "
                + (levels.size() - 1)
                + ".");
      }
    }
    return new Labels(name, codes.clone(), levels, order);
  }

  /** Any column as categories. */
  public static Labels from(Column column) {
    if (column instanceof Labels labels) {
      return labels;
    }
    Labels direct = column instanceof Numbers numbers ? ofSmall(numbers) : null;
    if (direct != null) {
      return direct;
    }
    int[] codes = new int[column.size()];
    Map<Object, Integer> known = new HashMap<>();
    List<String> levels = new ArrayList<>();
    for (int i = 0; i < codes.length; i++) {
      if (column.missing(i)) {
        codes[i] = -1;
      } else if (i > 0 && column instanceof Numbers n && n.get(i) == n.get(i - 1)) {
        codes[i] = codes[i - 1];
      } else {
        // Adding 0.0 makes −0 and 0 one level.
        Object key = column instanceof Numbers n ? Double.valueOf(n.get(i) + 0.0) : column.text(i);
        Integer code = known.get(key);
        if (code == null) {
          code = levels.size();
          known.put(key, code);
          levels.add(column.text(i));
        }
        codes[i] = code;
      }
    }
    return new Labels(column.name(), codes, levels, Order.NONE);
  }

  /** Codes are mostly small whole numbers, which index a table directly. Null if these are not. */
  private static @Nullable Labels ofSmall(Numbers column) {
    int[] codes = new int[column.size()];
    int[] known = new int[Math.min(codes.length + 1, 64)];
    List<String> levels = new ArrayList<>();
    for (int row = 0; row < codes.length; row++) {
      double value = column.get(row);
      int whole = (int) value;
      if (whole != value || whole < 0 || whole > codes.length) {
        if (!Double.isNaN(value)) {
          return null;
        }
        codes[row] = -1;
        continue;
      }
      if (whole >= known.length) {
        known = Arrays.copyOf(known, 2 * whole);
      }
      if (known[whole] == 0) {
        levels.add(Integer.toString(whole));
        known[whole] = levels.size();
      }
      codes[row] = known[whole] - 1;
    }
    return new Labels(column.name(), codes, levels, Order.NONE);
  }

  public int code(int row) {
    return codes[row];
  }

  public List<String> levels() {
    return levels;
  }

  public Order order() {
    return order;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int size() {
    return codes.length;
  }

  @Override
  public boolean missing(int row) {
    return codes[row] < 0;
  }

  @Override
  public String text(int row) {
    return missing(row) ? "NA" : levels.get(codes[row]);
  }
}
