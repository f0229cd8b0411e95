package org.ctwedge.io.spec;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Approach;
import org.ctwedge.model.ClusterEffects;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Link;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.option.Option;
import org.ctwedge.option.Options;
import org.ctwedge.study.Analysis;
import org.ctwedge.table.Numbers;

/** A model or an analysis under the names that R and scenario files share. */
public final class AnalysisSpec {
  private static final List<String> KEYS = keys();
  private static final Set<Correlation> FIRST_CORRELATIONS =
      Set.of(Correlation.EXCH, Correlation.NE, Correlation.DTD, Correlation.CTD);
  private static final Set<Vcov> FIRST_VCOVS =
      Set.of(Vcov.MODEL, Vcov.CR0, Vcov.CR1, Vcov.CR2, Vcov.CR3, Vcov.KC);
  private static final Set<Vcov> SECOND_VCOVS =
      Set.of(Vcov.MODEL, Vcov.CR0, Vcov.CR1, Vcov.CR2, Vcov.CR3, Vcov.KC, Vcov.FG, Vcov.MBN);

  private AnalysisSpec() {}

  private static List<String> keys() {
    List<String> keys = new ArrayList<>();
    for (List<Option> group : List.of(Options.MODEL, Options.INFERENCE)) {
      for (Option option : group) {
        keys.add(option.name());
      }
    }
    keys.addAll(List.of("extras", "reassignments"));
    return List.copyOf(keys);
  }

  public static Analysis read(Fields spec) {
    spec.only("the analysis", KEYS);
    Analysis usual = Analysis.of(model(spec));
    List<Analysis.Extra> extras = spec.choices("extras", Analysis.Extra::parse, List.of());
    return new Analysis(
        usual.model(),
        spec.choices("vcov", Vcov::parse, usual.vcovs()),
        df(spec),
        level(spec),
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

  /** Without a link or a method, the family and the approach choose them. */
  private static Model model(Fields spec) {
    Family family = Family.parse(text(spec, Options.FAMILY));
    Approach approach = Approach.parse(text(spec, Options.APPROACH));
    boolean implied = !spec.has(Options.CORRELATION.name()) && impliesIndependence(spec);
    Model model =
        Model.of(
                implied
                    ? Correlation.INDEPENDENCE
                    : Correlation.parse(text(spec, Options.CORRELATION)))
            .withFamily(
                family,
                spec.choice(Options.LINK.name(), Link::parse, family.defaultLink()),
                approach,
                spec.choice(
                    Options.METHOD.name(), Method::parse, Model.defaultMethod(family, approach)))
            .withEffect(text(spec, Options.EFFECT))
            .with(Trend.parse(text(spec, Options.TREND)))
            .with(RandomIntervention.parse(text(spec, Options.RANDOM_INTERVENTION)));
    return model
        .withFixed(fixed(spec))
        .withBreaks(breaks(spec))
        .withSharedTrend(spec.flag(Options.SHARED_TREND.name()))
        .with(ClusterEffects.parse(text(spec, Options.CLUSTER_EFFECTS)));
  }

  /** Whether the other options allow no correlation but independence, which is then the default. */
  public static boolean impliesIndependence(Fields spec) {
    return ClusterEffects.parse(text(spec, Options.CLUSTER_EFFECTS)) == ClusterEffects.FIXED
        || !Family.parse(text(spec, Options.FAMILY))
            .takesCorrelation(Approach.parse(text(spec, Options.APPROACH)));
  }

  private static String text(Fields spec, Option option) {
    return spec.has(option.name()) ? spec.text(option.name()) : Options.usual(option);
  }

  private static Fixed fixed(Fields spec) {
    if (!spec.has(Options.FIXED.name())) {
      return Fixed.NONE;
    }
    Fields given = spec.fields(Options.FIXED.name());
    Map<String, Double> values = new HashMap<>();
    for (String name : given.toMap().keySet()) {
      values.put(name, given.number(name));
    }
    return new Fixed(values);
  }

  /** Numbers, or as on the command line one text with commas between them. */
  private static List<Double> breaks(Fields spec) {
    String key = Options.BREAKS.name();
    if (!spec.has(key)) {
      return List.of();
    }
    if (!(spec.get(key) instanceof String text)) {
      return Arrays.stream(spec.numbers(key)).boxed().toList();
    }
    try {
      return Arrays.stream(text.split(",", -1))
          .map(part -> new BigDecimal(part.strip()).doubleValue())
          .toList();
    } catch (NumberFormatException notNumbers) {
      throw new InputException(
          "'breaks' is '" + text + "'. Give numbers with commas between them, as in 7,14.",
          notNumbers);
    }
  }

  /** The key "level". */
  public static double level(Fields spec) {
    return spec.number(Options.LEVEL.name(), Double.parseDouble(Options.usual(Options.LEVEL)));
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

  /** Equal analyses give equal fields. */
  public static Fields write(Analysis analysis) {
    return write(analysis.model())
        .with("vcov", analysis.vcovs().stream().map(Object::toString).toList())
        .with("df", analysis.df().toString())
        .with("level", analysis.level())
        .with("extras", analysis.extras().stream().map(Object::toString).toList())
        .with("reassignments", analysis.reassignments());
  }

  /**
   * The keys of format 1 are always spelled out. Later ones are left out at their defaults, so that
   * a model of format 1 keeps its fields, by which a checkpoint knows its study.
   */
  public static Fields write(Model model) {
    boolean linear = model.family().continuous();
    return Fields.empty()
        .with("correlation", model.correlation().toString())
        .with("effect", model.effectName())
        .with("trend", model.trend().toString())
        .with("random_intervention", model.randomIntervention().toString())
        .with("method", model.method().toString())
        .with("family", linear ? null : model.family().toString())
        .with("link", linear ? null : model.link().toString())
        .with("approach", model.approach() == Approach.MIXED ? null : model.approach().toString())
        .with("fixed", model.fixed().any() ? new Fields(model.fixed().values()) : null)
        .with("shared_trend", model.sharedTrend() ? Boolean.TRUE : null)
        .with("cluster_effects", model.fixedClusters() ? model.clusterEffects().toString() : null)
        .with("breaks", model.breaks().isEmpty() ? null : model.breaks());
  }

  /** The earliest format that can store a model: that of the first release that could fit it. */
  public static int format(Model model) {
    // The second release had three links, and mixed models only under a family's default one.
    boolean secondLinks =
        model.link() == model.family().defaultLink()
            || (model.approach() == Approach.GEE && !model.link().keepsRisksInRange());
    if (model.family().firstFormat() > 2
        || !secondLinks
        || model.fixedClusters()
        || model.method() == Method.PQL) {
      return 3;
    }
    boolean first =
        model.family().firstFormat() == 1
            && model.approach() == Approach.MIXED
            && FIRST_CORRELATIONS.contains(model.correlation())
            && model.exposureDf() == 0
            && !model.fixed().any()
            && !model.sharedTrend();
    return first ? 1 : 2;
  }

  /** The earliest format that can store an analysis. */
  public static int format(Analysis analysis) {
    boolean first = analysis.vcovs().stream().allMatch(FIRST_VCOVS::contains);
    boolean second = analysis.vcovs().stream().allMatch(SECOND_VCOVS::contains);
    return Math.max(format(analysis.model()), first ? 1 : second ? 2 : 3);
  }
}
