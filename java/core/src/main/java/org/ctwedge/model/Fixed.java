package org.ctwedge.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;

/**
 * Correlations that are given and not estimated, by the names of their rows in the table of ICCs.
 * Those not named are still estimated.
 */
public record Fixed(Map<String, Double> values) {
  /** The correlations that can be held. The last is the ICC of a mixed model on its link scale. */
  public static final List<String> NAMES = List.of("icc", "cac", "icc_treated", "iac", "icc_link");

  /** Everything is estimated. */
  public static final Fixed NONE = new Fixed(Map.of());

  public Fixed {
    values = Collections.unmodifiableMap(new TreeMap<>(values));
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      String name = entry.getKey();
      double value = entry.getValue();
      if (!NAMES.contains(name)) {
        throw new InputException(
            "'fixed' cannot hold '" + name + "'. Use: " + String.join(", ", NAMES) + ".");
      }
      if (!(value >= 0 && (value < 1 || (value == 1 && name.equals("cac"))))) {
        throw new InputException(
            "'fixed' has "
                + name
                + " = "
                + Numbers.text(value)
                + ". Give a number from 0 "
                + (name.equals("cac") ? "to 1." : "up to, but not including, 1."));
      }
    }
    if (values.containsKey("icc") && values.containsKey("icc_link")) {
      throw new InputException(
          "'fixed' has both icc and icc_link, and each implies the other. Keep one.");
    }
  }

  public static Fixed of(double icc, double cac) {
    return new Fixed(Map.of("icc", icc, "cac", cac));
  }

  public boolean any() {
    return !values.isEmpty();
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** NaN if it is estimated. */
  public double get(String name) {
    return values.getOrDefault(name, Double.NaN);
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + Numbers.text(entry.getValue()))
        .collect(Collectors.joining(","));
  }
}
