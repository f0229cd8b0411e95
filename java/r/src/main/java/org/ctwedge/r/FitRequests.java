package org.ctwedge.r;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Status;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Correlations;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Estimands;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.HazardProportionality;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Influence;
import org.ctwedge.inference.JointTest;
import org.ctwedge.inference.LikelihoodRatio;
import org.ctwedge.inference.MarginOptions;
import org.ctwedge.inference.Population;
import org.ctwedge.inference.ProportionalOdds;
import org.ctwedge.inference.SurvivalCurves;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.io.write.Effects;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.option.Option;
import org.ctwedge.option.Options;
import org.ctwedge.power.NextTrial;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** Requests about a fit. R keeps only plain data, so each request fits the model again. */
final class FitRequests {
  private FitRequests() {}

  static Fit fit(Fields request) {
    return RecentFits.fit(request);
  }

  private static Fields table(Table table, List<Note> own, List<Note> notes) {
    notes.addAll(own);
    return Fields.empty().with("table", table);
  }

  static Fields answer(String name, Fields request, List<Note> notes) {
    if (name.equals("options")) {
      return options();
    }
    if (name.equals("anova")) {
      LikelihoodRatio test =
          LikelihoodRatio.of(
              request.each("fits").stream().map(FitRequests::fit).toArray(Fit[]::new));
      return table(test.table(), test.notes(), notes);
    }
    Fit fit = name.equals("fit") ? RecentFits.fitAfresh(request) : fit(request);
    notes.addAll(Effects.ofLevel(AnalysisSpec.level(request)));
    return switch (name) {
      case "fit" -> describe(fit, notes);
      case "fitted" -> Fields.empty().with("values", fit.fitted(request.flag("conditional")));
      case "residuals" -> Fields.empty().with("values", residuals(fit, request));
      case "deviance" -> Fields.empty().with("value", fit.deviance());
      case "random" -> Fields.empty().with("table", fit.randomEffects());
      case "frame" ->
          Fields.empty()
              .with("x", request.flag("pieces") ? fit.followUpMatrix() : fit.modelMatrix())
              .with("rows", request.flag("pieces") ? fit.followUp() : fit.trial().table())
              .with("weights", new Fields(fit.effectWeights()));
      case "icc" -> {
        Correlations result = Correlations.of(fit, request.number("level"));
        yield table(result.table(), result.notes(), notes);
      }
      case "estimands" -> {
        Estimands result = Estimands.of(fit, request.number("level"));
        yield table(result.table(), result.notes(), notes)
            .with("agreement", result.agreement().table());
      }
      case "odds" -> {
        ProportionalOdds result =
            ProportionalOdds.of(fit, request.textOrNull("term"), request.number("level"));
        yield table(result.table(), result.cuts().notes(), notes)
            .with("test", result.test().table());
      }
      case "hazards" -> {
        HazardProportionality result = HazardProportionality.of(fit);
        yield table(result.table(), result.notes(), notes);
      }
      case "curves" -> {
        SurvivalCurves result = SurvivalCurves.of(fit, request.number("at", Double.NaN));
        yield table(result.table(), result.notes(), notes).with("at", result.at());
      }
      case "influence" -> {
        Influence result = Influence.of(fit, request.textOrNull("term"));
        yield table(
            Effects.ofTerm(result.table(), fit, request.textOrNull("term"), false),
            result.notes(),
            notes);
      }
      case "randomise" -> RandomisationRequests.answer(fit, request, notes);
      case "scenario" -> {
        NextTrial next = NextTrial.from(fit);
        notes.addAll(next.notes());
        yield Fields.empty().with("scenario", ScenarioSpec.write(next.scenario()));
      }
      default -> infer(name, fit, request, notes);
    };
  }

  /** Each option by its name, with its values, its default and its help. */
  private static Fields options() {
    Fields options = Fields.empty();
    for (Option option :
        Stream.concat(Options.MODEL.stream(), Options.INFERENCE.stream()).toList()) {
      options = options.with(option.name(), describe(option));
    }
    Fields links = Fields.empty();
    for (Family family : Family.values()) {
      links = links.with(family.toString(), family.links().stream().map(Link::toString).toList());
    }
    Fields structures =
        Fields.empty()
            .with("clustered", correlations(Correlation::clustered))
            .with("process", correlations(Correlation::hasProcess))
            .with("continuous", correlations(Correlation::continuous));
    return Fields.empty()
        .with("options", options)
        .with("links", links)
        .with("families", FamilyFacts.all())
        .with("structures", structures);
  }

  private static List<String> correlations(Predicate<Correlation> kind) {
    return Stream.of(Correlation.values()).filter(kind).map(Correlation::toString).toList();
  }

  static Fields describe(Option option) {
    return Fields.empty()
        .with("values", option.values().stream().map(Option.Value::name).toList())
        .with("words", option.values().stream().map(Option.Value::words).toList())
        .with("default", option.usual())
        .with("help", option.help());
  }

