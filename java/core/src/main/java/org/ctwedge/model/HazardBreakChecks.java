package org.ctwedge.model;

import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;

/** Checks the times at which a piecewise constant hazard may change. */
final class HazardBreakChecks {
  private HazardBreakChecks() {}

  /** Whether a model has such a hazard. */
  static boolean apply(Family family, Approach approach) {
    return family.timeToEvent() && approach == Approach.MIXED;
  }

  /** Without the ends 0 and infinity, so that equal hazards have equal lists; 0 if none is left. */
  static List<Double> checked(List<Double> breaks, Family family, Approach approach) {
    if (breaks.isEmpty()) {
      return List.of();
    }
    if (!apply(family, approach)) {
      throw new InputException(
          family.timeToEvent()
              ? "A Cox model leaves the baseline hazard free, so it has no 'breaks'. Leave them out, or use approach 'mixed'."
              : "'breaks' divide the follow-up of a time to an event, and the family is "
                  + family
                  + ". Leave them out.");
    }
    for (int k = 0; k < breaks.size(); k++) {
      if (!(k == 0 ? breaks.get(k) >= 0 : breaks.get(k) > breaks.get(k - 1))) {
        throw new InputException(
            "'breaks' has "
                + Numbers.text(breaks.get(k))
                + " in place "
                + (k + 1)
                + ". Give times of follow-up from 0, in rising order.");
      }
    }
    List<Double> inner = breaks.stream().filter(time -> time > 0 && Double.isFinite(time)).toList();
    return inner.isEmpty() ? List.of(0.0) : inner;
  }
}
