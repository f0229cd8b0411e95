package org.ctwedge.table;

import org.jspecify.annotations.Nullable;

/** A column of true, false or missing. */
public final class Flags implements Column {
  private final String name;
  private final byte[] values;

  private Flags(String name, byte[] values) {
    this.name = name;
    this.values = values;
  }

  /** Null is missing. */
  public static Flags of(String name, @Nullable Boolean... flags) {
    byte[] values = new byte[flags.length];
    for (int i = 0; i < values.length; i++) {
      Boolean flag = flags[i];
      values[i] = (byte) (flag == null ? -1 : flag ? 1 : 0);
    }
    return new Flags(name, values);
  }

  /** False where missing. */
  public boolean get(int row) {
    return values[row] == 1;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public boolean missing(int row) {
    return values[row] < 0;
  }

  @Override
  public String text(int row) {
    return missing(row) ? "NA" : get(row) ? "TRUE" : "FALSE";
  }
}
