package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.MarginOptions;
import org.ctwedge.inference.Population;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say whose effect is estimated, and what it is tested against. */
final class HypothesisOptions {
  @Option(
      names = "--null",
      paramLabel = "VALUE",
      split = ",",
      order = 18,
      description =
          "Test against this value, such as a non-inferiority margin; a ratio with --exponentiate. For --show margins, write difference=VALUE or ratio=VALUE.")
  private List<String> nullValues = new ArrayList<>();

  @Option(
      names = "--alternative",
      paramLabel = "SIDE",
      order = 18,
      description = "two.sided (default), less or greater: the side that favours the intervention.")
  private String alternative = Alternative.TWO_SIDED.toString();

  @Option(
      names = "--population",
      paramLabel = "NAME",
      order = 18,
      description = "Whose means --show margins gives: clusters (default) or participants.")
  private String population = Population.CLUSTERS.toString();

  @Option(
      names = "--at",
      paramLabel = "TIME",
      order = 18,
      description =
          "For a time to an event: the time by which margins give the risks, and at which curves end.")
  private @Nullable String at;

  /** Refuses a null value that none of the tables would use. */
  void check(boolean effects, boolean margins) {
    long plain = nullValues.stream().filter(value -> !value.contains("=")).count();
    FlagChecks.require(plain <= 1, "--null has several values for the effect. Give one.");
    FlagChecks.require(
        plain == 0 || effects,
        "--null with a plain number is for --show effects. For the margins, write difference=VALUE or ratio=VALUE.");
    FlagChecks.require(
        named().isEmpty() || margins, "--null difference= and ratio= need --show margins.");
    for (Map.Entry<String, Double> pair : named()) {
      FlagChecks.require(
          List.of("difference", "ratio").contains(pair.getKey()),
          "--null names '" + pair.getKey() + "'. Use difference or ratio.");
    }
  }

  Hypothesis ofEffect(EffectScale scale) {
    Double value =
        nullValues.stream()
            .filter(text -> !text.contains("="))
            .map(text -> FlagChecks.number("--null", text))
            .findFirst()
            .orElse(null);
    return value == null && !nullValues.isEmpty()
        ? Hypothesis.NO_EFFECT
        : scale.hypothesis(value, Alternative.parse(alternative));
  }

  MarginOptions ofMargins() {
    MarginOptions options =
        MarginOptions.DEFAULT
            .with(Population.parse(population))
            .at(at == null ? Double.NaN : FlagChecks.number("--at", at));
    return named().isEmpty() && !nullValues.isEmpty()
        ? options
        : options.testing(named("difference"), named("ratio"), Alternative.parse(alternative));
  }

  private List<Map.Entry<String, Double>> named() {
    return DescribedFlags.pairs(
        "--null", nullValues.stream().filter(value -> value.contains("=")).toList(), "ratio=1.2");
  }

  private @Nullable Double named(String term) {
    List<Double> values =
        named().stream()
            .filter(pair -> pair.getKey().equals(term))
            .map(Map.Entry::getValue)
            .toList();
    FlagChecks.require(values.size() <= 1, "--null names '" + term + "' twice. Give it once.");
    return values.isEmpty() ? null : values.get(0);
  }
}
