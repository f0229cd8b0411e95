package org.ctwedge.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.ctwedge.InputException;
import org.jspecify.annotations.Nullable;

/** Columns of equal length. Results offer one, so that every front end shows the same names. */
public record Table(List<Column> columns) {
  public Table {
    columns = List.copyOf(columns);
    for (Column column : columns) {
      Column first = columns.get(0);
      if (column.size() != first.size()) {
        throw new InputException(
            "Column '"
                + column.name()
                + "' has "
                + column.size()
                + " rows and column '"
                + first.name()
                + "' has "
                + first.size()
                + ". Give columns of one length.");
      }
    }
  }

  public static Table of(Column... columns) {
    return new Table(List.of(columns));
  }

  /** Starts a table with one row for each item. */
  public static <T> Builder<T> from(List<T> items) {
    return new Builder<>(items);
  }

  /** Tables with the same columns, one under another, after a first column that labels each. */
  public static Table stack(String name, Map<String, Table> tables) {
    record Row(String label, Table table, int index) {}

    List<Row> rows = new ArrayList<>();
    tables.forEach(
        (label, table) -> {
          for (int k = 0; k < table.rows(); k++) {
            rows.add(new Row(label, table, k));
          }
        });
    Builder<Row> stacked = from(rows).text(name, Row::label);
    for (Column shape : tables.values().iterator().next().columns()) {
      String own = shape.name();
      if (own.equals(name)) {
        continue;
      }
      if (shape instanceof Numbers) {
        stacked.number(own, row -> ((Numbers) row.table.column(own)).get(row.index));
      } else if (shape instanceof Flags) {
        stacked.flag(own, row -> ((Flags) row.table.column(own)).get(row.index));
      } else {
        stacked.text(
            own,
            row ->
                row.table.column(own).missing(row.index)
                    ? null
                    : row.table.column(own).text(row.index));
      }
    }
    return stacked.build();
  }

  /** Some of the columns, in the order given. */
  public Table select(String... names) {
    List<Column> chosen = new ArrayList<>();
    for (String name : names) {
      chosen.add(column(name));
    }
    return new Table(chosen);
  }

  public int rows() {
    return columns.isEmpty() ? 0 : columns.get(0).size();
  }

  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (Column column : columns) {
      names.add(column.name());
    }
    return List.copyOf(names);
  }

  public Column column(String name) {
    for (Column column : columns) {
      if (column.name().equals(name)) {
        return column;
      }
    }
    throw new InputException(
        "There is no column '" + name + "'. Use one of: " + String.join(", ", names()) + ".");
  }

  /** Adds columns, each computed from the items. */
  public static final class Builder<T> {
    private final List<T> items;
    private final List<Column> columns = new ArrayList<>();

    private Builder(List<T> items) {
      this.items = List.copyOf(items);
    }

    public Builder<T> text(String name, Function<T, @Nullable String> value) {
      @Nullable String[] values = new String[items.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = value.apply(items.get(i));
      }
      return add(Labels.of(name, values));
    }

    public Builder<T> number(String name, ToDoubleFunction<T> value) {
      double[] values = new double[items.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = value.applyAsDouble(items.get(i));
      }
      return add(Numbers.of(name, values));
    }

    public Builder<T> integer(String name, ToIntFunction<T> value) {
      int[] values = new int[items.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = value.applyAsInt(items.get(i));
      }
      return add(Numbers.ofIntegers(name, values));
    }

    public Builder<T> flag(String name, Predicate<T> value) {
      Boolean[] values = new Boolean[items.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = value.test(items.get(i));
      }
      return add(Flags.of(name, values));
    }

    /** Adds the columns of another table of the same items. */
    public Builder<T> columns(Table other) {
      columns.addAll(other.columns());
      return this;
    }

    private Builder<T> add(Column column) {
      columns.add(column);
      return this;
    }

    public Table build() {
      return new Table(columns);
    }
  }
}
