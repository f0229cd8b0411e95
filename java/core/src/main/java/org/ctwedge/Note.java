package org.ctwedge;

/**
 * Something the user should be told beside a result.
 *
 * @param warning whether it may change how the result is read, rather than only describe it
 */
public record Note(boolean warning, String text) {
  public static Note info(String text) {
    return new Note(false, text);
  }

  public static Note warn(String text) {
    return new Note(true, text);
  }
}
