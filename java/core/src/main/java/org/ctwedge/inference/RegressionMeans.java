package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.SortedTrial;

/**
 * The standardised mean, risk or rate, or each category's probability.
 *
 * <p>The average cluster's are the fit's own predictions, averaged over its random effects. The
 * participants' come from an {@link ExchangeableRefit}, in which each cluster keeps its own level.
 */
final class RegressionMeans implements StandardisedMeans {
  private final Fit fit;
  private final boolean participants;
  private final FittedModel source;
  private final Standardisation whole;

  RegressionMeans(Fit fit, Population population) {
    this.fit = fit;
    participants = population == Population.PARTICIPANTS;
    source = participants ? ExchangeableRefit.of(FittedModel.of(fit)) : FittedModel.of(fit);
    whole = standardise(source);
  }

  private Standardisation standardise(FittedModel from) {
    return participants ? Standardisation.conditional(from) : Standardisation.marginal(from);
  }

  @Override
  public List<MeanPair> pairs() {
    return pairs(source, whole);
  }

  @Override
  public List<MeanPair> without(int cluster) {
    FittedModel refit = source.without(cluster);
    refit.optimum().successful();
    return pairs(refit, standardise(refit));
  }

  private List<MeanPair> pairs(FittedModel from, Standardisation model) {
    Estimate.Kind kind = Estimate.Kind.ofMean(fit.model().family());
    if (!fit.model().family().ordered()) {
      return List.of(new MeanPair(kind, model.mean(false), model.mean(true)));
    }
    MeanPair.Mean[] control = probabilities(from, model, false);
    MeanPair.Mean[] treated = probabilities(from, model, true);
    MeanPair.Mean never = new MeanPair.Mean(0);
    List<MeanPair> pairs = new ArrayList<>();
    for (double category : source.family().categories()) {
      // A refit may have lost a rare category.
      int k = Arrays.binarySearch(from.family().categories(), category);
      String name = SortedTrial.of(fit.trial()).origin().outcome().categoryName(category);
      pairs.add(
          new MeanPair(
              "", ":" + name, kind, k < 0 ? never : control[k], k < 0 ? never : treated[k]));
    }
    return pairs;
  }

  private static MeanPair.Mean[] probabilities(
      FittedModel from, Standardisation model, boolean treated) {
    int last = from.family().cutPoints().length;
    MeanPair.Mean[] each = new MeanPair.Mean[last + 1];
    each[last] = model.above(treated, last - 1);
    MeanPair.Mean above = each[last];
    for (int k = last - 1; k >= 0; k--) {
      MeanPair.Mean atLeast =
          k == 0
              ? new MeanPair.Mean(1, new double[above.gradient().length])
              : model.above(treated, k - 1);
      each[k] = atLeast.minus(above);
      above = atLeast;
    }
    return each;
  }

  /** A cluster's own fixed effect has no CR3, but leaves with its cluster in a refit. */
  @Override
  public boolean byRefits(Vcov vcov) {
    return participants || vcov == Vcov.JACKKNIFE || (vcov == Vcov.CR3 && source.absorbsClusters());
  }

  @Override
  public double degreesOfFreedom(MeanContrast row, Df df) {
    return participants
        ? ExchangeableRefit.degreesOfFreedom(source, row, df)
        : df.forClusters(source.rows().clusters());
  }

  @Override
  public boolean hasGradients() {
    return !participants && !source.absorbsClusters();
  }

  @Override
  public List<Integer> periods() {
    return whole.periods();
  }

  @Override
  public List<Note> notes() {
    return !participants && fit.model().correlation().clustered()
        ? MarginChecks.of(source)
        : List.of();
  }
}
