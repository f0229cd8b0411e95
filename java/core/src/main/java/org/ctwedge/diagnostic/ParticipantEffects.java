package org.ctwedge.diagnostic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.PredictedRandomEffects;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.model.Approach;
import org.ctwedge.table.Table;

/** The predicted random intercept of each participant in a cohort, on the link scale. */
public final class ParticipantEffects {
  private record Row(String cluster, String person, double estimate) {}

  private ParticipantEffects() {}

  /**
   * The columns are cluster, person and estimate.
   *
   * @throws InputException under GEE, or if the trial is not a cohort
   */
  public static Table of(Fit fit) {
    FittedModel estimated = FittedModel.of(fit);
    Rows rows = estimated.rows();
    int[] person = rows.person();
    if (person == null || fit.model().approach() != Approach.MIXED) {
      throw new InputException(
          "Only a cohort's mixed model has an effect for each participant. Name the 'person' column, and use approach 'mixed'.");
    }
    estimated.optimum().successful();
    Map<List<Integer>, Double> effects =
        new HashMap<>(new PredictedRandomEffects(estimated).people());
    int[] clusters = estimated.clusters();
    List<Row> table = new ArrayList<>();
    for (int i = 0; i < clusters.length; i++) {
      for (int row = rows.firstRow(clusters[i]); row < rows.firstRow(clusters[i] + 1); row++) {
        Double effect = effects.remove(List.of(i, person[row]));
        if (effect != null) {
          String name = SortedTrial.of(fit.trial()).personName(row);
          table.add(new Row(fit.trial().clusters().get(clusters[i]), name, effect));
        }
      }
    }
    return Table.from(table)
        .text("cluster", Row::cluster)
        .text("person", Row::person)
        .number("estimate", Row::estimate)
        .build();
  }
}
