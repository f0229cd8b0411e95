package org.ctwedge.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.Version;
import org.ctwedge.io.read.ReadOptions;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.table.Labels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

class CommandsTest {
  private static final Path ROOT = Path.of(System.getProperty("ctwedge.root"));
  private static final String CELLS =
      "fit @data/disinvestment-summaries.csv --outcome mean --count n --sd sd --cluster ward --treatment trt --period period";
  private static final String PLAN =
      "--clusters 16 --periods 5 --size 20 --icc 0.05 --cac 0.5 --correlation ctd --effect 0.3";

  @TempDir Path folder;

  private record Result(int status, String out, String err) {
    Sheet table() {
      assertEquals(0, status, err);
      return Sheet.read(
          new ByteArrayInputStream(out.getBytes(StandardCharsets.UTF_8)),
          "output",
          ReadOptions.defaults());
    }

    double number(String column, int row) {
      return table().numbers(column).get(row);
    }
  }

  /**
   * A word that starts with @ is a path in the project, and one with % a path in a scratch folder.
   */
  private Result run(String line) {
    String[] args =
        Arrays.stream(line.split(" "))
            .map(
                word ->
                    word.startsWith("@")
                        ? ROOT.resolve(word.substring(1))
                        : word.startsWith("%") ? folder.resolve(word.substring(1)) : word)
            .map(Object::toString)
            .toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    return new Result(Main.run(out, err, args), out.toString(), err.toString());
  }

  @Test
  void theRealTrialFromItsSummaries() {
    Result result = run(CELLS + " --correlation exch,ne,dtd --vcov model,CR0,CR3 --format csv");
    assertEquals(
        "correlation,term,vcov,estimate,std.error,df,statistic,p.value,conf.low,conf.high",
        result.out.lines().findFirst().orElseThrow());
    assertEquals(0.507069, result.number("std.error", 2), 1e-5);
    assertEquals(1.879551, result.number("estimate", 8), 1e-4);
    assertEquals(
        0.0734,
        run(CELLS + " --correlation ne --effect exposure --show lrt --format csv")
            .number("p.value", 1),
        5e-5);
  }

  @Test
  void theRealTrialFromItsRows() {
    assumeTrue(
        Files.exists(ROOT.resolve("../shared/data/disinvestment.csv")),
        "The trial's rows are absent");
    Result result =
        run(
            "fit @../shared/data/disinvestment.csv --outcome los --cluster ward --treatment trt --period period --effect exposure --format csv");
    assertEquals(2.767516, result.number("estimate", 6), 1e-4);
    assertEquals(0.771404, result.number("std.error", 6), 1e-4);
  }

  @Test
  void everyTableOfAFitComesAsJson() {
    Result result =
        run(
            CELLS
                + " --effect exposure --strata hospital --reassignments 99 --format json --contrast exposure1=1,exposure2=-1"
                + " --show effects,fit,icc,components,coefficients,constancy,lrt,randomisation,influence");
    assertEquals(0, result.status, result.err);
    Fields json = Json.parse(result.out, "output");
    List<Fields> coefficients = json.each("coefficients");
    assertEquals(
        coefficients.get(1).number("estimate") - coefficients.get(2).number("estimate"),
        json.each("effects").get(0).number("estimate"),
        1e-12);
    assertEquals(12, json.each("influence").size());
  }

  @Test
  void aSimulatedTrialFitsAlikeFromTimesAndFromDates() {
    assertEquals(
        0,
        run("simulate " + PLAN + " --days 7 --start-date 2024-01-01 --output %trial.csv").status);
    String fit =
        "fit %trial.csv --outcome y --cluster cluster --treatment trt --correlation ctd --format csv";
    double expected = run(fit + " --time time").number("std.error", 0);
    assertEquals(expected, run(fit + " --time date --period period").number("std.error", 0), 1e-8);
    assertEquals(
        expected,
        run(fit
                + " --time date --period-starts 2024-01-01,2024-01-08,2024-01-15,2024-01-22,2024-01-29")
            .number("std.error", 0),
        1e-8);
  }

  @Test
  void thePapersColumnsNeedNoOptions() throws Exception {
    Result tests = run("recruitment @data/example-recruitment.csv --format csv --plot %curves.svg");
    assertEquals(10, tests.number("shift", 1), 1e-9);
    assertTrue(tests.err.contains("sensitivity"));
    Result table =
        run(
            "sensitivity @data/example-recruitment.csv --outcome y --format csv --plot %forest.svg");
    assertEquals(12, table.table().rows());
    assertTrue(table.err.replace('\n', ' ').contains("who was recruited"));
    assertEquals(12, svg("forest.svg").getElementsByTagName("circle").getLength());
  }

  @Test
  void aClustersNameStaysText() throws Exception {
    Files.writeString(
        folder.resolve("t.csv"),
        Files.readString(ROOT.resolve("data/example-recruitment.csv"))
            .replace("Ward A", "=A1<script>"));
    assertTrue(
        run("recruitment %t.csv --show clusters --format csv --plot %curves.svg")
            .out
            .contains("'=A1"));
    assertEquals(0, svg("curves.svg").getElementsByTagName("script").getLength());
  }

  private Document svg(String name) throws Exception {
    return javax.xml.parsers.DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(folder.resolve(name).toFile());
  }

