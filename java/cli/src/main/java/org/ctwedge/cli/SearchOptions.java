package org.ctwedge.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.SearchSpec;
import org.ctwedge.option.Option;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The goal and the constraints of a search. */
final class SearchOptions {
  private final DescribedFlags described = new DescribedFlags();

  @Spec
  void describe(CommandSpec command) {
    int order = 40;
    for (Option option : SearchSpec.OPTIONS) {
      if (option.name().matches("costs|.*_range")) {
        described.addList(command, option, order++);
      } else {
        described.add(command, option, order++);
      }
    }
  }

  /** The flags that were given, with numbers as numbers. */
  Fields fields() {
    Fields fields = described.fields();
    for (Option option : SearchSpec.OPTIONS) {
      if (fields.has(option.name())
          && option.values().isEmpty()
          && !"false".equals(option.usual())) {
        List<String> texts = described.texts(option);
        fields =
            fields.with(
                option.name(),
                option.name().equals("costs")
                    ? costs(texts)
                    : texts.stream().map(text -> number(option, text)).toList());
      }
    }
    return fields;
  }

  private static double number(Option option, String text) {
    return text.equalsIgnoreCase("inf")
        ? Double.POSITIVE_INFINITY
        : FlagChecks.number(option.flag(), text);
  }

  private static Fields costs(List<String> texts) {
    Map<String, Double> costs = new LinkedHashMap<>();
    for (Map.Entry<String, Double> pair : DescribedFlags.pairs("--costs", texts, "cluster=2500")) {
      FlagChecks.require(
          costs.put(pair.getKey(), pair.getValue()) == null,
          "--costs gives '" + pair.getKey() + "' twice. Keep one.");
    }
    return new Fields(costs);
  }
}
