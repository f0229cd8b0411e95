package org.ctwedge.io.spec;

import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.study.Analysis;
import org.ctwedge.table.Numbers;

/** A model or an analysis under the names that R and scenario files share. */
public final class AnalysisSpec {
  private static final List<String> KEYS =
      List.of(
          "correlation",
          "effect",
          "trend",
          "random_intervention",
          "method",
          "vcov",
          "df",
          "level",
          "extras",
          "reassignments");

  private AnalysisSpec() {}

  public static Analysis read(Fields spec) {
    spec.only("the analysis", KEYS);
    Analysis usual = Analysis.of(model(spec));
    List<Analysis.Extra> extras = spec.choices("extras", Analysis.Extra::parse, List.of());
    return new Analysis(
        usual.model(),
        spec.choices("vcov", Vcov::parse, usual.vcovs()),
        df(spec),
        spec.number("level", usual.level()),
        extras,
        spec.integer("reassignments", usual.reassignments()));
  }

  /** A model for real data, where the true trend is unknown. */
  public static Model forData(Fields spec) {
    Model model = model(spec);
    forData(model.trend());
    return model;
  }

  /** Returns a trend after checking that it is not the oracle. */
  public static Trend forData(Trend trend) {
    if (trend.kind() == Trend.Kind.ORACLE) {
      throw new InputException(
          "The trend 'oracle' is for simulation studies only. Use 'period', or a spline.");
    }
    return trend;
  }

  private static Model model(Fields spec) {
    return new Model(
        spec.choice("correlation", Correlation::parse, Correlation.DTD),
        spec.choice("effect", Effect::parse, Effect.CONSTANT),
        spec.choice("trend", Trend::parse, Trend.PERIOD),
        spec.choice("random_intervention", RandomIntervention::parse, RandomIntervention.NONE),
        spec.choice("method", Method::parse, Method.REML));
  }

  /** The key "df": a rule's name or a number. */
  public static Df df(Fields spec) {
    if (spec.has("df")
        && spec.list("df").size() == 1
        && spec.list("df").get(0) instanceof Number number) {
      return Df.parse(Numbers.text(number.doubleValue()));
    }
    return spec.choice("df", Df::parse, Df.DEFAULT);
  }

  /** Every value spelled out, so that equal analyses give equal fields. */
  public static Fields write(Analysis analysis) {
    Model model = analysis.model();
    return Fields.empty()
        .with("correlation", model.correlation().toString())
        .with("effect", model.effect().toString())
        .with("trend", model.trend().toString())
        .with("random_intervention", model.randomIntervention().toString())
        .with("method", model.method().toString())
        .with("vcov", analysis.vcovs().stream().map(Object::toString).toList())
        .with("df", analysis.df().toString())
        .with("level", analysis.level())
        .with("extras", analysis.extras().stream().map(Object::toString).toList())
        .with("reassignments", analysis.reassignments());
  }
}