  @Test
  void shardsAndThreadsGiveTheSameBytes() {
    String study = "study @data/example-study.json --replicates 30 --format csv";
    for (int shard = 1; shard <= 3; shard++) {
      assertEquals(0, run(study + " --checkpoint %run --shard " + shard + "/3").status);
    }
    assertEquals(run(study + " --threads 1").out, run(study + " --merge %run").out);
    assertEquals(run(study + " --threads 1").out, run(study + " --threads 8 --keep %all.csv").out);
    assertEquals(30 * 6, Sheet.read(folder.resolve("all.csv"), ReadOptions.defaults()).rows());
    assertEquals(2, run(study + " --checkpoint %run --seed 2").status);
  }

  @Test
  void powerAndItsRelatives() {
    assertEquals(
        0.8074,
        run("power --clusters 3,3,3 --size 50 --icc 0 --effect 0.2 --df Inf --format csv")
            .number("power", 0),
        5e-5);
    double clusters =
        run("power " + PLAN + " --solve clusters --power 0.9 --format csv").number("clusters", 0);
    Result curve =
        run(
            "power "
                + PLAN
                + " --vary clusters="
                + (clusters - 4)
                + ","
                + clusters
                + " --format csv");
    assertTrue(curve.number("power", 0) < 0.9 && curve.number("power", 1) >= 0.9);
    assertEquals(80, run("power " + PLAN + " --information --format csv").table().rows());
    assertTrue(
        run("power " + PLAN + " --analysis-correlation ne --simulate 50").out.contains("CR3"));
    assertEquals(
        0.25,
        run("translate --icc 0.1 --cac 0.5 --from ctd --length 2 --format csv").number("cac", 0),
        1e-12);
  }

  /** With 100 replicates the errors are wide, and the comparison allows for that by itself. */
  @Test
  void aReducedReproductionAgreesWithThePaper() throws IOException {
    assertEquals(0, run("reproduce --output %paper --replicates 100").status);
    List<String> ours = Files.readAllLines(folder.resolve("paper/simulation.csv"));
    List<String> theirs = Files.readAllLines(ROOT.resolve("data/paper-results.csv"));
    assertEquals(theirs.get(0), "scenario," + ours.get(0));
    assertEquals(theirs.size(), ours.size());
    for (int k = 1; k < ours.size(); k++) {
      assertEquals(
          List.of(theirs.get(k).split(",", -1)).subList(1, 15),
          List.of(ours.get(k).split(",", -1)).subList(0, 14));
      assertTrue(ours.get(k).endsWith(",100") && !ours.get(k).contains("NA"), ours.get(k));
    }
    Sheet comparison = Sheet.read(folder.resolve("paper/comparison.csv"), ReadOptions.defaults());
    double[] z = comparison.numbers("z").toArray();
    Labels structure = comparison.labels("correlation");
    int[] scored =
        IntStream.range(0, z.length)
            .filter(k -> !Double.isNaN(z[k]) && !structure.text(k).equals("ctd"))
            .toArray();
    assertEquals(1560, scored.length);
    long within = Arrays.stream(scored).filter(k -> Math.abs(z[k]) <= 3).count();
    assertTrue(within >= 0.99 * scored.length, within + " of " + scored.length);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        CELLS + " --correlation ar1 | exch, ne, dtd, ctd",
        CELLS + " --corelation ne | --correlation",
        CELLS + " --correlation ctd | time column",
        CELLS + " --trend oracle | simulation studies",
        CELLS + " --covariates hospitl | hospital",
        CELLS + " --seed 3 | randomisation",
        CELLS + " --show icc,fit --format csv | one table",
        CELLS + " --show randomisation | strata",
        "fit %absent.csv --outcome y | absent.csv",
        "recruitment @data/disinvestment-summaries.csv --cluster ward --treatment trt --period period | no times",
        "simulate --clusters 8 --periods 5 --size 5 --icc 1 | 'icc' is 1",
        "power --clusters 0,8 --size 5 --icc 0 --effect 1 | switch together",
        "reproduce --output %x --study IX | VIII"
      })
  void badInputGetsStatus2AndNoStackTrace(String line, String words) {
    Result result = run(line);
    assertEquals(2, result.status, result.err);
    assertEquals("", result.out);
    assertTrue(result.err.contains(words), result.err);
    assertFalse(result.err.contains("Exception"));
  }

  @Test
  void aBadCellIsNamedByItsLineInTheFile() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        "My trial\n\nward,period,trt,y\na,1,0,1\na,2,1,2\nb,1,0,3\nb,2,2,4\nc,1,0,1\nc,2,1,2\n");
    assertTrue(
        run("fit %t.csv --outcome y --cluster ward --treatment trt --period period")
            .err
            .contains("Row 7 of column 'trt' is '2'"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit",
        "recruitment",
        "sensitivity",
        "simulate",
        "study",
        "power",
        "translate",
        "reproduce"
      })
  void helpHasExamples(String command) {
    assertTrue(run(command + " --help").out.contains("  ctwedge " + command + " "));
  }

  @Test
  void theVersionIsTheSameEverywhere() throws IOException {
    assertEquals("ctwedge " + Version.current(), run("--version").out.strip());
    assertTrue(
        Files.readString(ROOT.resolve("java/pom.xml"))
            .contains("parent</artifactId>\n  <version>" + Version.current() + "<"));
    assertTrue(
        Files.readAllLines(ROOT.resolve("rpkg/DESCRIPTION"))
            .contains("Version: " + Version.current()));
  }
}
