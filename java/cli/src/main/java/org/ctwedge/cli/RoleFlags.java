package org.ctwedge.cli;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.table.Column;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.Labels;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Flags that name columns, made from the core's description of their roles. */
final class RoleFlags {
  private final Map<ColumnRole, OptionSpec> flags = new EnumMap<>(ColumnRole.class);

  void add(CommandSpec command, int order, ColumnRole... roles) {
    for (ColumnRole role : roles) {
      boolean nested = role.content() == ColumnRole.Content.NESTED_LABELS;
      OptionSpec flag =
          OptionSpec.builder(role.flag())
              .type(String.class)
              .paramLabel("COLUMN")
              .order(order)
              .description(role.help() + (nested ? " Put a comma between them." : ""))
              .build();
      flags.put(role, flag);
      command.addOption(flag);
    }
  }

  /** The column that the user named for a role, if any. */
  @Nullable String name(ColumnRole role) {
    OptionSpec flag = flags.get(role);
    return flag == null ? null : flag.getValue();
  }

  /** Reads every column that was named, as its role needs it. */
  void assign(Sheet sheet, TrialBuilder builder) {
    for (ColumnRole role : flags.keySet()) {
      String name = name(role);
      if (name != null) {
        builder.role(
            role,
            switch (role.content()) {
              case NUMBERS -> List.of(sheet.numbers(name));
              case LABELS -> List.of(sheet.labels(name));
              case NESTED_LABELS -> nested(sheet, name);
              case TIMES -> List.of(sheet.time(name));
              case ANY -> List.of(levels(sheet, name));
            });
      }
    }
  }

  /** A column's own name may hold a comma. */
  static List<Labels> nested(Sheet sheet, String names) {
    return (sheet.has(names) ? Stream.of(names) : Stream.of(names.split(",", -1)))
        .map(sheet::labels)
        .toList();
  }

  /** Levels may mix numbers and text, as 1, 2 and 3+ do. */
  static Column levels(Sheet sheet, String name) {
    try {
      return sheet.guess(name);
    } catch (InputException mixed) {
      return sheet.labels(name);
    }
  }
}
