package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.inference.Correlations;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Estimands;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.HazardProportionality;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Influence;
import org.ctwedge.inference.JointTest;
import org.ctwedge.inference.LikelihoodRatio;
import org.ctwedge.inference.MarginOptions;
import org.ctwedge.inference.ProportionalOdds;
import org.ctwedge.inference.SurvivalCurves;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.write.Effects;
import org.ctwedge.model.Effect;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The tables that "fit --show" offers.
 *
 * @param vcovs empty for each fit's default
 * @param term the one that a randomisation test or the influence is of; null for the main one
 * @param beforehand takes a note that cannot wait for its table, as of how long that will take
 * @param brief whether the fit's own table should be short enough for a terminal
 */
record FitTables(
    Df df,
    double level,
    Vcov[] vcovs,
    Map<String, Double> contrast,
    boolean exponentiate,
    @Nullable String term,
    Reassignment plan,
    RandomisationOptions randomisation,
    HypothesisOptions hypotheses,
    Consumer<Note> beforehand,
    boolean brief) {
  private static final List<String> BRIEF =
      List.of(
          "status", "nobs", "clusters", "periods", "icc", "cac", "iac", "sigma", "deviance", "AIC");

  /** Each table, with the flags that bear on it. */
  enum Kind {
    EFFECTS("--vcov --df --level --exponentiate --contrast --plot --null --alternative"),
    FIT(""),
    ICC("--level"),
    COMPONENTS(""),
    PARAMETERS("--level"),
    COEFFICIENTS("--vcov --df --level --exponentiate"),
    MARGINS("--vcov --df --level --null --alternative --population --at"),
    ESTIMANDS("--level"),
    CURVES("--at"),
    CONSTANCY("--vcov --df"),
    INTERACTION("--vcov --df"),
    LRT(""),
    RANDOMISATION("--vcov --level --term --exponentiate --null --alternative"),
    INFLUENCE("--term"),
    PROPORTIONALITY("--level --term");

    private final String flags;

    Kind(String flags) {
      this.flags = flags;
    }

    boolean takes(String flag) {
      return List.of(flags.split(" ")).contains(flag);
    }

    static Kind parse(String text) {
      return Inputs.choice("table", text, values());
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Table of(Fit fit, Kind kind, List<Note> notes) {
    return switch (kind) {
      case EFFECTS -> Effects.table(effects(fit, notes), fit, exponentiate);
      case COEFFICIENTS ->
          Effects.table(noted(inference(fit).coefficients(vcovs), notes), fit, exponentiate);
      case MARGINS -> {
        MarginOptions options = hypotheses.ofMargins();
        yield Effects.margins(noted(inference(fit).margins(options, vcovs), notes), fit, options);
      }
      case ESTIMANDS -> {
        Estimands estimands = Estimands.of(fit, level);
        notes.addAll(estimands.notes());
        yield estimands.table();
      }
      case CURVES -> {
        SurvivalCurves curves = SurvivalCurves.of(fit, hypotheses.ofMargins().at());
        notes.addAll(curves.notes());
        yield curves.table();
      }
      case PROPORTIONALITY -> proportionality(fit, notes);
      case PARAMETERS -> {
        FlagChecks.require(
            fit.model().family().hasParameters(),
            "--show parameters gives theta or the cut points, which only the families negbin and ordinal have.");
        yield fit.familyParameters(level);
      }
      case FIT -> brief ? brief(fit) : fit.summary();
      case COMPONENTS -> fit.components().table(fit.model());
      case CONSTANCY -> tests(fit, inference(fit)::constantEffect, notes);
      case INTERACTION -> tests(fit, inference(fit)::interaction, notes);
      case ICC -> {
        Correlations correlations = Correlations.of(fit, level);
        notes.addAll(correlations.notes());
        yield correlations.table();
      }
      case LRT -> {
        FlagChecks.require(
            fit.model().effect() != Effect.CONSTANT,
            "--show lrt tests against a constant effect. Give --effect exposure or calendar.");
        LikelihoodRatio test =
            LikelihoodRatio.of(Fit.of(fit.trial(), fit.model().with(Effect.CONSTANT)), fit);
        notes.addAll(test.notes());
        yield test.table();
      }
      case RANDOMISATION -> {
        FlagChecks.require(
            vcovs.length <= 1,
            "--show randomisation scales its statistic by one --vcov. Give one.");
        RandomisationTest.Result result =
            randomisation.test(
                fit,
                term,
                vcovs.length == 0 ? null : vcovs[0],
                plan,
                hypotheses.ofEffect(EffectScale.of(fit, exponentiate)),
                level,
                beforehand);
        notes.addAll(result.notes());
        yield Effects.ofTerm(result.table(), fit, term, exponentiate);
      }
      case INFLUENCE -> {
        Influence influence = Influence.of(fit, term);
        notes.addAll(influence.notes());
        yield Effects.ofTerm(influence.table(), fit, term, false);
      }
    };
  }

  private Table proportionality(Fit fit, List<Note> notes) {
    if (fit.trial().hasFollowUp()) {
      FlagChecks.require(
          term == null,
          "The check of proportional hazards has a row for every term. Leave --term out.");
      HazardProportionality hazards = HazardProportionality.of(fit);
      notes.addAll(hazards.notes());
      return hazards.table();
    }
    FlagChecks.require(
        fit.model().family().ordered(),
        "--show proportionality is for an ordinal outcome or a time to an event.");
    ProportionalOdds odds = ProportionalOdds.of(fit, term, level);
    notes.addAll(odds.cuts().notes());
    return odds.table();
  }

  private Inference inference(Fit fit) {
    return Inference.of(fit).withDf(df).withLevel(level);
  }

  Estimates effects(Fit fit, List<Note> notes) {
    EffectScale scale = EffectScale.of(fit, exponentiate);
    Inference inference = inference(fit).withHypothesis(hypotheses.ofEffect(scale));
    Estimates effects =
        contrast.isEmpty()
            ? inference.effects(vcovs)
            : inference.contrast("contrast", contrast, vcovs);
    notes.addAll(effects.notes());
    notes.addAll(scale.verdicts(effects));
    return effects;
  }

  private static Estimates noted(Estimates estimates, List<Note> notes) {
    notes.addAll(estimates.notes());
    return estimates;
  }

  /** Leaves out what the model does not have. */
  private static Table brief(Fit fit) {
    List<String> names = new ArrayList<>(BRIEF);
    if (fit.model().family().hasTheta()) {
      names.add(names.indexOf("sigma"), "theta");
    }
    if (!fit.trial().cohort()) {
      names.remove("iac");
    }
    if (!fit.model().family().continuous()) {
      names.remove("sigma");
    }
    if (!fit.hasLikelihood()) {
      names.removeAll(List.of("deviance", "AIC"));
    }
    return fit.summary().select(names.toArray(String[]::new));
  }

  private Table tests(Fit fit, Function<Vcov, JointTest> under, List<Note> notes) {
    Map<String, Table> tests = new LinkedHashMap<>();
    for (Vcov vcov : vcovs.length == 0 ? new Vcov[] {Vcov.defaultFor(fit)} : vcovs) {
      JointTest test = under.apply(vcov);
      notes.addAll(test.notes());
      tests.put(vcov.toString(), test.table());
    }
    return Table.stack("vcov", tests);
  }
}
