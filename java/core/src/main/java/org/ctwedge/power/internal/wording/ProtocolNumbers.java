package org.ctwedge.power.internal.wording;

import java.util.List;
import org.ctwedge.table.Prose;

/** Numbers as a protocol gives them. */
public final class ProtocolNumbers {
  private static final int DIGITS = 4;

  private ProtocolNumbers() {}

  public static String number(double value) {
    return Prose.significant(value, DIGITS);
  }

  public static String numbers(List<? extends Number> values) {
    return String.join(", ", values.stream().map(value -> number(value.doubleValue())).toList());
  }
}
