package org.ctwedge.r;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** Writes a result in the form that R's {@code unserialize} turns into lists and data frames. */
final class RListEncoder {
  private static final int IS_OBJECT = 1 << 8;
  private static final int HAS_TAG = 1 << 10;
  private static final int UTF8 = 1 << 15;
  private static final int R_2_3_0 = 0x020300;
  private static final long NA_REAL = 0x7FF00000000007A2L;
  private static final int NA_INTEGER = Integer.MIN_VALUE;
  private static final double SECONDS_A_DAY = 86_400;

  private ByteBuffer out = ByteBuffer.allocate(4096).order(ByteOrder.nativeOrder());

  private RListEncoder() {}

  static byte[] encode(Fields result) {
    RListEncoder encoder = new RListEncoder();
    encoder.out.put((byte) 'B').put((byte) '\n').putInt(2).putInt(R_2_3_0).putInt(R_2_3_0);
    encoder.item(result);
    return Arrays.copyOf(encoder.out.array(), encoder.out.position());
  }

  private ByteBuffer room(long bytes) {
    if (out.remaining() < bytes) {
      int size = Math.toIntExact(Math.max(out.capacity() * 3L / 2, out.position() + bytes + 4096));
      out = ByteBuffer.allocate(size).order(out.order()).put(out.flip());
    }
    return out;
  }

  private void header(int flags, int length) {
    room(2 * Integer.BYTES).putInt(flags).putInt(length);
  }

  private void item(Object value) {
    if (value instanceof Fields fields) {
      Map<String, Object> entries = fields.toMap();
      header(RListDecoder.LIST | RListDecoder.HAS_ATTRIBUTES, entries.size());
      entries.values().forEach(this::item);
      attribute("names");
      strings(List.copyOf(entries.keySet()));
      endAttributes();
    } else if (value instanceof Table table) {
      table(table);
    } else if (value instanceof Column column) {
      column(column);
    } else if (value instanceof double[] numbers) {
      reals(numbers, 0);
    } else if (value instanceof List<?> list) {
      list(list);
    } else {
      list(List.of(value));
    }
  }

  /** A list of numbers, text or flags is a vector. An empty one is taken as text. */
  private void list(List<?> list) {
    Object first = list.isEmpty() ? "" : list.get(0);
    if (first instanceof Number) {
      reals(list.stream().mapToDouble(number -> ((Number) number).doubleValue()).toArray(), 0);
    } else if (first instanceof Boolean) {
      integers(RListDecoder.LOGICAL, list.size(), k -> list.get(k).equals(true) ? 1 : 0);
    } else if (first instanceof String) {
      strings(list);
    } else {
      header(RListDecoder.LIST, list.size());
      list.forEach(this::item);
    }
  }

  private void table(Table table) {
    header(RListDecoder.LIST | IS_OBJECT | RListDecoder.HAS_ATTRIBUTES, table.columns().size());
    table.columns().forEach(this::column);
    attribute("names");
    strings(table.names());
    attribute("class");
    strings(List.of("data.frame"));
    attribute("row.names");
    integers(
        RListDecoder.INTEGER, table.rows() == 0 ? 0 : 2, k -> k == 0 ? NA_INTEGER : -table.rows());
    endAttributes();
  }

  private void column(Column column) {
    if (column instanceof Numbers numbers && numbers.integer()) {
      integers(
          RListDecoder.INTEGER,
          column.size(),
          row -> column.missing(row) ? NA_INTEGER : (int) numbers.get(row));
    } else if (column instanceof Numbers numbers) {
      reals(numbers.toArray(), 0);
    } else if (column instanceof Flags flags) {
      integers(
          RListDecoder.LOGICAL,
          column.size(),
          row -> column.missing(row) ? NA_INTEGER : flags.get(row) ? 1 : 0);
    } else if (column instanceof Dates dates) {
      dates(dates);
    } else {
      strings(column.size(), row -> column.missing(row) ? null : column.text(row));
    }
  }

  /** A time of day is on no zone's clock, which UTC stands for in R. */
  private void dates(Dates dates) {
    double[] days = new double[dates.size()];
    Arrays.setAll(days, dates::day);
    boolean whole = Arrays.stream(days).allMatch(day -> Double.isNaN(day) || day == Math.rint(day));
    reals(
        whole
            ? days
            : Arrays.stream(days)
                .map(day -> Math.rint(day * SECONDS_A_DAY * 1000) / 1000)
                .toArray(),
        IS_OBJECT | RListDecoder.HAS_ATTRIBUTES);
    attribute("class");
    strings(whole ? List.of("Date") : List.of("POSIXct", "POSIXt"));
    if (!whole) {
      attribute("tzone");
      strings(List.of("UTC"));
    }
    endAttributes();
  }

  private void reals(double[] values, int flags) {
    header(RListDecoder.REAL | flags, values.length);
    room((long) Double.BYTES * values.length);
    for (double value : values) {
      out.putLong(Double.isNaN(value) ? NA_REAL : Double.doubleToRawLongBits(value));
    }
  }

  private void integers(int type, int length, IntUnaryOperator value) {
    header(type, length);
    room((long) Integer.BYTES * length);
    for (int k = 0; k < length; k++) {
      out.putInt(value.applyAsInt(k));
    }
  }

  private void strings(List<?> values) {
    strings(values.size(), k -> values.get(k).toString());
  }

  private void strings(int length, IntFunction<@Nullable String> value) {
    header(RListDecoder.STRINGS, length);
    for (int k = 0; k < length; k++) {
      characters(value.apply(k));
    }
  }

  private void characters(@Nullable String text) {
    // An R string cannot hold a null character.
    byte[] bytes =
        text == null ? new byte[0] : text.replace('\0', '\uFFFD').getBytes(StandardCharsets.UTF_8);
    header(RListDecoder.CHARACTERS | UTF8, text == null ? -1 : bytes.length);
    room(bytes.length).put(bytes);
  }

  private void attribute(String name) {
    header(RListDecoder.PAIRS | HAS_TAG, RListDecoder.SYMBOL);
    characters(name);
  }

  private void endAttributes() {
    room(Integer.BYTES).putInt(RListDecoder.NULL);
  }
}
