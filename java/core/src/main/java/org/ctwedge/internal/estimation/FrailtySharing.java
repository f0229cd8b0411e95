package org.ctwedge.internal.estimation;

import java.util.BitSet;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.InformationScale;
import org.ctwedge.model.Model;

/**
 * Whether participants share their frailties. One that a participant has alone can hardly be told
 * from a falling baseline hazard, and Laplace's approximation favours it. The log hazard ratio is
 * then about a third too large. A binary outcome under the complementary log-log or the probit link
 * has the same fault. Under the logit the false minimum lies at far larger variances.
 */
final class FrailtySharing {
  /**
   * With so many participants at each moment of entry, the frailty of a time to an event is shared
   * at any decay.
   */
  private static final double SHARING = 4;

  /** The events that must be expected in the time over which the correlation falls to 1/e. */
  private static final double EVENTS = 4;

  /** The limit on the decay always allows a CAC of 0.37. */
  private static final double SLOWEST = 1;

  /** With fewer participants at a moment or in a cluster-period, most of them are alone there. */
  private static final double ALONE = 1.5;

  /** The variance from which a cluster-period's frailty distorts the fit. */
  private static final double LARGE = 0.5;

  private FrailtySharing() {}

  /**
   * The fastest decay per period at which a large frailty is believed. Other models have no such
   * limit.
   */
  static double fastestDecay(Rows rows, Model model) {
    if (!applies(rows, model) || !model.correlation().continuous()) {
      return CovarianceSearchSpace.FASTEST_DECAY;
    }
    double events = 0;
    int moments = 0;
    for (int row = 0; row < rows.size(); row++) {
      moments += row == 0 || rows.times()[row] != rows.times()[row - 1] ? 1 : 0;
      events += rows.weight(row) * rows.outcomes()[row];
    }
    double participants = participants(rows);
    events = rows.followUp() == null ? Math.min(events, participants - events) : events;
    return participants >= (rows.followUp() == null ? ALONE : SHARING) * moments
        ? CovarianceSearchSpace.FASTEST_DECAY
        : Math.min(
            CovarianceSearchSpace.FASTEST_DECAY, Math.max(SLOWEST, perCell(rows, events) / EVENTS));
  }

  /** Whether a fit in discrete time has given large frailties to single participants. */
  static boolean individual(Rows rows, Model model, Covariance at) {
    return applies(rows, model)
        && !model.correlation().continuous()
        && at.theta() * (1 - at.r()) > LARGE
        && perCell(rows, participants(rows)) < ALONE;
  }

  private static double perCell(Rows rows, double total) {
    return InformationScale.of(rows, total, 1, 0).perCell();
  }

  private static boolean applies(Rows rows, Model model) {
    return rows.followUp() != null
        || (model.family().binary()
            && model.link().keepsRisksInRange()
            && model.link() != model.family().defaultLink());
  }

  private static double participants(Rows rows) {
    FollowUp followUp = rows.followUp();
    if (followUp == null) {
      return rows.people(0, rows.size());
    }
    BitSet seen = new BitSet();
    double participants = 0;
    for (int row = 0; row < rows.size(); row++) {
      participants += seen.get(followUp.participant()[row]) ? 0 : rows.weight(row);
      seen.set(followUp.participant()[row]);
    }
    return participants;
  }
}
