package org.ctwedge.cli;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.table.Labels;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives the columns of a file of new rows the roles that the command's flags gave the trial's. */
record NewDataColumns(CommandSpec command, Sheet sheet) {
  /** A column that is absent is left for the core to ask for, if the model needs it. */
  TrialBuilder builder() {
    TrialBuilder builder = Trial.builder().rowNumbers(sheet.lines());
    useNested("--cluster", builder::cluster);
    useNested("--person", builder::person);
    use("--treatment", name -> builder.treatment(sheet.labels(name)));
    use("--period", name -> builder.period(sheet.guess(name)));
    use("--time", name -> builder.time(sheet.time(name)));
    use("--exposure", name -> builder.exposure(sheet.numbers(name)));
    use("--offset", name -> builder.offset(sheet.numbers(name)));
    use("--trend-by", name -> builder.trendBy(sheet.guess(name)));
    use("--by", name -> builder.by(sheet.guess(name)));
    use("--start", name -> builder.start(sheet.numbers(name)));
    List<String> factors = present("--factors").toList();
    factors.forEach(name -> builder.factor(sheet.labels(name)));
    present("--covariates")
        .filter(name -> !factors.contains(name))
        .forEach(name -> builder.covariate(sheet.guess(name)));
    return builder;
  }

  private void use(String flag, Consumer<String> role) {
    String name = value(flag);
    if (name != null && sheet.has(name)) {
      role.accept(name);
    }
  }

  private void useNested(String flag, Consumer<List<Labels>> role) {
    String names = value(flag);
    if (names != null
        && (sheet.has(names) || Stream.of(names.split(",", -1)).allMatch(sheet::has))) {
      role.accept(RoleFlags.nested(sheet, names));
    }
  }

  private @Nullable String value(String flag) {
    OptionSpec option = command.findOption(flag);
    return option == null ? null : option.getValue();
  }

  private Stream<String> present(String flag) {
    List<String> names = command.findOption(flag).getValue();
    return names.stream().filter(sheet::has).map(sheet::resolve);
  }
}
