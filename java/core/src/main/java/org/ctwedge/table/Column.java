package org.ctwedge.table;

/** An immutable named column. Rows count from 0. */
public sealed interface Column permits Numbers, Labels, Dates, Flags {
  String name();

  int size();

  boolean missing(int row);

  /** The value as text, with every digit that it needs; "NA" if missing. */
  String text(int row);
}
