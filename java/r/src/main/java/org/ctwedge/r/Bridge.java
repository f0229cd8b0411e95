package org.ctwedge.r;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.frontend.Work;
import org.ctwedge.io.spec.Fields;
import org.jspecify.annotations.Nullable;

/**
 * The one object that R holds. Short work runs in {@link #call}. Long work runs on a thread of its
 * own, so that R can wait in short spells, show progress and notice Ctrl-C.
 */
public final class Bridge {
  private static final int MILLIS_A_SPELL = 100;

  private final StudyRequests studies = new StudyRequests();
  private final DataFileRequests files = new DataFileRequests();
  private final List<RListDecoder.Vector> held = new ArrayList<>();
  private @Nullable ExecutorService worker;
  private @Nullable Thread thread;
  private @Nullable Future<byte[]> job;
  private volatile double progress;

  public Bridge() {}

  /** Takes a long vector of the next request, which is cheaper than serialising it. */
  public void hold(int position, double[] values) {
    hold(position, new RListDecoder.Vector(values, new int[0]));
  }

  public void hold(int position, int[] values) {
    hold(position, new RListDecoder.Vector(null, values));
  }

  /** A request that was given up may have left vectors behind. */
  private void hold(int position, RListDecoder.Vector values) {
    held.subList(position, held.size()).clear();
    held.add(values);
  }

  private List<RListDecoder.Vector> takeHeld() {
    List<RListDecoder.Vector> taken = List.copyOf(held);
    held.clear();
    return taken;
  }

  /** Answers a request. Failure is an answer too, so that R never shows a Java stack trace. */
  public byte[] call(byte[] bytes) {
    try {
      Fields request = RListDecoder.decode(bytes, takeHeld());
      List<Note> notes = new ArrayList<>();
      Fields result = dispatch(request.text("op"), request, notes);
      return RListEncoder.encode(result.with("notes", notes(notes)));
    } catch (InputException problem) {
      return failure("input", String.valueOf(problem.getMessage()));
    } catch (CancellationException stopped) {
      return failure("interrupt", "Interrupted.");
    } catch (OutOfMemoryError full) {
      return failure("memory", "");
    } catch (RuntimeException | StackOverflowError fault) {
      return fault(fault);
    }
  }

  private static byte[] fault(Throwable fault) {
    StackTraceElement[] trace = fault.getStackTrace();
    return failure(
        "internal",
        "ctwedge met a fault of its own; please report it. "
            + fault
            + (trace.length > 0 ? " at " + trace[0] : ""));
  }

  private static byte[] failure(String kind, String message) {
    return RListEncoder.encode(Fields.empty().with("failure", kind).with("message", message));
  }

  static Fields notes(List<Note> notes) {
    Set<String> seen = new HashSet<>();
    List<Note> distinct = notes.stream().filter(note -> seen.add(note.text())).toList();
    return Fields.empty()
        .with("text", distinct.stream().map(Note::text).toList())
        .with("kind", distinct.stream().map(note -> note.warning() ? "warning" : "note").toList())
        .with("code", distinct.stream().map(Note::code).toList())
        .with("subject", distinct.stream().map(note -> note.subject().toString()).toList())
        .with("audience", distinct.stream().map(note -> note.audience().toString()).toList());
  }

  private Fields dispatch(String op, Fields request, List<Note> notes) {
    int dot = op.indexOf('.');
    String name = op.substring(dot + 1);
    return switch (op.substring(0, dot)) {
      case "fit" -> FitRequests.answer(name, request, notes);
      case "data" -> TrialRequests.answer(name, request, notes);
      case "file" -> files.answer(name, request, notes);
      case "recruit" -> RecruitmentRequests.answer(name, request, notes);
      case "selection" -> SelectionRequests.answer(request, notes);
      case "look" -> PredictionRequests.answer(name, request, notes);
      case "plan" -> PowerRequests.answer(name, request, notes);
      case "search" -> SearchRequests.answer(name, request, notes);
      case "export" -> ExportRequests.answer(name, request);
      case "study" -> Work.counted(report -> studies.answer(name, request, notes, report));
      default -> throw new IllegalArgumentException("Unknown request " + op);
    };
  }

  /** Starts a request on the job's thread, and then waits as {@link #await} does. */
  public byte[] start(byte[] bytes) throws InterruptedException {
    progress = 0;
    if (worker == null) {
      // Handing over to a waiting thread costs far less than starting one.
      worker =
          Executors.newSingleThreadExecutor(
              work -> {
                thread = new Thread(work, "ctwedge-job");
                thread.setDaemon(true);
                return thread;
              });
    }
    job = worker.submit(() -> Work.watch(share -> progress = share, () -> call(bytes)));
    return await();
  }

  /** Waits a little for the answer, which is empty if the work goes on. */
  public byte[] await() throws InterruptedException {
    try {
      byte[] answer = Objects.requireNonNull(job).get(MILLIS_A_SPELL, TimeUnit.MILLISECONDS);
      job = null;
      return answer;
    } catch (TimeoutException working) {
      return new byte[0];
    } catch (ExecutionException fault) {
      return fault(Objects.requireNonNullElse(fault.getCause(), fault));
    }
  }

  /** The share of the job that is done, or 0 if that is not known. */
  public double progress() {
    return progress;
  }

  /** Stops the job, and returns when no thread of ours is left. */
  public void stop() throws InterruptedException {
    if (worker != null && thread != null) {
      worker.shutdownNow();
      thread.join();
    }
    worker = null;
    job = null;
  }

  /** The heap's limit. */
  public double megabytes() {
    return Runtime.getRuntime().maxMemory() / (double) (1 << 20);
  }
}
