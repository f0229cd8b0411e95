package org.ctwedge.results;

import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.JointTest;
import org.ctwedge.inference.MarginOptions;
import org.ctwedge.inference.Population;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Effect;

/** Takes the rows of a results table from one fit: its overall effect, or one for each subgroup. */
final class OutcomeEstimator {
  private final OutcomeAnalysis analysis;
  private final ReportedTest test;
  private final Fit fit;
  private final Vcov vcov;
  private final EffectScale scale;
  private final Inference inference;
  private final List<Note> notes;

  OutcomeEstimator(OutcomeAnalysis analysis, Fit fit, List<Note> notes) {
    this.analysis = analysis;
    this.fit = fit;
    this.notes = notes;
    test = analysis.test();
    vcov = test.vcovFor(fit);
    scale = EffectScale.of(fit, EffectScale.hasRatio(fit));
    inference = Inference.of(fit).withDf(test.df()).withLevel(test.level());
  }

  List<OutcomeResult> rows() {
    List<String> levels = fit.trial().subgroups();
    if (!Double.isNaN(test.at()) && !fit.trial().hasFollowUp()) {
      throw new InputException(
          "'at' is a time of follow-up, and the outcome is not a time to an event. Give it only for those that are.");
    }
    if (analysis.main() && !levels.isEmpty()) {
      throw new InputException(
          "The fit has an effect for each subgroup, and no overall effect. Give a fit without 'by'.");
    }
    Estimates effects = inference.withHypothesis(test.hypothesis(scale)).effects(vcov);
    notes.addAll(effects.notes());
    if (levels.isEmpty()) {
      notes.addAll(scale.verdicts(effects));
      return List.of(overall(effects.get(fit.mainTerm())));
    }
    String term = fit.model().effect() == Effect.CONSTANT ? "effect:" : "average:";
    double interaction = interaction();
    return IntStream.range(0, levels.size())
        .mapToObj(
            g -> {
              Estimate effect = effects.get(term + levels.get(g));
              return row(effect, effect, ShownEstimate.NONE, ShownEstimate.NONE, g, interaction);
            })
        .toList();
  }

  private double interaction() {
    try {
      JointTest joint = inference.interaction(vcov);
      notes.addAll(joint.notes());
      return joint.pValue();
    } catch (NoFiniteEstimate infinite) {
      notes.add(
          Note.warn(
              "no_interaction_test", Subject.INFERENCE, String.valueOf(infinite.getMessage())));
      return Double.NaN;
    }
  }

  /**
   * The model's effect is the relative or the absolute one, and standardisation gives the other.
   */
  private OutcomeResult overall(Estimate effect) {
    if (fit.model().family().continuous() || fit.model().family().ordered()) {
      if (test.nullDifference() != null || test.population() != Population.CLUSTERS) {
        throw new InputException(
            "A continuous or ordinal outcome's row has only the model's own effect. Give its margin as 'null', and leave out 'null_difference' and 'population'.");
      }
      return row(effect, effect, ShownEstimate.NONE, ShownEstimate.NONE, -1, Double.NaN);
    }
    List<Estimate> margins = margins();
    Estimate tested =
        test.nullDifference() == null
            ? effect
            : new Estimates(margins, List.of()).get("difference");
    return row(
        effect,
        tested,
        standardised(margins, "ratio"),
        standardised(margins, "difference"),
        -1,
        Double.NaN);
  }

  private List<Estimate> margins() {
    if (fit.trial().hasFollowUp() && Double.isNaN(test.at())) {
      if (test.nullDifference() != null || test.population() != Population.CLUSTERS) {
        throw new InputException(
            "The risks of a time to an event are those by some time. Give it as 'at'.");
      }
      notes.add(
          Note.info(
              "no_absolute_effect",
              Subject.INFERENCE,
              "For the absolute effect on a time to an event, give the time to compare risks by as 'at'."));
      return List.of();
    }
    MarginOptions options = MarginOptions.DEFAULT.with(test.population()).at(test.at());
    if (test.nullDifference() != null) {
      options = options.testing(test.nullDifference(), null, test.alternative());
    }
    try {
      Estimates margins =
          test.population() == Population.CLUSTERS
              ? inference.margins(options, vcov)
              : inference.margins(options);
      notes.addAll(margins.notes());
      return margins.rows();
    } catch (InputException refused) {
      if (test.nullDifference() != null || !Double.isNaN(test.at())) {
        throw refused;
      }
      notes.add(
          Note.info(
              "no_absolute_effect",
              Subject.INFERENCE,
              "There is no absolute effect. " + refused.getMessage()));
      return List.of();
    }
  }

  private ShownEstimate standardised(List<Estimate> margins, String term) {
    return margins.stream()
        .filter(row -> row.term().equals(term))
        .findFirst()
        .map(row -> ShownEstimate.of(MarginOptions.measure(fit, term), row, value -> value))
        .orElse(ShownEstimate.NONE);
  }

  private OutcomeResult row(
      Estimate effect,
      Estimate tested,
      ShownEstimate ratio,
      ShownEstimate difference,
      int subgroup,
      double interaction) {
    ShownEstimate own = ShownEstimate.of(scale.measure(), effect, scale::shown);
    boolean absolute =
        !scale.ratio() && fit.model().link().additive() && test.nullDifference() == null;
    Estimate inLogs = scale.inNaturalLogs(new Estimates(List.of(effect), List.of())).rows().get(0);
    return new OutcomeResult(
        analysis,
        fit,
        inLogs,
        tested,
        own,
        scale.ratio() ? own : ratio,
        absolute ? own : difference,
        ConditionSummary.of(fit, scale, false, subgroup),
        ConditionSummary.of(fit, scale, true, subgroup),
        interaction,
        Double.isNaN(effect.estimate()) ? "The effect has no finite estimate." : null);
  }
}
