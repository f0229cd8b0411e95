package org.ctwedge.inference;

import java.util.Arrays;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;

/**
 * The working model behind the participants' means: a fit's own columns, with a random intercept
 * for each cluster. Its predictions, each with the cluster's own intercept, add up to the observed
 * totals under each condition, whatever the sizes of the clusters. Its effect comes from
 * comparisons within clusters, which weigh every participant alike; a decaying structure would
 * weigh large clusters less.
 *
 * <p>Where no cluster is seen under both conditions there are no such comparisons, and the model
 * has no intercepts. Nor has it with sampling weights, which go only with independence.
 */
final class ExchangeableRefit {
  private ExchangeableRefit() {}

  static FittedModel of(FittedModel fit) {
    Model model = fit.model();
    // Only the mean matters here, so a family's extra variance is left to the refits.
    Family family =
        model.family().binary()
            ? Family.BINOMIAL
            : model.family().counts() ? Family.POISSON : model.family();
    Link link = model.link().keepsRisksInRange() ? model.link() : family.defaultLink();
    // REML solves the score equations at the joint mode, and so matches the totals exactly.
    Model working =
        Model.of(
                switches(fit.rows()) && fit.rows().samplingWeights() == null
                    ? Correlation.EXCH
                    : Correlation.INDEPENDENCE)
            .withFamily(family, link, Approach.MIXED)
            .with(family.ordered() ? Method.ML : Method.REML)
            .withEffect(model.effectName())
            .with(model.trend())
            .withSharedTrend(model.sharedTrend());
    FittedModel refit = FittedModel.of(fit.rows().withPerson(null), working);
    refit.optimum().successful();
    return refit;
  }

  private static boolean switches(Rows rows) {
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i] + 1; s < rows.clusterSpell()[i + 1]; s++) {
        if (rows.treated()[s] != rows.treated()[s - 1]) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * A few large clusters can hold most participants. So by default a mean's degrees of freedom are
   * at most 1 below Kish's effective number of clusters, (Σn)²/Σn².
   */
  static double degreesOfFreedom(FittedModel refit, MeanContrast row, Df df) {
    Rows rows = refit.rows();
    double usual = df.forClusters(rows.clusters());
    if (df.rule() != Df.Rule.DEFAULT) {
      return usual;
    }
    double[][] sizes = new double[3][rows.clusters()];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int each = rows.firstRow(i); each < rows.firstRow(i + 1); each++) {
        sizes[2][i] += Standardisation.denominator(refit, each);
      }
      sizes[rows.treated()[rows.clusterSpell()[i]] ? 1 : 0][i] = sizes[2][i];
    }
    boolean mean = row == MeanContrast.CONTROL || row == MeanContrast.TREATED;
    double effective;
    if (switches(rows)) {
      effective = mean ? effective(sizes[2]) - 1 : usual;
    } else {
      effective =
          mean
              ? effective(sizes[row == MeanContrast.TREATED ? 1 : 0]) - 1
              : effective(sizes[0]) + effective(sizes[1]) - 2;
    }
    return Math.max(1, Math.min(usual, effective));
  }

  private static double effective(double[] sizes) {
    double sum = Arrays.stream(sizes).sum();
    return sum * sum / Arrays.stream(sizes).map(size -> size * size).sum();
  }
}
