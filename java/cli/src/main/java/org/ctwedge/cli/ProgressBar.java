package org.ctwedge.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.LongSupplier;
import org.ctwedge.table.Durations;

/**
 * A line on a terminal, after a second's silence, that shows the share done and the time left.
 * Without a terminal, long work gets one estimate of its time.
 */
final class ProgressBar {
  private static final int WIDTH = 30;
  private static final int LINE = 55;
  private static final long MILLIS_BETWEEN = 250;
  private static final double SECOND = 1e9;

  /** Java needs some seconds to reach its full speed, and short work needs no warning. */
  private static final double ESTIMATE_AFTER = 5 * SECOND;

  private static final double LONG_WORK = 60 * SECOND;

  private final PrintWriter terminal;
  private final LongSupplier nanos;
  private final long started;
  private long spoke;
  private boolean drawn;
  private boolean estimated;
  private double share;

  // Where the count began, from which its pace is judged.
  private long baseTime;
  private double baseShare;

  ProgressBar(PrintWriter terminal, LongSupplier nanos) {
    this.terminal = terminal;
    this.nanos = nanos;
    started = nanos.getAsLong();
    spoke = started;
    baseTime = started;
  }

  /** Redraws until the process ends. */
  void start() {
    TimerTask redraw =
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        };
    new Timer("ctwedge-progress", true).schedule(redraw, MILLIS_BETWEEN, MILLIS_BETWEEN);
    Runtime.getRuntime().addShutdownHook(new Thread(this::clear));
  }

  synchronized void report(double done) {
    // Threads may report a little out of order. A long way back is a new loop.
    if (share == 0 || done < share / 2) {
      baseTime = nanos.getAsLong();
      baseShare = done;
    }
    share = done;
  }

  /** Takes the place of {@link #report} where no bar is drawn. */
  synchronized void estimate(double done) {
    report(done);
    long now = nanos.getAsLong();
    if (!estimated
        && (double) (now - baseTime) >= ESTIMATE_AFTER
        && share > baseShare
        && left(now) > LONG_WORK) {
      estimated = true;
      terminal.println("This will take about " + Durations.words(left(now) / SECOND) + " more.");
      terminal.flush();
    }
  }

  private double left(long now) {
    return (double) (now - baseTime) * (1 - share) / (share - baseShare);
  }

  synchronized void draw() {
    long now = nanos.getAsLong();
    if ((double) (now - spoke) < SECOND) {
      return;
    }
    String line = "Working... " + clock((double) (now - started));
    if (share > baseShare && share < 1) {
      String bar = padded("=".repeat((int) (share * WIDTH)), WIDTH);
      line =
          String.format(Locale.ROOT, "[%s] %3.0f%%  %s left", bar, 100 * share, clock(left(now)));
    }
    terminal.print("\r" + padded(line, LINE));
    terminal.flush();
    drawn = true;
  }

  private static String padded(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }

  private static String clock(double nanoseconds) {
    long seconds = Math.round(nanoseconds / SECOND);
    return String.format(Locale.ROOT, "%d:%02d", seconds / 60, seconds % 60);
  }

  private synchronized void clear() {
    spoke = nanos.getAsLong();
    if (drawn) {
      terminal.print("\r" + padded("", LINE) + "\r");
      terminal.flush();
      drawn = false;
    }
  }

  /** A writer that takes the line away before it writes. */
  Writer above(Writer target) {
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) throws IOException {
        clear();
        target.write(text, offset, length);
      }

      @Override
      public void flush() throws IOException {
        clear();
        target.flush();
      }

      @Override
      public void close() throws IOException {
        target.close();
      }
    };
  }
}
