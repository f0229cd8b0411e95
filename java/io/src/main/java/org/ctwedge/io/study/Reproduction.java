package org.ctwedge.io.study;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.io.read.ReadOptions;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.study.Agreement;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Results;
import org.ctwedge.study.Study;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** The simulation studies of Wang et al., and how our results compare with theirs. */
public final class Reproduction {
  private static final int PUBLISHED_REPLICATES = 2000;
  private static final double UNIT = 0.001;
  private static final List<String> VCOVS = List.of("model", "CR0", "CR3");

  /** A column of the published table. Proportions are published in percent. */
  private record Measure(
      String name, String vcov, Function<Performance, Performance.Figure> figure, boolean share) {}

  private record Difference(int row, Measure measure, double ours, double published, double z) {}

  private final List<Measure> measures = new ArrayList<>();
  private final Sheet published;
  private final Map<String, Labels> keys = new HashMap<>();
  private final List<Integer> rows;

  /** One study by its Roman numeral or, given null, all of them. */
  public Reproduction(@Nullable String study) {
    published =
        Sheet.read(
            new ByteArrayInputStream(resource("paper-results.csv")),
            "paper-results.csv",
            ReadOptions.defaults());
    Labels studies = key("study");
    rows =
        IntStream.range(0, published.rows())
            .filter(
                row ->
                    study == null
                        || studies.text(row).equalsIgnoreCase(study)
                        || List.of(studies.text(row).split("-", -1))
                            .contains(study.toUpperCase(Locale.ROOT)))
            .boxed()
            .toList();
    if (rows.isEmpty()) {
      throw new InputException(
          "Unknown study '"
              + study
              + "'. Use one of: "
              + String.join(", ", studies.levels())
              + ".");
    }
    measures.add(new Measure("bias", "model", Performance::bias, false));
    measures.add(new Measure("sd", "model", Performance::sd, false));
    for (String vcov : VCOVS) {
      measures.add(
          new Measure("se_" + vcov.toLowerCase(Locale.ROOT), vcov, Performance::se, false));
      measures.add(
          new Measure("cover_" + vcov.toLowerCase(Locale.ROOT), vcov, Performance::coverage, true));
    }
    measures.add(new Measure("converged", "model", Performance::converged, true));
  }

  private static byte[] resource(String name) {
    try (InputStream in = Reproduction.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException(
            "This jar was built without the data folder, and lacks " + name);
      }
      return in.readAllBytes();
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  private Labels key(String name) {
    return keys.computeIfAbsent(name, published::labels);
  }

  /** The scenarios that the chosen rows need, as an ordinary study. */
  public Study study(int replicates, long seed) {
    String text = new String(resource("paper-study.json"), StandardCharsets.UTF_8);
    List<String> needed = rows.stream().map(key("scenario")::text).toList();
    List<Study.Case> cases =
        StudySpec.read(Json.parse(text, "paper-study.json"), new ArrayList<>()).cases();
    return new Study(
        cases.stream().filter(one -> needed.contains(one.name())).toList(),
        replicates,
        seed,
        false);
  }

  private BiFunction<Integer, Measure, Performance> index(Results results) {
    Map<List<String>, Performance> index = new HashMap<>();
    for (Performance row : results.performance()) {
      Model model = row.analysis().model();
      index.put(
          List.of(
              row.scenario(),
              model.correlation().toString(),
              model.trend().toString(),
              row.term(),
              row.vcov()),
          row);
    }
    return (row, measure) ->
        Objects.requireNonNull(
            index.get(
                List.of(
                    key("scenario").text(row),
                    key("correlation").text(row),
                    key("trend").text(row),
                    key("term").text(row),
                    measure.vcov)));
  }

  /** Our figures, in the rows and columns of the published table. */
  public Table table(Results results) {
    BiFunction<Integer, Measure, Performance> ours = index(results);
    Table.Builder<Integer> table = Table.from(rows);
    for (String name : published.names().subList(1, published.names().indexOf("bias"))) {
      table.text(name, key(name)::text);
    }
    for (Measure measure : measures) {
      ToDoubleFunction<Integer> value =
          row -> measure.figure.apply(ours.apply(row, measure)).value();
      table.number(measure.name, row -> value.applyAsDouble(row) * (measure.share ? 100 : 1));
    }
    return table.build();
  }

  private List<Difference> differences(Results results) {
    BiFunction<Integer, Measure, Performance> index = index(results);
    List<Difference> differences = new ArrayList<>();
    for (Measure measure : measures) {
      Numbers theirs = published.numbers(measure.name);
      for (int row : rows) {
        Performance ours = index.apply(row, measure);
        Performance.Figure figure = measure.figure.apply(ours);
        double z =
            measure.share
                ? Agreement.ofShares(
                    figure.value(), ours.used(), theirs.get(row) / 100, PUBLISHED_REPLICATES, UNIT)
                : Agreement.ofMeans(
                    figure, ours.used(), theirs.get(row), PUBLISHED_REPLICATES, UNIT);
        if (!theirs.missing(row)) {
          // Convergence belongs to an optimiser, so it is shown but not scored.
          differences.add(
              new Difference(
                  row,
                  measure,
                  figure.value() * (measure.share ? 100 : 1),
                  theirs.get(row),
                  measure.name.equals("converged") ? Double.NaN : z));
        }
      }
    }
    differences.sort(Comparator.comparingInt(Difference::row));
    return differences;
  }

  /** Each published figure beside ours, with z, the difference in its Monte Carlo errors. */
  public Table comparison(Results results) {
    Table.Builder<Difference> table = Table.from(differences(results));
    for (String name : List.of("study", "scenario", "term", "correlation", "trend")) {
      table.text(name, one -> key(name).text(one.row));
    }
    return table
        .text("measure", one -> one.measure.name)
        .number("ours", Difference::ours)
        .number("published", Difference::published)
        .number("z", Difference::z)
        .build();
  }

  /** For the discrete-time rows and for CTD: the figures within three errors, and convergence. */
  public Table verdict(Results results) {
    List<Difference> differences = differences(results);
    List<Performance> performance = results.performance();
    Function<Boolean, double[]> scores =
        ctd ->
            differences.stream()
                .filter(one -> key("correlation").text(one.row).equals("ctd") == ctd)
                .mapToDouble(Difference::z)
                .filter(z -> !Double.isNaN(z))
                .map(Math::abs)
                .toArray();
    return Table.from(Stream.of(false, true).filter(ctd -> scores.apply(ctd).length > 0).toList())
        .text("models", ctd -> ctd ? "ctd" : "discrete")
        .integer("figures", ctd -> scores.apply(ctd).length)
        .integer(
            "within.3", ctd -> (int) Arrays.stream(scores.apply(ctd)).filter(z -> z <= 3).count())
        .number("largest.z", ctd -> Arrays.stream(scores.apply(ctd)).max().orElse(0))
        .number(
            "least.converged",
            ctd ->
                performance.stream()
                    .filter(row -> (row.analysis().model().correlation() == Correlation.CTD) == ctd)
                    .mapToDouble(row -> row.converged().value())
                    .min()
                    .orElse(Double.NaN))
        .build();
  }
}
