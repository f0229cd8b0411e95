package org.ctwedge.cli;

import java.io.PrintWriter;
import java.util.Locale;

/** A line on a terminal that shows the share done and the time left. */
final class ProgressBar {
  private static final int WIDTH = 30;
  private static final long NANOS_BETWEEN = 250_000_000;

  private final PrintWriter terminal;
  private final long start = System.nanoTime();
  private long shown = start;

  ProgressBar(PrintWriter terminal) {
    this.terminal = terminal;
  }

  synchronized void show(double share) {
    long now = System.nanoTime();
    if (now - shown > NANOS_BETWEEN) {
      shown = now;
      long left = Math.round((double) (now - start) / 1e9 * (1 - share) / share);
      int filled = (int) (share * WIDTH);
      terminal.printf(
          Locale.ROOT,
          "\r[%s%s] %3.0f%%  %d:%02d left  ",
          "=".repeat(filled),
          " ".repeat(WIDTH - filled),
          100 * share,
          left / 60,
          left % 60);
      terminal.flush();
    }
  }

  synchronized void clear() {
    if (shown != start) {
      terminal.print("\r" + " ".repeat(2 * WIDTH) + "\r");
      terminal.flush();
    }
  }
}
