package org.ctwedge.io.read;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordWrapper;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.Iterator;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;

/** Fills a grid from delimited text, straight from the parser's buffer. */
final class DelimitedTextReader extends AbstractBaseCsvCallbackHandler<Boolean> {
  private static final int SAMPLE = 1 << 16;

  private final CellGrid grid;
  private final TextDecoder decoding;
  private final boolean skipFirstLine;
  private int mostDelimitersInBrokenCell;
  private int suspectLine;

  private DelimitedTextReader(char delimiter, TextDecoder decoding, boolean skipFirstLine) {
    this.grid = new CellGrid(delimiter);
    this.decoding = decoding;
    this.skipFirstLine = skipFirstLine;
  }

  static CellGrid read(TextDecoder decoding, char option, Set<Note> notes) throws IOException {
    try {
      PushbackReader text = new PushbackReader(decoding.reader, SAMPLE);
      String sample = peek(text);
      char declared = DelimiterDetector.declared(sample);
      if (declared != ReadOptions.UNSET) {
        if (option != ReadOptions.UNSET && option != declared) {
          throw new InputException(
              "The file's sep= line names another delimiter. Correct that line, or leave out "
                  + ReadOptions.DELIMITER
                  + ".");
        }
        notes.add(
            Note.info(
                "delimiter_declared",
                Subject.FILE,
                "Took the delimiter from the sep= line in row 1."));
      }
      char given = option == ReadOptions.UNSET ? declared : option;
      DelimitedTextReader handler =
          new DelimitedTextReader(
              given == ReadOptions.UNSET ? DelimiterDetector.detect(sample) : given,
              decoding,
              declared != ReadOptions.UNSET);
      handler.parse(text);
      decoding.report(notes);
      if (handler.suspectLine > 0) {
        notes.add(
            Note.warn(
                "joined_rows",
                Subject.FILE,
                "A quoted cell in row "
                    + handler.suspectLine
                    + " runs over several lines and holds as many delimiters as a row. If stray quotes have joined rows there, remove them."));
      }
      return handler.grid;
    } catch (CharacterCodingException e) {
      throw decoding.malformed(e);
    }
  }

  private static String peek(PushbackReader text) throws IOException {
    char[] sample = new char[SAMPLE];
    int size = 0;
    int count = 0;
    while (count >= 0 && size < SAMPLE) {
      count = text.read(sample, size, SAMPLE - size);
      size += Math.max(count, 0);
    }
    text.unread(sample, 0, size);
    return new String(sample, 0, size);
  }

  private void parse(Reader text) throws IOException {
    try (CsvReader<Boolean> csv =
        CsvReader.builder()
            .fieldSeparator(grid.delimiter)
            .skipEmptyLines(false)
            .ignoreDifferentFieldCount(true)
            .build(this, new QuoteCheckingReader(text, grid.delimiter))) {
      Iterator<Boolean> records = csv.iterator();
      while (records.hasNext()) {
        records.next();
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      // The parser wraps whatever its input and its handler throw.
      if (e.getCause() instanceof InputException refusal) {
        throw refusal;
      } else if (e.getCause() instanceof OutOfMemoryError error) {
        throw error;
      }
      throw e;
    }
  }

  @Override
  protected void handleField(int column, char[] text, int offset, int length, boolean quoted) {
    int line = (int) getStartingLineNumber();
    CellGrid.checkWidth(column + 1);
    if (length > FileLimits.CELL_CHARACTERS) {
      throw FileLimits.exceeded(
          "A cell in row " + line,
          FileLimits.CELL_CHARACTERS,
          "characters",
          "Look there for a stray quote, or shorten the cell.");
    }
    if (quoted) {
      watchForJoinedRows(text, offset, offset + length);
    }
    int from = offset;
    int to = offset + length;
    while (from < to && text[from] <= ' ') {
      from++;
    }
    while (from < to && text[to - 1] <= ' ') {
      to--;
    }
    if (from < to && !(skipFirstLine && line == 1) && !grid.addAscii(column, text, from, to)) {
      grid.add(column, decoding.cell(new String(text, from, to - from), line), false);
    }
  }

  /** Two stray quotes in a column, such as ditto marks, are valid CSV that hides a row. */
  private void watchForJoinedRows(char[] text, int from, int to) {
    int delimiters = 0;
    boolean broken = false;
    for (int i = from; i < to; i++) {
      delimiters += text[i] == grid.delimiter ? 1 : 0;
      broken |= text[i] == '\n' || text[i] == '\r';
    }
    if (broken) {
      mostDelimitersInBrokenCell = Math.max(mostDelimitersInBrokenCell, delimiters);
    }
  }

  @Override
  protected RecordWrapper<Boolean> buildRecord() {
    int line = (int) getStartingLineNumber();
    if (suspectLine == 0 && mostDelimitersInBrokenCell >= Math.max(1, getFieldCount() - 1)) {
      suspectLine = line;
    }
    mostDelimitersInBrokenCell = 0;
    if (!(skipFirstLine && line == 1)) {
      grid.endRow(line, getFieldCount());
    }
    return wrapRecord(true);
  }
}
