package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.option.Option;
import org.ctwedge.option.Options;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Flags that are made from the core's descriptions of options, and the values given to them. */
final class DescribedFlags {
  private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

  /** An option whose default is "false" becomes a flag without a value. */
  void add(CommandSpec command, Option option, int order) {
    if (option.equals(Options.FIXED)) {
      addList(command, option, order);
    } else if ("false".equals(option.usual())) {
      add(command, option, flag(option.withUsual(null), order).type(boolean.class));
    } else {
      add(command, option, flag(option, order).type(String.class));
    }
  }

  /** A flag that takes several values, with commas between them. */
  void addList(CommandSpec command, Option option, int order) {
    add(
        command,
        option,
        flag(option, order).type(List.class).auxiliaryTypes(String.class).splitRegex(","));
  }

  private void add(CommandSpec command, Option option, OptionSpec.Builder builder) {
    OptionSpec flag = builder.build();
    flags.put(option.name(), flag);
    command.addOption(flag);
  }

  private static OptionSpec.Builder flag(Option option, int order) {
    return OptionSpec.builder(option.flag())
        .paramLabel(option.values().isEmpty() ? "VALUE" : "NAME")
        .order(order)
        .description(option.describe().replace("%", "%%"));
  }

  /** What was given, by the options' names. */
  Fields fields() {
    Fields fields = Fields.empty();
    for (Map.Entry<String, OptionSpec> flag : flags.entrySet()) {
      fields = fields.with(flag.getKey(), flag.getValue().getValue());
    }
    return fields;
  }

  /** The value given, or the default. */
  String text(Option option) {
    return Objects.requireNonNullElse(fields().textOrNull(option.name()), Options.usual(option));
  }

  /** The values given, or the default, which may be none or several. */
  List<String> texts(Option option) {
    String usual = option.usual();
    return fields()
        .choices(
            option.name(), text -> text, usual == null ? List.of() : List.of(usual.split(",")));
  }

  /** Reads values such as icc=0.05. */
  static List<Map.Entry<String, Double>> pairs(String flag, List<String> given, String example) {
    List<Map.Entry<String, Double>> pairs = new ArrayList<>();
    for (String part : given) {
      int equals = part.lastIndexOf('=');
      FlagChecks.require(
          equals > 0,
          flag + " has '" + part + "'. Give a name and a number, as in " + example + ".");
      pairs.add(
          Map.entry(
              part.substring(0, equals).strip(),
              FlagChecks.number(flag, part.substring(equals + 1))));
    }
    return pairs;
  }
}
