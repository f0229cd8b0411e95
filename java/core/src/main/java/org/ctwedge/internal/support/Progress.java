package org.ctwedge.internal.support;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries the share of long work that is done to whoever watches the thread, so that no signature
 * in between has to. The outermost {@link Parallel#forEach} reports by itself.
 */
public final class Progress {
  /** A search makes thousands of short loops, whose shares would say nothing of the whole. */
  private static final long QUIET_NANOS = 200_000_000;

  private static final ThreadLocal<@Nullable DoubleConsumer> LISTENER = new ThreadLocal<>();

  private Progress() {}

  /** Runs work under a listener, or under none. */
  public static <T> T watch(@Nullable DoubleConsumer listener, Supplier<T> work) {
    DoubleConsumer outer = LISTENER.get();
    LISTENER.set(listener);
    try {
      return work.get();
    } finally {
      LISTENER.set(outer);
    }
  }

  /** Runs work that reports its own share, from any thread. The loops inside it stay silent. */
  public static <T> T counted(Function<DoubleConsumer, T> work) {
    DoubleConsumer listener = LISTENER.get();
    return watch(null, () -> work.apply(listener == null ? share -> {} : listener));
  }

  /** Runs the part of some work that lies between two shares of it. Its loops fill that span. */
  public static <T> T span(double from, double to, Supplier<T> part) {
    Parallel.stopIfInterrupted();
    DoubleConsumer listener = LISTENER.get();
    if (listener == null) {
      return part.get();
    }
    listener.accept(from);
    T result = watch(share -> listener.accept(from + (to - from) * share), part);
    listener.accept(to);
    return result;
  }

  /** Runs steps 0 to count − 1 in order, on this thread, each as an equal span. */
  public static void steps(int count, IntConsumer step) {
    for (int k = 0; k < count; k++) {
      int index = k;
      span(
          k / (double) count,
          (k + 1.0) / count,
          () -> {
            step.accept(index);
            return index;
          });
    }
  }

  /** Runs a loop whose tasks call back as they end, from any thread. */
  static void tasks(int count, Consumer<Runnable> loop) {
    DoubleConsumer listener = LISTENER.get();
    if (listener == null) {
      loop.accept(() -> {});
      return;
    }
    long start = System.nanoTime();
    AtomicInteger done = new AtomicInteger();
    LISTENER.set(null);
    try {
      loop.accept(
          () -> {
            double share = done.incrementAndGet() / (double) count;
            if (System.nanoTime() - start > QUIET_NANOS) {
              listener.accept(share);
            }
          });
    } finally {
      LISTENER.set(listener);
    }
  }
}
