package org.ctwedge.search.internal.exact;

/** The values that a parameter may turn out to have. */
public record ParameterRange(double low, double high) {
  static ParameterRange only(double value) {
    return new ParameterRange(value, value);
  }

  boolean wide() {
    return high > low;
  }

  boolean holds(double value) {
    return value >= low && value <= high;
  }

  public double at(double share) {
    return share >= 1 ? high : low + share * (high - low);
  }
}
