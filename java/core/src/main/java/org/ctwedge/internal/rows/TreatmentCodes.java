package org.ctwedge.internal.rows;

import java.util.Map;

/**
 * How a treatment column was read.
 *
 * @param treated the values taken as the intervention, in words
 * @param meanings 1 or 0 for each value and each value label
 * @param confirmed whether the user named the treated values, and the other reads as a control
 */
public record TreatmentCodes(
    String column, String treated, Map<String, Integer> meanings, boolean confirmed) {
  static final TreatmentCodes PLAIN = new TreatmentCodes("trt", "1", Map.of("0", 0, "1", 1), true);

  /** As in "trt = 1". */
  public String describe() {
    return column + " = " + treated;
  }
}
