package org.ctwedge.r;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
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
  private final Studies studies = new Studies();
  private @Nullable Thread job;
  private volatile double progress;
  private volatile byte @Nullable [] answer;

  public Bridge() {}

  /** Answers a request. Failure is an answer too, so that R never shows a Java stack trace. */
  public byte[] call(byte[] bytes) {
    try {
      Fields request = Decoder.decode(bytes);
      List<Note> notes = new ArrayList<>();
      Fields result = dispatch(request.text("op"), request, notes);
      return Encoder.encode(result.with("notes", notes(notes)));
    } catch (InputException problem) {
      return failure("input", String.valueOf(problem.getMessage()));
    } catch (CancellationException stopped) {
      return failure("interrupt", "Interrupted.");
    } catch (OutOfMemoryError full) {
      return failure("memory", "");
    } catch (RuntimeException | StackOverflowError fault) {
      StackTraceElement[] trace = fault.getStackTrace();
      return failure(
          "internal",
          "ctwedge met a fault of its own; please report it. "
              + fault
              + (trace.length > 0 ? " at " + trace[0] : ""));
    }
  }

  private static byte[] failure(String kind, String message) {
    return Encoder.encode(Fields.empty().with("failure", kind).with("message", message));
  }

  static Fields notes(List<Note> notes) {
    List<String> texts = new ArrayList<>();
    List<String> kinds = new ArrayList<>();
    for (Note note : notes) {
      if (!texts.contains(note.text())) {
        texts.add(note.text());
        kinds.add(note.warning() ? "warning" : "note");
      }
    }
    return Fields.empty().with("text", texts).with("kind", kinds);
  }

  private Fields dispatch(String op, Fields request, List<Note> notes) {
    int dot = op.indexOf('.');
    String name = op.substring(dot + 1);
    return switch (op.substring(0, dot)) {
      case "fit" -> Fits.answer(name, request, notes);
      case "data" -> Trials.answer(name, request, notes);
      case "plan" -> Plans.answer(name, request, notes);
      case "study" -> Work.counted(report -> studies.answer(name, request, notes, report));
      default -> throw new IllegalArgumentException("Unknown request " + op);
    };
  }

  /** Starts a request on its own thread. */
  public void start(byte[] bytes) {
    progress = 0;
    answer = null;
    Thread thread =
        new Thread(
            () -> answer = Work.watch(share -> progress = share, () -> call(bytes)), "ctwedge-job");
    thread.setDaemon(true);
    thread.start();
    job = thread;
  }

  /** Waits a little. Returns the share done, or −1 once the answer is ready. */
  public double await(int millis) throws InterruptedException {
    if (job != null) {
      job.join(millis);
    }
    return job != null && job.isAlive() ? progress : -1;
  }

  /** Stops the job if it is still running, and hands over its answer. */
  public byte[] finish() throws InterruptedException {
    if (job != null) {
      job.interrupt();
      job.join();
    }
    byte[] result = answer;
    job = null;
    answer = null;
    return result != null
        ? result
        : failure("internal", "Java stopped without an answer; please report it.");
  }

  /** The heap's limit. */
  public double megabytes() {
    return Runtime.getRuntime().maxMemory() / (double) (1 << 20);
  }
}
