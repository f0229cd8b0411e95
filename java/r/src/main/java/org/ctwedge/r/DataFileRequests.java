package org.ctwedge.r;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.ctwedge.Note;
import org.ctwedge.io.read.Foreign;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ReadSpec;
import org.ctwedge.table.Column;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Requests about a data file. A large table crosses to R a few columns at a time, since its numbers
 * and their serialised copy together take many times the memory of its text.
 */
final class DataFileRequests {
  /** About 16 MB of numbers. */
  private static final int CELLS_AN_ANSWER = 2_000_000;

  private record OpenFile(Sheet sheet, Iterator<Column> columns) {}

  private @Nullable OpenFile open;

  Fields answer(String name, Fields request, List<Note> notes) {
    if (name.equals("more")) {
      return nextColumns(Objects.requireNonNull(open), notes);
    }
    open = null;
    if (name.equals("close")) {
      return Fields.empty().with("more", false);
    }
    Path file = TrialRequests.path(request.text("file"));
    return switch (name) {
      case "format" -> {
        Foreign format = Foreign.of(file);
        yield Fields.empty().with("format", format == null ? null : format.name());
      }
      case "sheets" ->
          Fields.empty()
              .with(
                  "sheets",
                  request.flag("all") ? Sheet.sheetNames(file) : Sheet.filledSheetNames(file));
      case "read" -> {
        Sheet sheet = Sheet.read(file, ReadSpec.read(request));
        List<String> text = request.choices("text", sheet::resolve, List.of());
        yield nextColumns(new OpenFile(sheet, sheet.columns(new HashSet<>(text))), notes);
      }
      default -> throw new IllegalArgumentException("Unknown request " + name);
    };
  }

  private Fields nextColumns(OpenFile file, List<Note> notes) {
    List<Column> columns = new ArrayList<>();
    while (file.columns.hasNext() && (long) columns.size() * file.sheet.rows() < CELLS_AN_ANSWER) {
      columns.add(file.columns.next());
    }
    boolean more = file.columns.hasNext();
    open = more ? file : null;
    if (!more) {
      notes.addAll(file.sheet.notes());
    }
    return Fields.empty().with("table", new Table(columns)).with("more", more);
  }
}
