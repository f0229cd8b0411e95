package org.ctwedge.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private final StringWriter screen = new StringWriter();
  private long nanos;
  private final ProgressBar bar = new ProgressBar(new PrintWriter(screen), () -> nanos);

  private String at(double seconds, double share) {
    nanos = (long) (seconds * 1e9);
    bar.report(share);
    bar.draw();
    return screen.toString().substring(screen.toString().lastIndexOf('\r') + 1).strip();
  }

  @Test
  void waitsThenShowsTheTimeLeftAndMakesWayForOutput() throws IOException {
    assertEquals("", at(0.5, 0));
    assertEquals("Working... 1:05", at(65, 0));
    at(66, 0.25);
    assertTrue(at(76, 0.5).endsWith(" 50%  0:20 left"), screen.toString());
    bar.above(screen).write("result");
    assertTrue(screen.toString().endsWith("  \rresult"));
  }

  @Test
  void withoutATerminalLongWorkGetsOneEstimate() {
    for (int second = 0; second < 20; second++) {
      nanos = second * 1_000_000_000L;
      bar.estimate((second + 1) / 36_000.0);
    }
    assertEquals("This will take about 10 hours more.", screen.toString().strip());
  }
}
