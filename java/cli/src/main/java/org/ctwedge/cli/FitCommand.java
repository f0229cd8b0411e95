package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ctwedge.Note;
import org.ctwedge.cli.FitTables.Kind;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Fitter;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.plot.ForestPlot;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.io.write.Effects;
import org.ctwedge.io.write.Format;
import org.ctwedge.model.Model;
import org.ctwedge.option.Options;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Estimates the effect of the intervention.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge fit trial.csv --outcome los --cluster ward --treatment trt --period period \\",
      "      --correlation exch,ne,dtd --vcov model,CR0,CR3",
      "  ctwedge fit trial.xlsx --outcome y --cluster site --treatment arm --period month \\",
      "      --time admitted --correlation ctd --covariates age,sex --show effects,icc",
      "  ctwedge fit cells.csv --outcome mean --count n --sd sd --cluster ward --treatment trt \\",
      "      --period period --effect exposure --contrast exposure5=0.5,exposure6=0.5",
      "  ctwedge fit events.csv --outcome adverse --trials n --family binomial --cluster ward \\",
      "      --treatment trt --period period --show effects,margins --exponentiate",
      "  ctwedge fit visits.csv --outcome score --person id --by sex --where 'age>=65' \\",
      "      --cluster site --treatment arm --period visit --plot forest.svg"
    })
final class FitCommand implements Runnable {
  @Mixin private FileOptions file;
  @Mixin private TrialOptions columns;
  @Mixin private ModelOptions options;
  @Mixin private ReassignOptions reassign;
  @Mixin private HypothesisOptions hypotheses;
  @Mixin private RandomisationOptions randomisation;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(
      names = "--count",
      paramLabel = "COLUMN",
      order = 8,
      description = "With --sd: each row summarises this many participants.")
  private @Nullable String count;

  @Option(
      names = "--sd",
      paramLabel = "COLUMN",
      order = 9,
      description = "A summary's standard deviation; --outcome is its mean.")
  private @Nullable String sd;

  @Option(
      names = "--contrast",
      paramLabel = "TERM=WEIGHT",
      split = ",",
      order = 18,
      description = "Report this weighted sum in place of the effects.")
  private List<String> contrast = new ArrayList<>();

  @Option(
      names = "--show",
      paramLabel = "TABLE",
      split = ",",
      order = 19,
      description =
          "effects (default), fit, icc, components, parameters, coefficients, margins, estimands, curves, proportionality, constancy, interaction, lrt, randomisation, influence.")
  private @Nullable List<String> show;

  @Option(
      names = "--exponentiate",
      order = 18,
      description =
          "Give odds, risk or rate ratios, or for an outcome named as log(x) a ratio of geometric means. std.error stays on the link scale.")
  private boolean exponentiate;

