package org.ctwedge.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One trial, written tidily and untidily side by side, must give one fit. */
class TrialOptionsTest {
  private static final String TIDY =
      "--cluster cluster --treatment trt --period period --outcome y";
  private static final LocalDate EXCEL = LocalDate.of(1899, 12, 30);

  @TempDir static Path folder;

  private record Result(int status, String out, String err) {
    double estimate() {
      assertEquals(0, status, err);
      return Double.parseDouble(out.lines().toList().get(1).split(",", -1)[3]);
    }
  }

  @BeforeAll
  static void write() throws IOException {
    List<String> rows = new ArrayList<>();
    rows.add("cluster,hospital,ward,period,trt,phase,t,opened,date,serial,age,y,event,status");
    List<String> starts = new ArrayList<>(List.of("Cluster,Period,First day"));
    Random random = new Random(1);
    for (int i = 0; i < 8; i++) {
      LocalDate opened = LocalDate.of(2024, 1, 1).plusDays(17L * i);
      for (int k = 0; k < 40; k++) {
        int period = 1 + k / 8;
        int trt = period > 1 + i / 2 ? 1 : 0;
        int day = 28 * (period - 1) + random.nextInt(28);
        double y = 0.02 * day + random.nextGaussian();
        rows.add(
            String.format(
                Locale.ROOT,
                "%02d,%s,%d,%d,%d,%d,%s,%s,%s,%d,%d,%s,%d,%s",
                i,
                i < 4 ? "North" : "South",
                i % 4,
                period,
                trt,
                trt * (period > 3 ? 2 : 1),
                (day + 0.5) / 28,
                opened,
                opened.plusDays(day),
                opened.plusDays(day).toEpochDay() - EXCEL.toEpochDay(),
                40 + random.nextInt(40),
                y,
                y > 1.4 ? 1 : 0,
                y > 1.4 ? "died" : "survived"));
        if (k % 8 == 0) {
          starts.add("0" + i + "," + period + "," + opened.plusDays(28L * (period - 1)));
        }
      }
    }
    Files.write(folder.resolve("trial.csv"), rows);
    Files.write(folder.resolve("starts.csv"), starts);
    rows.removeIf(row -> row.contains("South") || row.contains(",2024-01-01,2024-01-0"));
    Files.write(folder.resolve("part.csv"), rows);
  }

  private static Result fit(String file, String options) {
    List<String> words = new ArrayList<>(List.of("fit", folder.resolve(file).toString()));
    for (String word : (options + " --correlation exch --format csv").split(" ", -1)) {
      words.add(word.endsWith(".csv") ? folder.resolve(word).toString() : word);
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    return new Result(
        Main.run(out, err, words.toArray(String[]::new)), out.toString(), err.toString());
  }

  private static void same(String tidy, String untidy) {
    Result result = fit("trial.csv", untidy);
    assertEquals(fit("trial.csv", tidy).estimate(), result.estimate(), 1e-6, untidy);
    assertFalse(result.err.contains("Warning"), result.err);
  }

  @Test
  void nestedClustersAndPhases() {
    String untidy =
        "--cluster hospital,ward --treatment phase --treated 1,2 --period period --outcome y";
    same(TIDY, untidy);
    assertTrue(fit("trial.csv", untidy).err.contains("Treated is phase = 1 or 2"));
    assertTrue(
        fit("trial.csv", TIDY.replace(" cluster", " ward")).err.contains("'hospital' first"));
    Result phases = fit("trial.csv", TIDY.replace("trt", "phase"));
    assertEquals(2, phases.status);
    assertTrue(phases.err.contains("'treated' the values 1, 2"), phases.err);
  }

  @Test
  void ownCalendarsAndSerialDates() {
    String bins = TIDY + " --trend period+bins2 --time ";
    same(bins + "t", bins + "date --cluster-start opened --period-length 28");
    same(bins + "t", bins + "date --starts-file starts.csv");
    same(bins + "t", bins + "serial --date-origin excel --starts-file starts.csv");
    assertTrue(fit("trial.csv", bins + "serial").err.contains("'date origin'"));
  }

  @Test
  void anOutcomeOfWords() {
    String binary = TIDY.replace(" y", " event") + " --family binomial";
    same(binary, binary.replace(" event", " status") + " --event died");
  }

  @Test
  void filtersKeepWhatAFileOfThoseRowsHolds() {
    assertEquals(
        fit("part.csv", TIDY).estimate(),
        fit("trial.csv", TIDY + " --where hospital=north --where date>2024-01-09").estimate(),
        1e-9);
    assertTrue(fit("trial.csv", TIDY + " --where age>100").err.contains("leaves no rows"));
  }
}
