package org.ctwedge.randomisation;

import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.variance.ContrastVariances;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.table.Crossover;
import org.jspecify.annotations.Nullable;

/**
 * The term under test, as the real allocation estimates it from the rows that can be reassigned.
 */
record ObservedEffect(
    FittedModel fit,
    String term,
    double estimate,
    double stdError,
    HypothesisedEffect hypothesised) {
  static ObservedEffect of(
      Fit fit, @Nullable String name, Vcov vcov, AllocatedSequences sequences) {
    if (fit.trial().crossover() == Crossover.CENSOR) {
      throw new InputException(
          "Under the crossover 'censor', another allocation would leave other follow-up, so sequences cannot be reassigned. Use the crossover 'switch' or 'entry'.");
    }
    String term = FittedModel.of(fit).term(name).name();
    FittedModel real =
        sequences.whole() ? FittedModel.of(fit) : FittedModel.of(sequences.rows(), fit.model());
    WorkingModel working = real.working();
    double stdError = stdError(working, real.term(term), vcov);
    if (Double.isNaN(stdError)) {
      throw new InputException(
          "'"
              + term
              + "' rests on one cluster, so it has no "
              + vcov
              + " standard error to scale the test by. Use vcov 'model'.");
    }
    return new ObservedEffect(
        real,
        term,
        working.estimate(real.term(term).contrast()),
        stdError,
        new HypothesisedEffect(real, sequences.rows(), term));
  }

  static double stdError(WorkingModel working, NamedContrast term, Vcov vcov) {
    Sandwich sandwich = vcov == Vcov.MODEL ? null : new Sandwich(working);
    return new ContrastVariances(working, sandwich, vcov, new double[][] {term.contrast()})
        .stdError(0);
  }
}
