package org.ctwedge.r;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ctwedge.fit.Fit;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.model.Model;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * The last few trials and fits. A fit in R is plain data, so every request about it sends its
 * columns and its model again, and is matched here on their whole content. An edited or reloaded
 * fit can therefore never get another's answer.
 */
final class RecentFits {
  private static final int KEPT = 6;

  /** Softly held, so that they never cause the heap to run out. */
  private static final Deque<SoftReference<Entry>> ENTRIES = new ArrayDeque<>();

  private record Entry(Fields columns, Trial trial, @Nullable Fields model, @Nullable Fit fit) {}

  private RecentFits() {}

  /** Checks the data and fits the model whatever is held, as the user's call to fit asks. */
  static Fit fitAfresh(Fields request) {
    Model model = AnalysisSpec.forData(request.fields("model"));
    Fields columns = request.fields("trial");
    return fit(columns, ColumnDecoder.builder(columns).build(), model);
  }

  /** The fit that a request is about. */
  static Fit fit(Fields request) {
    Model model = AnalysisSpec.forData(request.fields("model"));
    Fields columns = request.fields("trial");
    Entry found = find(columns, AnalysisSpec.write(model));
    return found != null && found.fit != null ? found.fit : fit(columns, trial(columns), model);
  }

  static Trial trial(Fields columns) {
    Entry found = find(columns, null);
    if (found != null) {
      return found.trial;
    }
    Trial trial = ColumnDecoder.builder(columns).build();
    keep(new Entry(columns, trial, null, null));
    return trial;
  }

  private static Fit fit(Fields columns, Trial trial, Model model) {
    Fit fit = Fit.of(trial, model);
    keep(new Entry(columns, trial, AnalysisSpec.write(model), fit));
    return fit;
  }

  private static synchronized void keep(Entry entry) {
    ENTRIES.addFirst(new SoftReference<>(entry));
    if (ENTRIES.size() > KEPT) {
      ENTRIES.removeLast();
    }
  }

  /** With a null model, any entry of these columns. */
  private static synchronized @Nullable Entry find(Fields columns, @Nullable Fields model) {
    for (SoftReference<Entry> held : ENTRIES) {
      Entry entry = held.get();
      if (entry != null
          && (model == null || same(model, entry.model))
          && same(columns, entry.columns)) {
        ENTRIES.remove(held);
        ENTRIES.addFirst(held);
        return entry;
      }
    }
    return null;
  }

  private static boolean same(@Nullable Object one, @Nullable Object other) {
    if (one instanceof RListDecoder.Vector a && other instanceof RListDecoder.Vector b) {
      return Arrays.equals(a.reals, b.reals) && Arrays.equals(a.integers, b.integers);
    }
    if (one instanceof Fields a && other instanceof Fields b) {
      Map<String, Object> own = a.toMap();
      Map<String, Object> others = b.toMap();
      return own.size() == others.size()
          && own.keySet().stream().allMatch(key -> same(own.get(key), others.get(key)));
    }
    if (one instanceof List<?> a && other instanceof List<?> b) {
      boolean equal = a.size() == b.size();
      for (int k = 0; equal && k < a.size(); k++) {
        equal = same(a.get(k), b.get(k));
      }
      return equal;
    }
    return Objects.deepEquals(one, other);
  }
}
