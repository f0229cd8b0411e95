package org.ctwedge.search;

/** The values that a parameter may turn out to have. */
record Range(double low, double high) {
  static Range only(double value) {
    return new Range(value, value);
  }

  boolean wide() {
    return high > low;
  }

  boolean holds(double value) {
    return value >= low && value <= high;
  }

  double at(double share) {
    return share >= 1 ? high : low + share * (high - low);
  }
}
