package org.ctwedge.internal.support;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.ctwedge.InputException;

/** Runs numbered tasks on several threads. No thread outlives the call, however it ends. */
public final class Parallel {
  private static final int MOST_THREADS = 1024;

  private static final ThreadLocal<Boolean> IN_TASK = ThreadLocal.withInitial(() -> false);

  private Parallel() {}

  /** All the cores, unless this thread is already one of a number that somebody chose. */
  public static int spare() {
    return IN_TASK.get() ? 1 : cores();
  }

  /** The machine's cores, or fewer if the system property ctwedge.cores says so. */
  public static int cores() {
    int all = Runtime.getRuntime().availableProcessors();
    return Math.max(1, Math.min(all, Integer.getInteger("ctwedge.cores", all)));
  }

  public static int checked(int threads) {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new InputException(
          "threads is " + threads + ". Give a number from 1 to " + MOST_THREADS + ".");
    }
    return threads;
  }

  /** Long loops call this, so that interrupting the thread cancels them. */
  public static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted");
    }
  }

  /** Runs tasks 0 to count − 1, in no fixed order. The caller's thread takes its share. */
  public static void forEach(int count, int threads, IntConsumer task) {
    Progress.tasks(count, done -> forEach(count, threads, task, done));
  }

  private static void forEach(int count, int threads, IntConsumer task, Runnable done) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable work =
        () -> {
          boolean nested = IN_TASK.get();
          IN_TASK.set(true);
          try {
            for (int k = next.getAndIncrement();
                k < count && failure.get() == null;
                k = next.getAndIncrement()) {
              stopIfInterrupted();
              task.accept(k);
              done.run();
            }
          } catch (RuntimeException | Error problem) {
            failure.compareAndSet(null, problem);
          } finally {
            IN_TASK.set(nested);
          }
        };
    List<Thread> workers = new ArrayList<>();
    for (int k = 1; k < Math.min(threads, count); k++) {
      Thread worker = new Thread(work, "ctwedge-worker");
      worker.setDaemon(true);
      worker.start();
      workers.add(worker);
    }
    work.run();
    join(workers);
    if (failure.get() instanceof RuntimeException problem) {
      throw problem;
    }
    if (failure.get() instanceof Error problem) {
      throw problem;
    }
    stopIfInterrupted();
  }

  private static void join(List<Thread> workers) {
    boolean interrupted = false;
    for (Thread worker : workers) {
      while (worker.isAlive()) {
        try {
          worker.join();
        } catch (InterruptedException stop) {
          interrupted = true;
          workers.forEach(Thread::interrupt);
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
