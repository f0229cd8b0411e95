package org.ctwedge.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.PredictedRandomEffects;
import org.ctwedge.internal.likelihood.smoother.RandomEffectTimes;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/** The table of a mixed model's predicted cluster effects. */
final class PredictedClusterEffects {
  private PredictedClusterEffects() {}

  static Table table(FittedModel fit, Trial trial) {
    if (fit.model().approach() == Approach.GEE) {
      throw new InputException("GEE has no random effects. Fit approach 'mixed' to predict them.");
    }
    fit.optimum().successful();
    PredictedRandomEffects part = new PredictedRandomEffects(fit);
    RandomEffectTimes sites = part.sites();
    Rows rows = fit.problem().rows();
    int[] given = fit.clusters();
    int[] cluster = new int[sites.count()];
    int[] period = new int[sites.count()];
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.fill(cluster, sites.first()[i], sites.first()[i + 1], given[i]);
    }
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        period[sites.ofRow()[row]] = rows.period()[s];
      }
    }
    double[] errors = part.siteErrors();
    return Table.from(IntStream.range(0, cluster.length).boxed().toList())
        .text("cluster", k -> trial.clusters().get(cluster[k]))
        .integer("period", k -> period[k])
        .number("time", k -> sites.continuous() ? sites.time()[k] : Double.NaN)
        .integer("trt", k -> sites.treated()[k] ? 1 : 0)
        .number("estimate", k -> part.siteMeans()[k])
        .number("std.error", k -> errors[k])
        .build();
  }
}
