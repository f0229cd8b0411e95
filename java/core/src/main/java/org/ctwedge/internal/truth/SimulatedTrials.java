package org.ctwedge.internal.truth;

import java.util.List;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Handles;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;

/** Trials whose rows the core has made itself. */
public final class SimulatedTrials {
  private SimulatedTrials() {}

  public static Trial trial(Rows rows, List<String> clusters) {
    TrialBuilder builder = Trial.builder();
    Handles.open(builder).set(rows, clusters);
    return builder.build();
  }
}
