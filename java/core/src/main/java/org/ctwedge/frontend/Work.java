package org.ctwedge.frontend;

import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;

/**
 * Threads and progress. Interrupting the calling thread stops long work with a {@link
 * java.util.concurrent.CancellationException}.
 */
public final class Work {
  private Work() {}

  /** The threads that work uses unless it is given a number. */
  public static int cores() {
    return Parallel.cores();
  }

  /** The number of threads, if it is one that can be used. */
  public static int threads(int asked) {
    return Parallel.checked(asked);
  }

  /**
   * Runs work on this thread, and tells a listener how far its long loops have come.
   *
   * @param listener told, from any thread, the share that is done; 0 means that it is not known.
   *     Work with several long loops may count each from the start.
   */
  public static <T> T watch(DoubleConsumer listener, Supplier<T> work) {
    return Progress.watch(listener, work);
  }

  /** Runs work that counts for itself, and passes its shares to whoever is watching. */
  public static <T> T counted(Function<DoubleConsumer, T> work) {
    return Progress.counted(work);
  }
}
