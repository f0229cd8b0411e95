package org.ctwedge.inference;

import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.table.Table;

/** An effect table, and the warnings that go with it. */
public record Estimates(List<Estimate> rows, List<Note> notes) {
  public Estimates {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }

  /** The first row for a term. */
  public Estimate get(String term) {
    for (Estimate row : rows) {
      if (row.term().equals(term)) {
        return row;
      }
    }
    throw new InputException(
        "There is no term '"
            + term
            + "'. Use one of: "
            + String.join(", ", rows.stream().map(Estimate::term).distinct().toList())
            + ".");
  }

  public Table table() {
    return Table.from(rows)
        .text("term", Estimate::term)
        .text("vcov", row -> row.vcov().toString())
        .number("estimate", Estimate::estimate)
        .number("std.error", Estimate::stdError)
        .number("df", Estimate::df)
        .number("statistic", Estimate::statistic)
        .number("p.value", Estimate::pValue)
        .number("conf.low", Estimate::confLow)
        .number("conf.high", Estimate::confHigh)
        .build();
  }
}
