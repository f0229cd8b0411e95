package org.ctwedge.r;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.ctwedge.InputException;
import org.ctwedge.io.spec.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Reads R's {@code serialize(x, NULL, xdr = FALSE, version = 2)}, as "R Internals" describes it, so
 * that a whole request crosses to Java in one call. Named lists become {@link Fields}, matrices
 * lists of rows, and other vectors lists. A missing value is NaN.
 */
final class RListDecoder {
  static final int SYMBOL = 1;
  static final int PAIRS = 2;
  static final int CHARACTERS = 9;
  static final int LOGICAL = 10;
  static final int INTEGER = 13;
  static final int REAL = 14;
  static final int STRINGS = 16;
  static final int LIST = 19;
  static final int NULL = 254;
  static final int HAS_ATTRIBUTES = 1 << 9;

  private static final int RAW = 24;
  private static final int REFERENCE = 255;
  private static final int LATIN1 = 1 << 14;
  private static final int HEADER = 14;
  private static final char REPLACEMENT = '\uFFFD';

  private final ByteBuffer in;
  private final Iterator<Vector> held;
  private final List<Object> symbols = new ArrayList<>();

  /** A numeric vector, which a column takes whole rather than number by number. */
  static final class Vector extends AbstractList<Double> {
    final double @Nullable [] reals;
    final int[] integers;

    Vector(double @Nullable [] reals, int[] integers) {
      this.reals = reals;
      this.integers = integers;
    }

    @Override
    public Double get(int k) {
      return reals != null ? reals[k] : integers[k] == Integer.MIN_VALUE ? Double.NaN : integers[k];
    }

    @Override
    public int size() {
      return reals != null ? reals.length : integers.length;
    }
  }

  private RListDecoder(byte[] bytes, List<Vector> held) {
    this.held = held.iterator();
    in = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).position(HEADER);
  }

  /** The held vectors crossed on their own, and take the places of the raw ones in order. */
  static Fields decode(byte[] bytes, List<Vector> held) {
    if (new RListDecoder(bytes, held).item() instanceof Fields fields) {
      return fields;
    }
    throw new IllegalArgumentException("A request must be a named list");
  }

  private @Nullable Object item() {
    int flags = in.getInt();
    return switch (flags & 0xFF) {
      case NULL -> null;
      case REFERENCE -> symbols.get((flags >> 8) - 1);
      case SYMBOL -> {
        symbols.add(String.valueOf(item()));
        yield symbols.get(symbols.size() - 1);
      }
      case CHARACTERS -> text(flags);
      case PAIRS -> attributes();
      default -> {
        List<?> values = vector(flags & 0xFF);
        boolean attributed = (flags & HAS_ATTRIBUTES) != 0;
        yield attributed && item() instanceof Fields own
            ? shaped(values, own, (flags & 0xFF) == LIST)
            : values;
      }
    };
  }

  private Object text(int flags) {
    int length = in.getInt();
    if (length < 0) {
      return Double.NaN;
    }
    String text =
        new String(
            in.array(),
            in.position(),
            length,
            (flags & LATIN1) != 0 ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
    if (text.indexOf(REPLACEMENT) >= 0) {
      text = escaped(in.slice(in.position(), length));
    }
    in.position(in.position() + length);
    return text;
  }

  /** Writes each byte that is not UTF-8 as R does, in hexadecimal, so that names stay distinct. */
  private static String escaped(ByteBuffer bytes) {
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    CharBuffer text = CharBuffer.allocate(4 * bytes.remaining());
    while (decoder.decode(bytes, text, true).isError()) {
      text.put("<%02x>".formatted(bytes.get()));
    }
    return text.flip().toString();
  }

  private Fields attributes() {
    String name = String.valueOf(item());
    Object value = item();
    return (item() instanceof Fields rest ? rest : Fields.empty()).with(name, value);
  }

  private List<?> vector(int type) {
    if (type == RAW && held.hasNext() && in.getInt() == 0) {
      return held.next();
    }
    if (type != REAL && type != INTEGER && type != LOGICAL && type != STRINGS && type != LIST) {
      throw new InputException(
          "An argument is not made of numbers, text or lists. Check the arguments' types.");
    }
    int length = in.getInt();
    if (type == REAL) {
      double[] values = new double[length];
      in.asDoubleBuffer().get(values);
      in.position(in.position() + Double.BYTES * length);
      return new Vector(values, new int[0]);
    }
    if (type == INTEGER || type == LOGICAL) {
      int[] values = new int[length];
      in.asIntBuffer().get(values);
      in.position(in.position() + Integer.BYTES * length);
      return type == INTEGER
          ? new Vector(null, values)
          : collect(
              length,
              k ->
                  values[k] == Integer.MIN_VALUE ? (Object) Double.NaN : (Object) (values[k] != 0));
    }
    return collect(length, k -> item());
  }

  private static List<@Nullable Object> collect(int length, IntFunction<@Nullable Object> next) {
    List<@Nullable Object> values = new ArrayList<>(length);
    for (int k = 0; k < length; k++) {
      values.add(next.apply(k));
    }
    return values;
  }

  private static Object shaped(List<?> values, Fields attributes, boolean list) {
    if (attributes.has("dim") && attributes.list("dim").size() == 2) {
      int[] size = attributes.integers("dim");
      return collect(size[0], i -> collect(size[1], j -> values.get(j * size[0] + i)));
    }
    if (!list || !attributes.has("names")) {
      return values;
    }
    Map<String, Object> named = new LinkedHashMap<>();
    for (int k = 0; k < values.size(); k++) {
      if (values.get(k) != null) {
        named.put(String.valueOf(attributes.list("names").get(k)), values.get(k));
      }
    }
    return new Fields(named);
  }
}
