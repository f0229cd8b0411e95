package org.ctwedge.io.read;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into text in one pass.
 *
 * <p>A file that does not declare its encoding is split as Latin-1, since UTF-8 and Windows-1252
 * share their delimiters. Each cell beyond ASCII is then decoded, and all such cells must agree.
 */
final class TextDecoder {
  private static final char REPLACEMENT = 0xFFFD;

  final Reader reader;
  private final @Nullable Charset declared;
  private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
  private int firstUtf8Line;
  private int firstWindowsLine;
  private String windowsExample = "";

  private TextDecoder(InputStream in, @Nullable Charset declared) {
    this.declared = declared;
    this.reader =
        declared == null
            ? new InputStreamReader(in, StandardCharsets.ISO_8859_1)
            : new InputStreamReader(in, declared.newDecoder());
  }

  static TextDecoder of(InputStream in, String head, @Nullable Charset option) throws IOException {
    Charset marked = null;
    if (head.startsWith("\357\273\277")) {
      marked = StandardCharsets.UTF_8;
    } else if (head.startsWith("\377\376\0\0")) {
      marked = Charset.forName("UTF-32LE");
    } else if (head.startsWith("\0\0\376\377")) {
      marked = Charset.forName("UTF-32BE");
    } else if (head.startsWith("\377\376")) {
      marked = StandardCharsets.UTF_16LE;
    } else if (head.startsWith("\376\377")) {
      marked = StandardCharsets.UTF_16BE;
    }
    if (marked == null) {
      return new TextDecoder(in, option == null ? unmarkedUtf16(head) : option);
    }
    if (option != null && !marked.name().startsWith(option.name())) {
      throw new InputException(
          "The file marks itself as "
              + marked
              + ", not "
              + option
              + ". Leave out "
              + ReadOptions.ENCODING
              + ".");
    }
    in.skipNBytes("\uFEFF".getBytes(marked).length);
    return new TextDecoder(in, marked);
  }

  /** In UTF-16, every other byte of ASCII text is zero. */
  private static @Nullable Charset unmarkedUtf16(String head) {
    int[] zeros = new int[2];
    int controls = 0;
    for (int i = 0; i < head.length(); i++) {
      char c = head.charAt(i);
      zeros[i % 2] += c == 0 ? 1 : 0;
      controls += c < '\t' || (c > '\r' && c < 26) ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) > head.length() / 4
        && Math.min(zeros[0], zeros[1]) <= head.length() / 50) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    if (controls > 4 + head.length() / 25) {
      throw new InputException(
          "The file holds binary data, not text. Save the table as CSV or .xlsx.");
    }
    return null;
  }

  /** The true text of a cell that came from {@link #reader}. */
  String cell(String raw, int line) {
    if (declared != null) {
      return raw;
    }
    byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
    String text = new String(bytes, StandardCharsets.UTF_8);
    if (text.indexOf(REPLACEMENT) < 0 || (firstWindowsLine == 0 && isUtf8(bytes))) {
      firstUtf8Line = firstUtf8Line == 0 ? line : firstUtf8Line;
    } else {
      text = new String(bytes, Charset.forName("windows-1252"));
      if (text.indexOf(REPLACEMENT) >= 0) {
        throw new InputException("Row " + line + " is neither UTF-8 nor Windows-1252. " + remedy());
      }
      if (firstWindowsLine == 0) {
        firstWindowsLine = line;
        windowsExample = text;
      }
    }
    if (firstUtf8Line > 0 && firstWindowsLine > 0) {
      throw new InputException(
          "The file mixes encodings: row "
              + firstUtf8Line
              + " is UTF-8, but "
              + CellText.quote(windowsExample)
              + " in row "
              + firstWindowsLine
              + " is not. "
              + remedy());
    }
    return text;
  }

  private boolean isUtf8(byte[] bytes) {
    try {
      utf8.decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  InputException malformed(CharacterCodingException cause) {
    return new InputException(
        "The file is not valid " + declared + " throughout. " + remedy(), cause);
  }

  void report(Set<Note> notes) {
    if (firstWindowsLine > 0) {
      notes.add(
          Note.warn(
              "encoding_guessed",
              Subject.FILE,
              "The file is not UTF-8 and was read as Windows-1252, which gives "
                  + CellText.quote(windowsExample)
                  + " in row "
                  + firstWindowsLine
                  + ". If that is wrong, set "
                  + ReadOptions.ENCODING
                  + "."));
    } else if (declared != null && !declared.equals(StandardCharsets.UTF_8)) {
      notes.add(Note.info("encoding", Subject.FILE, "Read the file as " + declared + "."));
    }
  }

  private static String remedy() {
    return "Save it as UTF-8, or set " + ReadOptions.ENCODING + " to its encoding.";
  }
}
