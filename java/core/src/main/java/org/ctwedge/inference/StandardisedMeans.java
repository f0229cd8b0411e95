package org.ctwedge.inference;

import java.util.List;
import org.ctwedge.Note;

/** A fit's standardised means, and what their standard errors need. */
interface StandardisedMeans {
  List<MeanPair> pairs();

  /**
   * The same from a refit without one cluster, standardised over the other clusters' rows.
   *
   * @throws org.ctwedge.InputException if those give no estimate
   */
  List<MeanPair> without(int cluster);

  /** Whether an estimator's standard errors come from refits, and not by the delta method. */
  boolean byRefits(Vcov vcov);

  /**
   * For standard errors that come from refits, unless the degrees of freedom are Satterthwaite's.
   */
  double degreesOfFreedom(MeanContrast row, Df df);

  /** Whether the pairs have gradients, and so every estimator and rule for degrees of freedom. */
  boolean hasGradients();

  /** The periods that count. */
  List<Integer> periods();

  List<Note> notes();
}
