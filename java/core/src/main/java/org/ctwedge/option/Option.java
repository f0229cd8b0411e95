package org.ctwedge.option;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The description of an option, for scenario files, R, the command line and the app.
 *
 * @param name as R and scenario files spell it
 * @param values those to offer; empty for a number, a flag or free text
 * @param usual the default, as a user would write it; null if there is none, or if it depends on
 *     other options, which the help then explains
 * @param help whole sentences, which list neither the values nor the default
 */
public record Option(String name, List<Value> values, @Nullable String usual, String help) {
  /** A value as it is typed, and in words for a menu. */
  public record Value(String name, String words) {}

  public Option {
    values = List.copyOf(values);
  }

  /** An option without a list of values. */
  public static Option of(String name, @Nullable String usual, String help) {
    return new Option(name, List.of(), usual, help);
  }

  /** An option whose values are spelled by their {@code toString}. */
  public static <T> Option of(
      String name, T[] values, Function<T, String> words, @Nullable T usual, String help) {
    List<Value> described = new ArrayList<>();
    for (T value : values) {
      described.add(new Value(value.toString(), words.apply(value)));
    }
    return new Option(name, described, usual == null ? null : usual.toString(), help);
  }

  /** The same option with further values. */
  public Option and(Value... more) {
    List<Value> all = new ArrayList<>(values);
    all.addAll(Arrays.asList(more));
    return new Option(name, all, usual, help);
  }

  /** The same option with another default. */
  public Option withUsual(@Nullable String value) {
    return new Option(name, values, value, help);
  }

  /** The name on the command line. */
  public String flag() {
    return "--" + name.replace('_', '-');
  }

  /** The help, with the values and the default. */
  public String describe() {
    List<String> names = new ArrayList<>();
    for (Value value : values) {
      names.add(value.name());
    }
    return help
        + (names.isEmpty() ? "" : " Values: " + String.join(", ", names) + ".")
        + (usual == null ? "" : " Default: " + usual + ".");
  }
}
