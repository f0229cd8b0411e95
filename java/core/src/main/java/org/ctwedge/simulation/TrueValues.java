package org.ctwedge.simulation;

import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.truth.DataGeneratingModel;

/** What a scenario implies for the outcomes. */
public final class TrueValues extends Handle<DataGeneratingModel> {
  TrueValues(DataGeneratingModel truth) {
    super(truth);
  }

  /**
   * The mean, risk or expected count in a cluster-period, over its people and the random effects.
   * Clusters count from 0, and periods from 1.
   */
  public double mean(int cluster, int period) {
    return DataGeneratingModel.of(this).cellMean(cluster, period);
  }

  /** The ICC of the outcome itself, under control at the baseline. */
  public double icc() {
    return DataGeneratingModel.of(this).scatter().icc(false);
  }

  /** The CAC of the outcome itself, likewise. */
  public double cac() {
    return DataGeneratingModel.of(this).scatter().cac(false);
  }

  /** The IAC of the outcome itself, likewise; 0 unless the trial follows a cohort. */
  public double iac() {
    return DataGeneratingModel.of(this).scatter().iac();
  }
}
