package org.ctwedge.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchCommandTest {
  private static final String SEARCH =
      "search --clusters 12 --periods 5 --size 20 --icc 0.05 --cac 0.8 --effect 0.5 --effort 0.05";

  @TempDir Path folder;

  /** Standard output or, if the status is not 0, standard error. A % marks a scratch file. */
  private String run(int status, String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Arrays.stream(line.split(" "))
            .map(word -> word.startsWith("%") ? folder.resolve(word.substring(1)).toString() : word)
            .toArray(String[]::new);
    assertEquals(status, Main.run(out, err, args), err.toString());
    return (status == 0 ? out : err).toString();
  }

  private static List<String> column(String csv, String name) {
    int index = List.of(csv.lines().findFirst().orElseThrow().split(",")).indexOf(name);
    return csv.lines().skip(1).map(line -> line.split(",")[index]).toList();
  }

  private static String diagram(String csv) {
    return csv.lines()
        .skip(1)
        .map(line -> line.substring(line.indexOf(',')).replace("NA", ".").replace(",", ""))
        .collect(Collectors.joining(" "));
  }

  @Test
  void savesAScenarioThatTheOtherCommandsTake() {
    String search =
        SEARCH
            + " --power 0.8 --minimise cost --costs cluster=900,treated=5 --end-treated --format csv";
    String table = run(0, search + " --show comparison --save %found.json");
    assertEquals(
        List.of("search", "stepped wedge", "staircase", "parallel"), column(table, "design"));
    assertEquals(
        column(table, "power").get(0),
        column(run(0, "power %found.json --format csv"), "power").get(0));
    assertEquals(run(0, search), run(0, "design %found.json --format csv"));
    assertTrue(run(0, "study %found.json --replicates 5").contains("effect"));
    String slower =
        run(0, "search %found.json --transition 1 --budget Inf --effort 0.05 --format csv");
    assertTrue(diagram(slower).contains("0.1") && !diagram(slower).contains("01"), slower);
  }

  @ParameterizedTest
  @CsvSource({
    "staircase --clusters 3 --periods 5 --after 2, 011.. .011. ..011",
    "staircase --clusters 2 --periods 5 --before 2 --transition 1, 00.1. .00.1",
    "parallel --clusters 3 --periods 2, 11 11 00",
    "parallel-baseline --clusters 2 --periods 4 --transition 1, 0.11 0000",
    "crossover --clusters 2, 10 01",
    "crossover --clusters 2 --periods 5 --transition 1, 1.0.1 0.1.0",
    "batched --clusters 4 --periods 5 --delay 2, 011.. 001.. ..011 ..001"
  })
  void drawsDesignsByName(String flags, String expected) {
    assertEquals(expected, diagram(run(0, "design --format csv --design " + flags)));
  }

  @Test
  void allocatesTheClustersOfAFile() throws IOException {
    Files.writeString(folder.resolve("wards.csv"), "ward,site\nAsh,N\nElm,N\nOak,S\nYew,S\n");
    String design = "design --clusters 4 --periods 3 --format csv --seed 5 ";
    String table = run(0, design + "--allocate %wards.csv --names ward --strata site");
    assertEquals(table, run(0, design + "--names Ash,Elm,Oak,Yew --strata N,N,S,S"));
    assertEquals(
        List.of("2", "3"), column(table, "start").subList(0, 2).stream().sorted().toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        SEARCH + " --power 0.8 --budget 500; only one",
        SEARCH + " --minimise cost --costs ward=3; Unknown key 'ward'",
        SEARCH + " --icc-range 0.1; two values",
        SEARCH + " --max-switches 0; 'max_switches' is 0",
        SEARCH + " --power 0.9999999; The best that can be had",
        "design --design parallel --clusters 4 --after 2; no use for 'after'",
        "design --design parallel-baseline --clusters 4 --before 0; 'before' is 0",
        "design --design staircase --clusters 4 --periods 9; from 2 to 5",
        "design --design crossover --clusters 4 --periods 4 --transition 1; end in a transition",
        "design --clusters 3 --periods 4 --names a,b,c; needs --seed"
      })
  void refusesBadInput(String line, String message) {
    String said = run(2, line);
    assertTrue(said.contains(message), said);
  }
}
