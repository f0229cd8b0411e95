package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Prose;

/** What the estimands mean, what they cost, and whether they agree, in words. */
final class EstimandNotes {
  private static final int MOST_NAMED = 6;

  private EstimandNotes() {}

  /**
   * The notes that go with the table.
   *
   * @param needed the clusters without which the model could not be fitted
   */
  static List<Note> of(
      Fit fit,
      List<Integer> periods,
      Map<Estimands.Target, Estimates> estimates,
      JointTest agreement,
      List<Integer> needed) {
    List<Note> notes = new ArrayList<>();
    notes.add(fact("estimand_meanings", meanings(fit, periods)));
    Estimate own =
        Objects.requireNonNull(estimates.get(Estimands.Target.PARTICIPANT)).get("difference");
    if (needed.isEmpty()) {
      notes.add(fact("estimand_agreement", agreement(agreement)));
      notes.addAll(cost(fit, own));
    } else {
      List<String> names =
          needed.stream().map(i -> "'" + fit.trial().clusters().get(i) + "'").toList();
      notes.add(
          Note.warn(
              "rests_on_one_cluster",
              Subject.INFERENCE,
              "There are no confidence intervals, since there is no estimate without cluster "
                  + Prose.list(names, MOST_NAMED)
                  + ". If that is because the fit fails, try a simpler working model."));
    }
    List<Integer> thin = periods.stream().filter(j -> hasLoneCluster(fit, j)).toList();
    if (!thin.isEmpty()) {
      notes.add(
          fact(
              "estimand_lone_cluster",
              "In "
                  + named(fit, thin)
                  + ", one condition is seen in a single cluster. The jackknife leaves such a period"
                  + " out with that cluster, which tends to widen the confidence intervals of the two"
                  + " means."));
    }
    if (estimates.values().stream()
        .flatMap(one -> Stream.of(one.get("control"), one.get("treated")))
        .anyMatch(row -> !fit.model().family().admitsMean(row.estimate()))) {
      notes.add(
          Note.warn(
              "estimand_out_of_range",
              Subject.INFERENCE,
              "An estimated "
                  + fit.model().family().meanWord()
                  + " is at or beyond the end of its range, since events are few or the working model fits badly. Rely on the differences, or fit fewer covariates."));
    }
    return notes;
  }

  private static String meanings(Fit fit, List<Integer> periods) {
    boolean exposure =
        fit.model().family().counts() && !fit.trial().rowMeaning().exposure().isEmpty();
    return "The estimands compare the conditions in "
        + named(fit, periods)
        + ", where both were seen. "
        + Stream.of(Estimands.Target.values())
            .map(target -> "'" + target + "': " + target.meaning())
            .collect(Collectors.joining(" "))
        + (exposure ? " Participants count in proportion to their exposure." : "");
  }

  private static String named(Fit fit, List<Integer> periods) {
    return (periods.size() == 1 ? "period " : "periods ")
        + Prose.list(periods.stream().map(fit.trial()::periodName).toList(), MOST_NAMED);
  }

  private static String agreement(JointTest test) {
    if (test.numeratorDf() == 0) {
      return "The sizes of the cluster-periods make the four estimands the same, so there is no test that they agree.";
    }
    double p = test.pValue();
    if (Double.isNaN(p)) {
      return "There are too few clusters to test that the four estimands agree.";
    }
    return "The test that the four differences are equal gives p "
        + (p < 0.001 ? "< 0.001" : "= " + Prose.significant(p, 2))
        + (p < 0.05
            ? ". This suggests that size is associated with the effect, so the choice of estimand matters."
            : ". It has little power with few clusters, so this does not show that they agree.")
        + (test.numeratorDf() < Estimands.Target.values().length - 1
            ? " The pattern of sizes makes some of them equal by design."
            : "");
  }

  private static List<Note> cost(Fit fit, Estimate robust) {
    Estimate modelled;
    try {
      modelled = Inference.of(fit).withLevel(robust.level()).margins(Vcov.CR3).get("difference");
    } catch (NoFiniteEstimate none) {
      return List.of();
    }
    double ratio =
        (robust.confHigh() - robust.confLow()) / (modelled.confHigh() - modelled.confLow());
    if (!Double.isFinite(ratio)) {
      return List.of();
    }
    return List.of(
        fact(
            "estimand_cost",
            "The confidence interval of the participants' difference is "
                + Prose.decimals(ratio, 1)
                + " times as wide as the model's own, which is "
                + Prose.significant(modelled.confLow(), 3)
                + " to "
                + Prose.significant(modelled.confHigh(), 3)
                + ". The estimands compare clusters only with other clusters in the same period."));
  }

  private static boolean hasLoneCluster(Fit fit, int period) {
    Rows rows = Rows.of(fit.trial());
    return Stream.of(false, true)
        .anyMatch(
            treated ->
                IntStream.range(0, rows.clusters())
                        .filter(
                            i ->
                                IntStream.range(rows.clusterSpell()[i], rows.clusterSpell()[i + 1])
                                    .anyMatch(
                                        s ->
                                            rows.period()[s] == period
                                                && rows.treated()[s] == treated))
                        .count()
                    == 1);
  }

  private static Note fact(String code, String text) {
    return Note.info(code, Subject.INFERENCE, text).forReader();
  }
}
