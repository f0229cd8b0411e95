package org.ctwedge.io.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Named values, read with their types checked. A value is a number, text, true or false, a list, or
 * more fields; NaN stands for a missing one within a list. One value may stand for a list of one.
 */
public final class Fields {
  /** Beyond this a double no longer holds every whole number. */
  private static final double LARGEST_WHOLE = 0x1p53;

  private final Map<String, Object> values;

  public Fields(Map<String, ?> values) {
    this.values = new LinkedHashMap<>(values);
  }

  public static Fields empty() {
    return new Fields(Map.of());
  }

  /** These fields with one more, or without one if the value is null. */
  public Fields with(String key, @Nullable Object value) {
    Fields copy = new Fields(values);
    if (value == null) {
      copy.values.remove(key);
    } else {
      copy.values.put(key, value);
    }
    return copy;
  }

  /** These fields, overridden by others. */
  public Fields with(Fields others) {
    Fields copy = new Fields(values);
    copy.values.putAll(others.values);
    return copy;
  }

  /** Refuses any other key, so that a misspelt one is never ignored. */
  public Fields only(String owner, List<String> keys) {
    for (String key : values.keySet()) {
      if (!keys.contains(key)) {
        throw new InputException(
            "Unknown key '" + key + "' in " + owner + ". Use: " + String.join(", ", keys) + ".");
      }
    }
    return this;
  }

  public Map<String, Object> toMap() {
    return new LinkedHashMap<>(values);
  }

  public boolean has(String key) {
    return values.containsKey(key);
  }

  public Object get(String key) {
    Object value = values.get(key);
    if (value == null) {
      throw new InputException("'" + key + "' is missing. Give it a value.");
    }
    return value;
  }

  public List<?> list(String key) {
    return get(key) instanceof List<?> list ? list : List.of(get(key));
  }

  public double number(String key) {
    return number(key, one(key));
  }

  public double number(String key, double otherwise) {
    return has(key) ? number(key) : otherwise;
  }

  private static double number(String key, Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    throw wrong(key, value, "a number");
  }

  public long whole(String key, long otherwise) {
    return has(key) ? whole(key, number(key), LARGEST_WHOLE) : otherwise;
  }

  private static long whole(String key, double value, double largest) {
    if (value != Math.rint(value) || Math.abs(value) > largest) {
      throw wrong(key, value, "a whole number, of at most " + Numbers.text(largest));
    }
    return (long) value;
  }

  public int integer(String key) {
    return (int) whole(key, number(key), Integer.MAX_VALUE);
  }

  public int integer(String key, int otherwise) {
    return has(key) ? integer(key) : otherwise;
  }

  public double[] numbers(String key) {
    return list(key).stream().mapToDouble(value -> number(key, value)).toArray();
  }

  public int[] integers(String key) {
    return integers(key, numbers(key));
  }

  static int[] integers(String key, double[] numbers) {
    return Arrays.stream(numbers)
        .mapToInt(value -> (int) whole(key, value, Integer.MAX_VALUE))
        .toArray();
  }

  public boolean isMatrix(String key) {
    return get(key) instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof List;
  }

  /** A list of lists of numbers. */
  public double[][] matrix(String key) {
    return list(key).stream()
        .map(row -> empty().with(key, row).numbers(key))
        .toArray(double[][]::new);
  }

  public String text(String key) {
    if (one(key) instanceof String text) {
      return text;
    }
    throw wrong(key, get(key), "text");
  }

  public @Nullable String textOrNull(String key) {
    return has(key) ? text(key) : null;
  }

  /** One of an option's names, read by the option's own parser. */
  public <T> T choice(String key, Function<String, T> parser, T otherwise) {
    return has(key) ? parser.apply(text(key)) : otherwise;
  }

  public <T> List<T> choices(String key, Function<String, T> parser, List<T> otherwise) {
    if (!has(key)) {
      return otherwise;
    }
    List<T> choices = new ArrayList<>();
    for (Object value : list(key)) {
      choices.add(parser.apply(empty().with(key, value).text(key)));
    }
    return choices;
  }

  public boolean flag(String key) {
    if (!has(key)) {
      return false;
    }
    if (one(key) instanceof Boolean flag) {
      return flag;
    }
    throw wrong(key, get(key), "true or false");
  }

  public Fields fields(String key) {
    if (one(key) instanceof Fields fields) {
      return fields;
    }
    throw wrong(key, get(key), "named values");
  }

  public List<Fields> each(String key) {
    return list(key).stream().map(value -> empty().with(key, value).fields(key)).toList();
  }

  private Object one(String key) {
    List<?> list = list(key);
    if (list.size() != 1) {
      throw new InputException("'" + key + "' has " + list.size() + " values. Give one.");
    }
    return list.get(0);
  }

  private static InputException wrong(String key, Object value, String wanted) {
    String found =
        value instanceof Number number
            ? Numbers.text(number.doubleValue())
            : value instanceof String || value instanceof Boolean ? "'" + value + "'" : "a list";
    return new InputException("'" + key + "' is " + found + ". Give " + wanted + ".");
  }
}
