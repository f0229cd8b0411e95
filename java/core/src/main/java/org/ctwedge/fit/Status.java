package org.ctwedge.fit;

import java.util.Locale;

/** How the search for the covariance ended. */
public enum Status {
  /** At an optimum inside the range. */
  CONVERGED,
  /** At an optimum on the edge of the range, such as a variance of 0. The fit is valid. */
  BOUNDARY,
  /** Not at an optimum. The fit gives no inference. */
  FAILED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