  private static double[] residuals(Fit fit, Fields request) {
    boolean conditional = request.flag("conditional");
    return switch (request.text("type")) {
      case "pearson" -> fit.pearsonResiduals(conditional);
      case "deviance" -> fit.devianceResiduals(conditional);
      default -> fit.residuals(conditional);
    };
  }

  /** The usual effect table comes along, so that the usual analysis takes one crossing. */
  private static Fields describe(Fit fit, List<Note> notes) {
    Model model = fit.model();
    boolean ratio = EffectScale.hasRatio(fit);
    Fields result =
        TrialRequests.describe(fit.trial(), notes)
            .with("model", AnalysisSpec.write(model))
            .with("format", AnalysisSpec.format(model))
            .with("summary", fit.summary())
            .with("coefficients", fit.coefficients())
            .with("terms", fit.coefficientNames())
            .with("components", fit.components().table(model))
            .with("parameters", model.family().hasParameters() ? fit.familyParameters() : null)
            .with(
                "breaks", model.family().timeToEvent() && model.conditional() ? fit.breaks() : null)
            .with("binary", fit.trial().binary())
            .with("description", fit.describe())
            .with("covariates", fit.covariates())
            .with("main_term", fit.mainTerm())
            .with("facts", FamilyFacts.of(model.family(), model.link()))
            .with("measure", fit.measure(false))
            .with("ratio", ratio ? EffectScale.of(fit, true).measure() : null)
            .with("horizon", fit.trial().hasFollowUp() ? SurvivalCurves.horizon(fit.trial()) : null)
            .with("default_vcov", Vcov.defaultFor(fit).toString());
    notes.addAll(fit.notes());
    if (fit.status() == Status.FAILED) {
      return result;
    }
    Estimates usual = Inference.of(fit).effects(Vcov.usualFor(fit));
    // With caveats, R asks again for just the estimators that the user wants, and gets just theirs.
    return usual.notes().isEmpty()
        ? result
            .with("effects", Effects.table(usual, fit, false))
            .with("ratios", ratio ? Effects.table(usual, fit, true) : null)
        : result;
  }

  private static Fields infer(String name, Fit fit, Fields request, List<Note> notes) {
    Inference inference =
        Inference.of(fit).withDf(AnalysisSpec.df(request)).withLevel(AnalysisSpec.level(request));
    Vcov[] vcovs = request.choices("vcov", Vcov::parse, List.of()).toArray(new Vcov[0]);
    if (name.equals("covariance")) {
      notes.addAll(inference.withDf(Df.CLUSTERS).coefficients(vcovs).notes());
      return Fields.empty().with("rows", Arrays.asList(inference.covariance(vcovs[0])));
    }
    if (name.equals("constancy") || name.equals("interaction")) {
      JointTest test =
          name.equals("constancy")
              ? inference.constantEffect(vcovs[0])
              : inference.interaction(vcovs[0]);
      return table(test.table(), test.notes(), notes);
    }
    Alternative side = request.choice("alternative", Alternative::parse, Alternative.TWO_SIDED);
    if (name.equals("margins")) {
      MarginOptions options =
          MarginOptions.DEFAULT
              .with(request.choice("population", Population::parse, Population.CLUSTERS))
              .at(request.number("at", Double.NaN))
              .testing(optional(request, "null"), optional(request, "null_ratio"), side);
      Estimates margins = inference.margins(options, vcovs);
      return table(Effects.margins(margins, fit, options), margins.notes(), notes);
    }
    EffectScale scale = EffectScale.of(fit, request.flag("exponentiate"));
    inference = inference.withHypothesis(scale.hypothesis(optional(request, "null"), side));
    Estimates result =
        request.has("contrasts")
            ? contrasts(inference, request.each("contrasts"), vcovs)
            : name.equals("effects") ? inference.effects(vcovs) : inference.coefficients(vcovs);
    notes.addAll(result.notes());
    return table(Effects.table(result, fit, scale.ratio()), scale.verdicts(result), notes);
  }

  private static @Nullable Double optional(Fields request, String key) {
    return request.has(key) ? request.number(key) : null;
  }

  private static Estimates contrasts(Inference inference, List<Fields> contrasts, Vcov[] vcovs) {
    List<Estimate> rows = new ArrayList<>();
    List<Note> notes = new ArrayList<>();
    for (Fields contrast : contrasts) {
      Map<String, Double> weights = new HashMap<>();
      List<String> terms = contrast.choices("terms", text -> text, List.of());
      for (int k = 0; k < terms.size(); k++) {
        weights.merge(terms.get(k), contrast.numbers("weights")[k], Double::sum);
      }
      Estimates result = inference.contrast(contrast.text("name"), weights, vcovs);
      rows.addAll(result.rows());
      notes.addAll(result.notes());
    }
    return new Estimates(rows, notes);
  }
}
