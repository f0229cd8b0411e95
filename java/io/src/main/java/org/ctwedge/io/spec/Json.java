package org.ctwedge.io.spec;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;

/** Strict JSON to and from {@link Fields}. Numbers keep every digit, and null is NaN. */
public final class Json {
  private static final int LARGEST_FILE = 128 << 20;
  private static final int DEEPEST = 16;

  private Json() {}

  /** Reads UTF-8, or UTF-16 with a byte-order mark, as Windows editors save it. */
  public static Fields read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST_FILE + 1);
      if (bytes.length > LARGEST_FILE) {
        throw new InputException("'" + file + "' is over 128 MB. Check that it is the right file.");
      }
      boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
      Charset charset = wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
      return parse(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString(), file.toString());
    } catch (CharacterCodingException notUnicode) {
      throw new InputException("'" + file + "' is not UTF-8 text. Save it as UTF-8.", notUnicode);
    } catch (IOException unreadable) {
      throw new InputException(
          "Cannot read '" + file + "'. Check that it exists and is a readable file.", unreadable);
    }
  }

  public static Fields parse(String text, String name) {
    JsonReader reader = new JsonReader(new StringReader(text));
    reader.setStrictness(Strictness.STRICT);
    reader.setNestingLimit(DEEPEST);
    try {
      if (value(reader) instanceof Fields fields && reader.peek() == JsonToken.END_DOCUMENT) {
        return fields;
      }
      throw new InputException("'" + name + "' must hold one JSON object, in braces.");
    } catch (IOException | NumberFormatException malformed) {
      throw new InputException(
          "'"
              + name
              + "' is not valid JSON"
              + reader.toString().replace("JsonReader", "")
              + ". Check the commas, quotes and brackets there.",
          malformed);
    }
  }

  private static Object value(JsonReader reader) throws IOException {
    switch (reader.peek()) {
      case BEGIN_OBJECT -> {
        Map<String, Object> values = new LinkedHashMap<>();
        reader.beginObject();
        while (reader.hasNext()) {
          String key = reader.nextName();
          if (values.put(key, value(reader)) != null) {
            throw new InputException(
                "The key '" + key + "' is given twice, at " + reader.getPath() + ". Keep one.");
          }
        }
        reader.endObject();
        return new Fields(values);
      }
      case BEGIN_ARRAY -> {
        List<Object> values = new ArrayList<>();
        reader.beginArray();
        while (reader.hasNext()) {
          values.add(value(reader));
        }
        reader.endArray();
        return values;
      }
      case NUMBER -> {
        return reader.nextDouble();
      }
      case BOOLEAN -> {
        return reader.nextBoolean();
      }
      case NULL -> {
        reader.nextNull();
        return Double.NaN;
      }
      default -> {
        return reader.nextString();
      }
    }
  }

  public static String write(Fields fields) {
    StringWriter text = new StringWriter();
    try {
      write(fields, new JsonWriter(text));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text + "\n";
  }

  private static void write(Object value, JsonWriter out) throws IOException {
    if (value instanceof Fields fields) {
      out.beginObject();
      for (Map.Entry<String, Object> entry : fields.toMap().entrySet()) {
        write(entry.getValue(), out.name(entry.getKey()));
      }
      out.endObject();
    } else if (value instanceof List<?> list) {
      out.beginArray();
      for (Object item : list) {
        write(item, out);
      }
      out.endArray();
    } else if (value instanceof Number number) {
      double x = number.doubleValue();
      if (Double.isInfinite(x)) {
        out.value(Numbers.text(x));
      } else {
        out.jsonValue(Double.isNaN(x) ? "null" : Numbers.text(x));
      }
    } else if (value instanceof Boolean flag) {
      out.value(flag.booleanValue());
    } else {
      out.value(value.toString());
    }
  }
}
