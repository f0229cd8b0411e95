package org.ctwedge.simulation;

import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.truth.Truth;

/** What a scenario implies for the outcomes. */
public final class TrueValues extends Handle<Truth> {
  TrueValues(Truth truth) {
    super(truth);
  }

  /**
   * The mean, risk or expected count in a cluster-period, over its people and the random effects.
   * Clusters count from 0, and periods from 1.
   */
  public double mean(int cluster, int period) {
    return Truth.of(this).cellMean(cluster, period);
  }

  /** The ICC of the outcome itself, under control at the baseline. */
  public double icc() {
    return Truth.of(this).scatter().icc(false);
  }

  /** The CAC of the outcome itself, likewise. */
  public double cac() {
    return Truth.of(this).scatter().cac(false);
  }

  /** The IAC of the outcome itself, likewise; 0 unless the trial follows a cohort. */
  public double iac() {
    return Truth.of(this).scatter().iac();
  }
}