  @Option(
      names = "--term",
      paramLabel = "TERM",
      order = 20,
      description = "For randomisation and influence; by default the effect or the average.")
  private @Nullable String term;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      order = 21,
      description = "Draw the effects as a forest plot, as SVG.")
  private @Nullable Path plot;

  private final DescribedFlags described = new DescribedFlags();

  @Spec private CommandSpec command;

  @Spec
  void describe(CommandSpec spec) {
    described.addList(spec, Options.CORRELATION, 10);
    described.add(spec, Options.TREND, 10);
    described.addList(spec, Options.VCOV, 15);
  }

  @Override
  public void run() {
    List<Kind> kinds = kinds();
    check(kinds);
    String trend = described.text(Options.TREND);
    List<Model> models =
        described.texts(Options.CORRELATION).stream()
            .map(name -> options.model(name, trend))
            .distinct()
            .toList();
    Vcov[] estimators =
        described.fields().choices(Options.VCOV.name(), Vcov::parse, List.of()).stream()
            .distinct()
            .toArray(Vcov[]::new);

    Sheet sheet = file.read();
    Trial trial = columns.read(sheet, builder -> addColumns(sheet, builder), output);
    if (show == null && output.format() == Format.TABLE && trial.subgroups().size() > 1) {
      kinds = List.of(Kind.EFFECTS, Kind.INTERACTION, Kind.FIT);
    }
    FitTables tables =
        new FitTables(
            options.df(),
            options.level(),
            estimators,
            weights(),
            exponentiate,
            term,
            reassign.plan(sheet, RandomisationTest.DEFAULT_REASSIGNMENTS),
            randomisation,
            hypotheses,
            note -> output.tell(List.of(note)),
            show == null);
    Fitter fitter = new Fitter(trial);
    Map<String, Map<String, Table>> parts = new LinkedHashMap<>();
    Map<String, Estimates> drawn = new LinkedHashMap<>();
    String measure = "";
    for (Model model : models) {
      Fit fit = fitter.fit(model);
      EffectScale scale = EffectScale.of(fit, exponentiate);
      measure = scale.measure();
      String correlation = model.correlation().toString();
      String prefix = models.size() > 1 ? correlation + ": " : "";
      output.tell(prefix, fit.notes());
      List<Note> notes = new ArrayList<>();
      for (Kind kind : kinds) {
        parts
            .computeIfAbsent(kind.toString(), key -> new LinkedHashMap<>())
            .put(correlation, tables.of(fit, kind, notes));
      }
      if (plot != null) {
        drawn.put(correlation, scale.inNaturalLogs(tables.effects(fit, notes)));
      }
      output.tell(prefix, notes);
    }
    if (plot != null) {
      String svg = ForestPlot.ofEffects(drawn, measure, exponentiate).svg();
      AtomicFile.write(plot, out -> out.write(svg));
    }
    Map<String, Table> stacked = new LinkedHashMap<>();
    parts.forEach(
        (name, byCorrelation) -> stacked.put(name, Table.stack("correlation", byCorrelation)));
    output.show(
        stacked, exponentiate ? "The std.error of an exponentiated row is on the log scale." : "");
  }

  private List<Kind> kinds() {
    if (show != null) {
      return show.stream().map(Kind::parse).distinct().toList();
    }
    return output.format() == Format.TABLE
        ? List.of(Kind.EFFECTS, Kind.FIT)
        : List.of(Kind.EFFECTS);
  }

  /** Finds a flag that is wrong, or that no table would heed, before the file is read. */
  private void check(List<Kind> kinds) {
    output.check(kinds.size());
    FlagChecks.requireSvg(plot);
    FlagChecks.require(
        !(reassign.given() || randomisation.given()) || kinds.contains(Kind.RANDOMISATION),
        "--strata, --reassignments, --seed and --statistic need --show randomisation.");
    FlagChecks.require((count == null) == (sd == null), "Summaries need both --count and --sd.");
    for (String flag :
        List.of(
            "--contrast",
            "--exponentiate",
            "--term",
            "--plot",
            "--null",
            "--alternative",
            "--population",
            "--at")) {
      FlagChecks.require(!idle(flag, kinds), flag + " needs --show " + takers(flag) + ".");
    }
    hypotheses.check(
        kinds.contains(Kind.EFFECTS) || kinds.contains(Kind.RANDOMISATION),
        kinds.contains(Kind.MARGINS));
    // Scripts pass these to every call, and the first release let them.
    for (String flag : List.of("--vcov", "--df", "--level")) {
      if (idle(flag, kinds)) {
        output.tell(
            List.of(
                Note.warn(
                    "unused_option",
                    Note.Subject.INFERENCE,
                    flag + " has no effect on the tables of --show.")));
      }
    }
    output.tell(Effects.ofLevel(options.level()));
  }

  private boolean idle(String flag, List<Kind> kinds) {
    return command.commandLine().getParseResult().hasMatchedOption(flag)
        && kinds.stream().noneMatch(kind -> kind.takes(flag));
  }

  private static String takers(String flag) {
    return Arrays.stream(Kind.values())
        .filter(kind -> kind.takes(flag))
        .map(Kind::toString)
        .collect(Collectors.joining(" or "));
  }

  private TrialBuilder addColumns(Sheet sheet, TrialBuilder builder) {
    if (count != null && sd != null) {
      builder.summaries(sheet.numbers(count), sheet.numbers(sd));
    }
    return options.addColumns(sheet, builder);
  }

  private Map<String, Double> weights() {
    Map<String, Double> weights = new LinkedHashMap<>();
    for (Map.Entry<String, Double> pair :
        DescribedFlags.pairs("--contrast", contrast, "exposure2=0.5")) {
      weights.merge(pair.getKey(), pair.getValue(), Double::sum);
    }
    return weights;
  }
}
