package org.ctwedge.trial;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.ctwedge.Note;
import org.ctwedge.support.Data;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.junit.jupiter.api.Test;

/** A warning that cries wolf is a fault. bench/warnings.R tries more designs. */
class NoFalseAlarmTest {
  @Test
  void rightlyDescribedTrialsGiveNoWarning() {
    for (int seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Data data = draw(seed, random);
      TrialBuilder builder =
          data.untimed()
              .covariate(Numbers.of("age", data.column(row -> Math.rint(data.age()[row]))))
              .unused(Numbers.of("id", data.column(row -> row)))
              .unused(Numbers.of("hospital", data.column(row -> data.cluster()[row] % 2)))
              .unused(Numbers.of("site", data.site()));
      switch (random.nextInt(3)) {
        case 0 -> builder.time(Numbers.of("time", data.time()));
        case 1 ->
            builder.time(
                Dates.of("date", data.column(row -> 19_000 + Math.floor(30 * data.time()[row]))));
        default -> builder.unused(Numbers.of("time", data.time()));
      }
      assertEquals(
          List.of(),
          builder.build().notes().stream().filter(Note::warning).toList(),
          "seed " + seed);
    }
  }

  private static Data draw(int seed, SplittableRandom random) {
    int periods = random.nextInt(10) == 0 ? 30 + random.nextInt(50) : 3 + random.nextInt(8);
    Data.Quirk[] quirks =
        Arrays.stream(Data.Quirk.values())
            .filter(quirk -> random.nextInt(3) == 0)
            .toArray(Data.Quirk[]::new);
    Data data =
        Data.draw(seed, 4 + random.nextInt(16), periods, 1 + random.nextInt(4), 0.1, 0.5, quirks);
    return switch (random.nextInt(4)) {
      case 0 -> data.withTreatment(row -> (data.cluster()[row] + data.period()[row]) % 2);
      case 1 ->
          data.where(row -> data.period()[row] != 2 + (data.cluster()[row] - 1) % (periods - 1));
      default -> data;
    };
  }
}
