package org.ctwedge.io.read;

import java.io.IOException;
import java.io.Reader;
import org.ctwedge.InputException;

/**
 * Stands before the CSV parser, which would let an unclosed quote swallow the rest of a file.
 *
 * <p>It refuses broken quoting and endless text, and drops the spaces around a quoted cell.
 */
final class QuoteCheckingReader extends Reader {
  private static final int START = 0;
  private static final int PLAIN = 1;
  private static final int QUOTED = 2;
  private static final int CLOSED = 3;
  private static final int AFTER = 4;

  private final Reader in;
  private final char delimiter;
  private int state = START;
  private int line = 1;
  private int quoteLine;
  private long position;
  private long rowStart;
  private long lastReturn = -2;

  QuoteCheckingReader(Reader in, char delimiter) {
    this.in = in;
    this.delimiter = delimiter;
  }

  @Override
  public int read(char[] text, int offset, int length) throws IOException {
    int kept = 0;
    while (kept == 0 && length > 0) {
      int count = in.read(text, offset, length);
      if (count < 0) {
        if (state == QUOTED) {
          throw badQuote("is never closed");
        }
        return -1;
      }
      kept = filter(text, offset, count);
      position += count;
      checkRow(position);
      if (position > FileLimits.TEXT_BYTES) {
        throw FileLimits.exceeded(
            "The unpacked file", FileLimits.TEXT_BYTES, "characters", FileLimits.TRIM);
      }
    }
    return kept;
  }

  private int filter(char[] text, int offset, int count) {
    int out = offset;
    int now = state;
    for (int i = offset; i < offset + count; i++) {
      char c = text[i];
      if (c > '"' && c != delimiter && now <= PLAIN) {
        now = PLAIN;
      } else if (c == '\n' || c == '\r') {
        long at = position + i - offset;
        line += c == '\n' && lastReturn == at - 1 ? 0 : 1;
        lastReturn = c == '\r' ? at : lastReturn;
        if (now != QUOTED) {
          state = now;
          checkRow(at);
          now = START;
          rowStart = at + 1;
        }
      } else if (now == QUOTED) {
        now = c == '"' ? CLOSED : QUOTED;
      } else if (c == delimiter) {
        now = START;
      } else if (now != PLAIN && c <= ' ') {
        now = now == START ? START : AFTER;
        continue;
      } else if (c == '"' && (now == START || now == CLOSED)) {
        quoteLine = now == START ? line : quoteLine;
        now = QUOTED;
      } else if (now >= CLOSED) {
        throw badQuote("closes in the middle of a cell in row " + line);
      } else {
        now = PLAIN;
      }
      text[out++] = c;
    }
    state = now;
    return out - offset;
  }

  private void checkRow(long at) {
    if (at - rowStart > FileLimits.ROW_CHARACTERS) {
      throw state == QUOTED
          ? badQuote("is not closed within a million characters")
          : FileLimits.exceeded(
              "Row " + line,
              FileLimits.ROW_CHARACTERS,
              "characters",
              "Check that the file is a table with one row on each line.");
    }
  }

  private InputException badQuote(String problem) {
    return new InputException(
        "A quote (\") that opens in row "
            + quoteLine
            + " "
            + problem
            + ". Remove it, or put the whole cell in quotes and double each quote inside.");
  }

  /** The stream belongs to the caller. */
  @Override
  public void close() {}
}
