package org.ctwedge.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.ctwedge.io.read.ReadOptions;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.option.Option;
import org.ctwedge.option.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

class FitCommandTest {
  private static final Path ROOT = Path.of(System.getProperty("ctwedge.root"));
  private static final Path EVENTS = ROOT.resolve("data/disinvestment-events.csv");
  private static final String COLUMNS = "--cluster ward --treatment trt --period period ";
  private static final String BINARY =
      COLUMNS + "--outcome long_stay --trials n --family binomial ";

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

  private static Result fit(Path file, String flags, String... more) {
    List<String> args = new ArrayList<>(List.of("fit", file.toString()));
    args.addAll(List.of(flags.split(" ")));
    args.addAll(List.of(more));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    return new Result(
        Main.run(out, err, args.toArray(String[]::new)), out.toString(), err.toString());
  }

  private static Path unshipped(String name) {
    Path file = ROOT.resolve("../shared/data/" + name);
    assumeTrue(Files.exists(file), name + " is absent");
    return file;
  }

  @Test
  void theHelpHasEveryOptionAndValue() {
    String help = fit(EVENTS, "--help").out.replaceAll("\\s+", " ");
    for (List<Option> group : List.of(Options.MODEL, Options.INFERENCE)) {
      for (Option option : group) {
        assertTrue(help.contains(option.flag()), option.flag());
        option.values().forEach(value -> assertTrue(help.contains(value.name()), value.name()));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--trials n --family binomial, 0.057798, 0.127658, conditional log odds ratio",
    "--trials n --family binomial --approach gee --link log, 0.058951, 0.095083, marginal log risk ratio",
    "--exposure n --family poisson --method reml, 0.05146, 0.115045, conditional log rate ratio"
  })
  void adverseEventsGiveTheReferenceFits(
      String flags, double estimate, double error, String measure) {
    Result result = fit(EVENTS, COLUMNS + "--outcome adverse --format csv " + flags);
    assertEquals(estimate, result.number("estimate", 0), 1e-4);
    assertEquals(error, result.number("std.error", 0), 1e-4);
    assertEquals(measure, result.table().labels("measure").text(0));
  }

  @Test
  void correlationsCanBeHeld() {
    Result result =
        fit(
            unshipped("heart-health.csv"),
            "--outcome smoking_screened_num --trials smoking_screened_denom --cluster site_id"
                + " --treatment phase --treated 1,2 --period quarter --family binomial --approach gee"
                + " --correlation ne --fixed icc=0.47,cac=0.8 --show fit --format csv");
    assertEquals(0.47, result.number("icc", 0), 1e-9);
    assertEquals(0.8, result.number("cac", 0), 1e-9);
  }

  @Test
  void aCohortGivesTheReferenceFit() {
    Result result =
        fit(
            unshipped("hiv-testing.csv"),
            "--outcome tested --cluster city --treatment trt --period period --person person"
                + " --correlation exch --format csv");
    assertEquals(0.132793, result.number("estimate", 0), 1e-4);
    assertEquals(0.047923, result.number("std.error", 0), 1e-4);
  }

  @Test
  void ratiosAndMarginsFollowFromTheEffect() {
    String gee = BINARY + "--approach gee --link log --format csv";
    assertEquals(
        Math.exp(0.027098), fit(EVENTS, gee + " --exponentiate").number("estimate", 0), 1e-4);
    assertEquals(
        Math.exp(0.027098), fit(EVENTS, gee + " --show margins").number("estimate", 3), 1e-4);
  }

  @Test
  void underIndependenceASubgroupEqualsItsOwnRows() {
    String flags = BINARY + "--correlation independence --format csv ";
    assertEquals(
        fit(EVENTS, flags + "--where hospital=2").number("estimate", 0),
        fit(EVENTS, flags + "--by hospital").number("estimate", 1),
        1e-6);
  }

  @Test
  void subgroupsAreDrawnWithTheirLabelsAsText() throws Exception {
    Path file = folder.resolve("events.csv");
    Files.writeString(file, Files.readString(EVENTS).replaceAll("(?m)^(\\d+),2,", "$1,<b>&,"));
    Path plot = folder.resolve("forest.svg");
    Result result = fit(file, BINARY + "--by hospital --exponentiate --plot", plot.toString());
    assertEquals(0, result.status, result.err);
    assertTrue(result.out.contains("den.df"), result.out);
    Document svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(plot.toFile());
    assertEquals(3, svg.getElementsByTagName("circle").getLength());
    String words = svg.getDocumentElement().getTextContent();
    assertTrue(words.contains("effect:<b>&") && words.contains("Conditional odds ratio"), words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "--link identity; 2; approach 'gee'",
        "--approach gee --effect exposure --show lrt; 2; likelihood",
        "--approach gee --link identity --exponentiate; 2; identity link",
        "--show margins --exponentiate; 2; --exponentiate needs --show effects",
        "--term effect; 2; --term needs --show randomisation or influence",
        "--fixed 0.05; 2; icc=0.05",
        "--fixed icc=0.05,icc=0.1; 2; twice",
        "--plot forest.png; 2; .svg",
        "--show fit --vcov CR2; 0; Warning: --vcov",
        "--level 0.05; 0; Warning: The level"
      })
  void noFlagIsIgnored(String flags, int status, String words) {
    Result result = fit(EVENTS, BINARY + flags);
    assertEquals(status, result.status, result.err);
    assertTrue(result.err.contains(words), result.err);
  }
}
