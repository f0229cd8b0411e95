package org.ctwedge.inference;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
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
    return table(value -> value);
  }

  /** The table of odds, risk or rate ratios. Its std.error and statistic stay on the link scale. */
  public Table exponentiated() {
    return table(Math::exp);
  }

  private Table table(DoubleUnaryOperator shown) {
    Table.Builder<Estimate> table =
        Table.from(rows)
            .text("term", Estimate::term)
            .text("vcov", row -> row.vcov().toString())
            .number("estimate", row -> shown.applyAsDouble(row.estimate()))
            .number("std.error", Estimate::stdError)
            .number("df", Estimate::df)
            .number("statistic", Estimate::statistic)
            .number("p.value", Estimate::pValue)
            .number("conf.low", row -> shown.applyAsDouble(row.confLow()))
            .number("conf.high", row -> shown.applyAsDouble(row.confHigh()));
    if (rows.stream().anyMatch(Estimate::hasMargin)) {
      table
          .number("null", row -> shown.applyAsDouble(row.nullValue()))
          .text(
              "alternative",
              row ->
                  Double.isNaN(row.nullValue()) ? null : row.hypothesis().alternative().toString())
          .text("verdict", Verdict::brief);
    }
    return table.build();
  }
}
