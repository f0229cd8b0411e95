package org.ctwedge.io.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The table in a CSV, TSV or .xlsx file. A column is parsed when it is asked for, so a fault in one
 * that is not used does no harm.
 *
 * <p>Whatever cannot be read for certain is an {@link InputException}, and whatever is skipped or
 * decided is in {@link #notes()}. Since reading a column may add notes, a sheet is not thread-safe.
 */
public final class Sheet {
  private static final int NEAREST = 5;

  private final List<RawColumn> fields;
  private final List<String> names;
  private final Set<Note> notes;
  private final ColumnTypeDetector typing;

  private Sheet(List<RawColumn> fields, ReadOptions options, Set<Note> notes) {
    List<String> all = new ArrayList<>();
    for (RawColumn field : fields) {
      all.add(field.name());
    }
    this.fields = fields;
    this.names = List.copyOf(all);
    this.notes = notes;
    this.typing = new ColumnTypeDetector(fields, options, notes);
  }

  /** Reads a file, whose content and not its name gives the format. */
  public static Sheet read(Path file, ReadOptions options) {
    try (InputStream in = FormatDetector.open(file)) {
      return read(in, file, file.toString(), options);
    } catch (IOException e) {
      throw FormatDetector.unreadable(file.toString(), e);
    }
  }

  /** Reads a stream and leaves it open. Messages call it {@code displayName}. */
  public static Sheet read(InputStream in, String displayName, ReadOptions options) {
    return read(in, null, displayName, options);
  }

  private static Sheet read(InputStream in, @Nullable Path file, String name, ReadOptions options) {
    Set<Note> notes = new LinkedHashSet<>();
    try {
      return new Sheet(
          TableLocator.fields(FormatDetector.read(in, file, options, notes), options, notes),
          options,
          notes);
    } catch (IOException e) {
      throw FormatDetector.unreadable(name, e);
    } catch (InputException e) {
      // Which sheet was taken may be the cause.
      StringBuilder message = new StringBuilder("Cannot read '" + name + "'. " + e.getMessage());
      for (Note note : notes) {
        message.append(note.warning() ? " " + note.text() : "");
      }
      throw new InputException(message.toString(), e);
    } catch (OutOfMemoryError e) {
      throw FileLimits.outOfMemory(e);
    }
  }

  /** The sheets of a workbook, in order; none for a text file. */
  public static List<String> sheetNames(Path file) {
    return sheetNames(file, true);
  }

  /** Those that are visible and not empty. The first is read unless another is chosen. */
  public static List<String> filledSheetNames(Path file) {
    return sheetNames(file, false);
  }

  private static List<String> sheetNames(Path file, boolean all) {
    try {
      return FormatDetector.sheetNames(file, all);
    } catch (IOException e) {
      throw FormatDetector.unreadable(file.toString(), e);
    }
  }

  public List<String> names() {
    return names;
  }

  public int rows() {
    return fields.get(0).size();
  }

  /** For each data row, the number that an editor or a spreadsheet shows beside it. */
  public int[] lines() {
    RawColumn field = fields.get(0);
    int[] lines = new int[field.size()];
    for (int row = 0; row < lines.length; row++) {
      lines[row] = field.grid().line(field.first() + row);
    }
    return lines;
  }

  /** What was skipped or decided, in the file and in the columns read so far. */
  public List<Note> notes() {
    return List.copyOf(notes);
  }

  /** Whether any column has the name, ignoring letter case and stray spaces. */
  public boolean has(String name) {
    return !matches(name).isEmpty();
  }

  /** The file's spelling of a name: an exact match, or else one in another case or spacing. */
  public String resolve(String name) {
    return field(name).name();
  }

  /** The cells as typed and trimmed, so that 007 and 7 differ. */
  public Labels labels(String name) {
    return LabelReader.strict(field(name), notes);
  }

  public Numbers numbers(String name) {
    return typing.numbers(field(name));
  }

  /** Numbers or dates. */
  public Column time(String name) {
    return typing.time(field(name));
  }

  /** Numbers, dates or labels. A column that is ambiguous or has a bad cell is refused. */
  public Column guess(String name) {
    return typing.guess(field(name), false);
  }

  /**
   * Every column, typed as by {@link #guess}, except that TRUE and FALSE are logical. One that
   * would be refused, or whose distinct cells would merge as numbers, comes back as labels with a
   * warning.
   */
  public Table table(Set<String> keepAsText) {
    try {
      List<Column> columns = new ArrayList<>();
      columns(keepAsText).forEachRemaining(columns::add);
      return new Table(columns);
    } catch (OutOfMemoryError e) {
      throw FileLimits.outOfMemory(e);
    }
  }

  /**
   * The columns of {@link #table}, each parsed in its turn, for a table too large to hold twice.
   */
  public Iterator<Column> columns(Set<String> keepAsText) {
    Set<Integer> text = new HashSet<>();
    for (String name : keepAsText) {
      text.add(field(name).column());
    }
    Set<String> seen = new HashSet<>();
    Set<String> repeated = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        repeated.add(name);
      }
    }
    return fields.stream()
        .map(field -> repeated.contains(field.name()) ? renamed(field, seen) : field)
        .map(
            field ->
                text.contains(field.column())
                    ? LabelReader.read(field, notes)
                    : typing.lenient(field))
        .iterator();
  }

  /** No column keeps a repeated name, so that none is picked by chance. */
  private RawColumn renamed(RawColumn field, Set<String> taken) {
    String name = field.name();
    do {
      name += "_" + (field.column() + 1);
    } while (!taken.add(name));
    notes.add(
        Note.warn(
            "repeated_column_name",
            Subject.FILE,
            "Several columns are named "
                + CellText.quote(field.name())
                + ". Column "
                + (field.column() + 1)
                + " is called "
                + CellText.quote(name)
                + " here."));
    return new RawColumn(name, field.grid(), field.column(), field.first(), field.size());
  }

  private RawColumn field(String name) {
    List<RawColumn> matches = matches(name);
    if (matches.size() > 1) {
      throw new InputException(
          "Columns "
              + (matches.get(0).column() + 1)
              + " and "
              + (matches.get(1).column() + 1)
              + " are both named "
              + CellText.quote(name)
              + ". Rename one of them.");
    }
    if (matches.isEmpty()) {
      List<String> nearest = new ArrayList<>(names);
      nearest.sort(
          Comparator.comparingInt(
              other -> CellText.distance(CellText.key(name), CellText.key(other))));
      throw new InputException(
          "There is no column "
              + CellText.quote(name)
              + ". Use one of the file's names, nearest first: "
              + CellText.list(nearest, NEAREST)
              + "."
              + otherCause());
    }
    return matches.get(0);
  }

  private String otherCause() {
    if (fields.get(0).grid().delimiter == CellGrid.WORKBOOK) {
      return " If the table is on another sheet or starts lower, set "
          + ReadOptions.SHEET
          + " or "
          + ReadOptions.HEADER_ROW
          + ".";
    }
    return names.size() == 1
        ? " If the columns were not split, set " + ReadOptions.DELIMITER + "."
        : "";
  }

  private List<RawColumn> matches(String name) {
    List<RawColumn> exact = new ArrayList<>();
    List<RawColumn> loose = new ArrayList<>();
    String key = CellText.key(name);
    for (RawColumn field : fields) {
      if (field.name().equals(name)) {
        exact.add(field);
      } else if (CellText.key(field.name()).equals(key)) {
        loose.add(field);
      }
    }
    return exact.isEmpty() ? loose : exact;
  }
}
