package org.ctwedge.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.ctwedge.io.read.ReadOptions;
import org.ctwedge.io.read.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands predict, balance and sensitivity, and recruitment from counts. */
class LookCommandsTest {
  private static final Path DATA = Path.of(System.getProperty("ctwedge.root"), "data");
  private static final Path EVENTS = DATA.resolve("disinvestment-events.csv");
  private static final String ROLES = "--cluster ward --treatment trt --period period";
  private static final String MODEL =
      ROLES + " --outcome adverse --trials n --family binomial --correlation exch";

  @TempDir Path folder;

  private static String run(int status, String command, Path file, String flags, String... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Stream.of(
                new String[] {command, file.toString(), "--format", "csv"}, flags.split(" "), more)
            .flatMap(Stream::of)
            .toArray(String[]::new);
    assertEquals(status, Main.run(out, err, args), err.toString());
    return (status == 0 ? out : err).toString();
  }

  private static double number(String csv, String column, int row) {
    return Sheet.read(
            new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)),
            "output",
            ReadOptions.defaults())
        .numbers(column)
        .get(row);
  }

  @Test
  void newRowsDifferByTheEffect() throws IOException {
    Path rows = Files.writeString(folder.resolve("new.csv"), "period,trt\n4,0\n4,1\n");
    String predicted = run(0, "predict", EVENTS, MODEL + " --no-random --newdata", rows.toString());
    double effect = number(run(0, "fit", EVENTS, MODEL), "estimate", 0);
    assertEquals(effect, number(predicted, "fit", 1) - number(predicted, "fit", 0), 1e-9);
    assertEquals(
        Math.exp(effect),
        number(
            run(0, "sensitivity", EVENTS, MODEL + " --trend period --exponentiate"), "estimate", 0),
        1e-9);
    assertTrue(
        run(2, "predict", EVENTS, MODEL + " --newdata", rows.toString()).contains("cluster"));
    assertTrue(run(2, "predict", EVENTS, MODEL + " --vcov CR2").contains("--newdata"));
  }

  @Test
  void theTrialsOwnRowsPredictAsNewOnesDo() {
    String own = run(0, "predict", EVENTS, MODEL + " --type response");
    String again =
        run(0, "predict", EVENTS, MODEL + " --type response --newdata", EVENTS.toString());
    assertEquals(number(own, "fit", 30), number(again, "fit", 30), 1e-9);
  }

  @Test
  void countsStandForTheirPeople() throws IOException {
    StringBuilder counts = new StringBuilder("ward,period,time,trt,sex,n\n");
    StringBuilder people = new StringBuilder(counts);
    for (int k = 0; k < 6 * 4 * 4; k++) {
      int ward = k / 16;
      int period = 1 + k / 4 % 4;
      String row =
          ward
              + ","
              + period
              + ","
              + (period - 0.875 + k % 4 * 0.25)
              + ","
              + (period > 1 + ward % 3 ? 1 : 0)
              + (k % 2 == 0 ? ",f," : ",m,");
      counts.append(row).append(k * k % 7).append('\n');
      people.append((row + "1\n").repeat(k * k % 7));
    }
    Path byWeek = Files.writeString(folder.resolve("counts.csv"), counts);
    Path byPerson = Files.writeString(folder.resolve("people.csv"), people);
    for (String command : new String[] {"recruitment", "balance"}) {
      String flags = ROLES + (command.equals("balance") ? " --covariates sex" : " --time time");
      String column = command.equals("balance") ? "std.difference" : "shift";
      String expected = run(0, command, byPerson, flags);
      String found = run(0, command, byWeek, flags + " --count n");
      assertEquals(number(expected, column, 0), number(found, column, 0), 1e-9);
      assertEquals(number(expected, "p.value", 0), number(found, "p.value", 0));
    }
  }
}
