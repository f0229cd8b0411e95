package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.model.Method;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;

/**
 * Likelihood ratio tests along a chain of nested models, each against the one before it.
 *
 * @param fits from the fewest parameters to the most, refitted by ML where that was needed
 */
public record LikelihoodRatio(List<Fit> fits, List<Note> notes) {
  public LikelihoodRatio {
    fits = List.copyOf(fits);
    notes = List.copyOf(notes);
  }

  /**
   * Compares fits of the same participants, in any order.
   *
   * @throws InputException if they are not nested
   */
  public static LikelihoodRatio of(Fit... given) {
    if (given.length < 2) {
      throw new InputException("A likelihood ratio test needs two fits or more. Give another.");
    }
    List<Fit> fits = new ArrayList<>(List.of(given));
    fits.forEach(Fit::deviance);
    fits.sort(Comparator.comparingInt(Fit::parameters));
    boolean meansDiffer = false;
    boolean variancesDiffer = false;
    boolean sameMethod = true;
    for (int k = 1; k < fits.size(); k++) {
      Fit small = fits.get(k - 1);
      Fit large = fits.get(k);
      meansDiffer |= !NestedModelCheck.check(small, large);
      variancesDiffer |=
          FittedModel.of(small).optimum().x().length < FittedModel.of(large).optimum().x().length
              || (large.model().family().hasTheta() && !small.model().family().hasTheta());
      sameMethod &= small.model().method() == large.model().method();
    }
    List<Note> notes = new ArrayList<>();
    if ((meansDiffer || !sameMethod)
        && fits.stream().anyMatch(fit -> fit.model().method() == Method.REML)) {
      fits.replaceAll(fit -> Fit.of(fit.trial(), fit.model().with(Method.ML)));
      notes.add(
          Note.info(
              "refitted_by_ml",
              Note.Subject.INFERENCE,
              "The models are refitted by ML, since their fixed effects or methods differ."));
    }
    fits.forEach(fit -> FittedModel.of(fit).optimum().successful());
    for (int k = 1; k < fits.size(); k++) {
      notes.addAll(whatDiffers(fits.get(k - 1), fits.get(k)));
    }
    if (variancesDiffer) {
      notes.add(
          Note.info(
                  "boundary_test",
                  Note.Subject.INFERENCE,
                  "A variance or decay is tested at its boundary, where the p-value is conservative.")
              .forReader());
    }
    return new LikelihoodRatio(fits, notes);
  }

  /** Warns of a test that looks like one of the effect, but is of other parameters too. */
  private static List<Note> whatDiffers(Fit small, Fit large) {
    int ofEffect = effectColumns(large) - effectColumns(small);
    int others = large.parameters() - small.parameters() - ofEffect;
    if (ofEffect <= 0 || others <= 0) {
      return List.of();
    }
    boolean subgroups = small.trial().subgroups().isEmpty() && !large.trial().subgroups().isEmpty();
    return List.of(
        Note.warn(
            "test_of_several_parts",
            Note.Subject.INFERENCE,
            "The models differ in "
                + Prose.count(ofEffect, "parameter")
                + " of the effect and in "
                + others
                + " of the trend, the covariates or the correlation, so a small p-value need not come"
                + " from the effect. To test the effect alone, compare with "
                + (subgroups ? withoutInteraction(large) : "a model that differs in nothing else")
                + "."));
  }

  private static int effectColumns(Fit fit) {
    LeastSquaresProblem problem = FittedModel.of(fit).problem();
    return (int)
        Arrays.stream(problem.fixed())
            .mapToObj(problem.layout()::role)
            .filter(
                role -> role == ColumnLayout.Role.EFFECT || role == ColumnLayout.Role.DIFFERENCE)
            .count();
  }

  /** In words, the model that lacks only the differences between a fit's subgroups' effects. */
  static String withoutInteraction(Fit fit) {
    return "the model that has '"
        + fit.trial().subgroupName()
        + (fit.model().sharedTrend() ? "' as a covariate" : "' as its 'trend_by'")
        + " and no 'by'";
  }

  /** The fall in deviance from fit k − 1 to fit k. */
  public double statistic(int k) {
    return k == 0 ? Double.NaN : Math.max(0, fits.get(k - 1).deviance() - fits.get(k).deviance());
  }

  public double df(int k) {
    return k == 0 ? Double.NaN : fits.get(k).parameters() - fits.get(k - 1).parameters();
  }

  public double pValue(int k) {
    return Distributions.upperChiSquared(statistic(k), df(k));
  }

  public Table table() {
    return Table.from(IntStream.range(0, fits.size()).boxed().toList())
        .text("correlation", k -> fits.get(k).model().correlation().toString())
        .text("effect", k -> fits.get(k).model().effectName())
        .text("trend", k -> fits.get(k).model().trend().toString())
        .text("random_intervention", k -> fits.get(k).model().randomIntervention().toString())
        .text("method", k -> fits.get(k).model().method().toString())
        .integer("parameters", k -> fits.get(k).parameters())
        .number("AIC", k -> fits.get(k).aic())
        .number("BIC", k -> fits.get(k).bic())
        .number("deviance", k -> fits.get(k).deviance())
        .number("statistic", this::statistic)
        .number("df", this::df)
        .number("p.value", this::pValue)
        .build();
  }
}
