package org.ctwedge.io.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Labels;

/** Reads a field as labels, making one string for each distinct cell. */
final class LabelReader {
  private static final Set<String> ERRORS =
      Set.of("#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!");

  private LabelReader() {}

  /** Refuses a spreadsheet's error values, which would otherwise become a category. */
  static Labels strict(RawColumn field, Set<Note> notes) {
    Labels labels = read(field, notes);
    for (int code = 0; code < labels.levels().size(); code++) {
      if (ERRORS.contains(labels.levels().get(code))) {
        int row = 0;
        while (labels.code(row) != code) {
          row++;
        }
        throw field.bad(row, 1, "is a spreadsheet error");
      }
    }
    return labels;
  }

  static Labels read(RawColumn field, Set<Note> notes) {
    int[] codes = new int[field.size()];
    List<String> levels = new ArrayList<>();
    Map<String, Integer> known = new HashMap<>();
    int firstWord = -1;
    ColumnCells.Cursor cell = field.cursor();
    ColumnCells.Cursor above = field.cursor();
    for (int row = 0; row < codes.length; row++) {
      cell.next();
      if (row > 0 && above.next().sameText(cell)) {
        codes[row] = codes[row - 1];
      } else if (cell.missingLabel()) {
        codes[row] = -1;
        firstWord = firstWord < 0 && !cell.blank() ? row : firstWord;
      } else {
        String text = cell.text();
        Integer code = known.get(text);
        if (code == null) {
          code = levels.size();
          known.put(text, code);
          levels.add(text);
        }
        codes[row] = code;
      }
    }
    if (firstWord >= 0) {
      notes.add(
          Note.info(
              "missing_text",
              Subject.FILE,
              field.title()
                  + " has "
                  + field.cell(firstWord)
                  + ". Such cells were read as missing."));
    }
    return Labels.coded(field.name(), codes, levels, Labels.Order.NONE);
  }
}
