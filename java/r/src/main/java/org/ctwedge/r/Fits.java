package org.ctwedge.r;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Status;
import org.ctwedge.frontend.Work;
import org.ctwedge.inference.Correlations;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Influence;
import org.ctwedge.inference.JointTest;
import org.ctwedge.inference.LikelihoodRatio;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.option.Option;
import org.ctwedge.option.Options;
import org.ctwedge.power.NextTrial;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.table.Table;

/** Requests about a fit. R keeps only plain data, so each request fits the model again. */
final class Fits {
  private Fits() {}

  private static Fit fit(Fields request) {
    Model model = AnalysisSpec.forData(request.fields("model"));
    return Fit.of(Trials.trial(request.fields("trial")), model);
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
          LikelihoodRatio.of(request.each("fits").stream().map(Fits::fit).toArray(Fit[]::new));
      return table(test.table(), test.notes(), notes);
    }
    Fit fit = fit(request);
    return switch (name) {
      case "fit" -> describe(fit, notes);
      case "fitted" -> Fields.empty().with("values", fit.fitted(request.flag("conditional")));
      case "residuals" -> Fields.empty().with("values", fit.residuals(request.flag("conditional")));
      case "frame" ->
          Fields.empty()
              .with("x", fit.modelMatrix())
              .with("period", fit.trial().periodNumbers())
              .with("time", fit.trial().times())
              .with("trt", fit.trial().conditions());
      case "icc" -> {
        Correlations result = Correlations.of(fit, request.number("level"));
        yield table(result.table(), result.notes(), notes);
      }
      case "influence" -> {
        Influence result = Influence.of(fit, request.textOrNull("term"));
        yield table(result.table(), result.notes(), notes);
      }
      case "randomise" -> randomise(fit, request, notes);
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
    return Fields.empty().with("options", options).with("links", links);
  }

  static Fields describe(Option option) {
    return Fields.empty()
        .with("values", option.values().stream().map(Option.Value::name).toList())
        .with("words", option.values().stream().map(Option.Value::words).toList())
        .with("default", option.usual())
        .with("help", option.help());
  }

  /** The usual effect table comes along, so that the usual analysis takes one crossing. */
  private static Fields describe(Fit fit, List<Note> notes) {
    Fields result =
        Trials.describe(fit.trial(), notes)
            .with("model", AnalysisSpec.write(fit.model()))
            .with("format", AnalysisSpec.format(fit.model()))
            .with("summary", fit.summary())
            .with("coefficients", fit.coefficients())
            .with("terms", fit.coefficientNames())
            .with("components", fit.components().table(fit.model()))
            .with("binary", fit.trial().binary())
            .with("description", fit.model().describe());
    notes.addAll(fit.notes());
    if (fit.status() == Status.FAILED) {
      return result;
    }
    Estimates usual = Inference.of(fit).effects(Vcov.MODEL, Vcov.CR0, Vcov.CR1, Vcov.CR3);
    // With caveats, R asks again for just the estimators that the user wants, and gets just theirs.
    return usual.notes().isEmpty() ? result.with("effects", usual.table()) : result;
  }

  private static Fields infer(String name, Fit fit, Fields request, List<Note> notes) {
    Inference inference =
        Inference.of(fit).withDf(AnalysisSpec.df(request)).withLevel(AnalysisSpec.level(request));
    if (name.equals("covariance")) {
      return Fields.empty()
          .with("rows", Arrays.asList(inference.covariance(Vcov.parse(request.text("vcov")))));
    }
    if (name.equals("constancy")) {
      JointTest test = inference.constantEffect(Vcov.parse(request.text("vcov")));
      return table(test.table(), test.notes(), notes);
    }
    Vcov[] vcovs = request.choices("vcov", Vcov::parse, List.of()).toArray(new Vcov[0]);
    if (!request.has("contrasts")) {
      Estimates result =
          name.equals("effects") ? inference.effects(vcovs) : inference.coefficients(vcovs);
      return table(result.table(), result.notes(), notes);
    }
    List<Estimate> rows = new ArrayList<>();
    for (Fields contrast : request.each("contrasts")) {
      Map<String, Double> weights = new HashMap<>();
      List<String> terms = contrast.choices("terms", text -> text, List.of());
      for (int k = 0; k < terms.size(); k++) {
        weights.merge(terms.get(k), contrast.numbers("weights")[k], Double::sum);
      }
      Estimates result = inference.contrast(contrast.text("name"), weights, vcovs);
      rows.addAll(result.rows());
      notes.addAll(result.notes());
    }
    return table(new Estimates(rows, List.of()).table(), List.of(), notes);
  }

  private static Fields randomise(Fit fit, Fields request, List<Note> notes) {
    RandomisationTest test =
        new RandomisationTest(
            fit,
            request.textOrNull("term"),
            Vcov.parse(request.text("vcov")),
            Trials.reassignment(request, RandomisationTest.DEFAULT_REASSIGNMENTS),
            request.integer("threads", Work.cores()));
    RandomisationTest.Result result =
        request.flag("interval") ? test.test(request.number("level")) : test.test();
    return table(result.table(), result.notes(), notes);
  }
}
