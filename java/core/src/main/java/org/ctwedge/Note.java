package org.ctwedge;

import java.util.Locale;

/**
 * Something the user should be told beside a result. Programs recognise a note by its code, since
 * its text may be reworded in any release.
 *
 * @param warning whether it may change how the result is read, rather than only describe it
 * @param code what kind of note it is, in lower case with underscores, such as "overdispersion"
 */
public record Note(boolean warning, String text, String code, Subject subject, Audience audience) {
  /** What a note is about. A report uses this to put it in the right section. */
  public enum Subject {
    /** How a file was read. */
    FILE,
    /** Columns, codes, and the rows that were left out. */
    DATA,
    /** Periods and dates. */
    CALENDAR,
    /** Clusters, sequences and their allocation. */
    DESIGN,
    /** The model and how it was fitted. */
    MODEL,
    /** Variance components and correlations. */
    CORRELATION,
    /** Standard errors, confidence intervals, tests and standardised means. */
    INFERENCE,
    /** When participants were recruited, and who they were. */
    RECRUITMENT,
    /** Scenarios, power, simulation studies and the design search. */
    PLANNING,
    /** A note that was made without a subject. */
    OTHER;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Who a note is written for. */
  public enum Audience {
    /** Advice to the analyst, which may name options and functions. */
    ANALYST,
    /** A fact for the reader of a report, which names no option or function. */
    READER;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Advice with the code "other". */
  public Note(boolean warning, String text) {
    this(warning, text, "other", Subject.OTHER, Audience.ANALYST);
  }

  public static Note info(String text) {
    return new Note(false, text);
  }

  public static Note warn(String text) {
    return new Note(true, text);
  }

  /** Advice to the analyst that does not put the result in doubt. */
  public static Note info(String code, Subject subject, String text) {
    return new Note(false, text, code, subject, Audience.ANALYST);
  }

  /** A warning to the analyst. */
  public static Note warn(String code, Subject subject, String text) {
    return new Note(true, text, code, subject, Audience.ANALYST);
  }

  /** The same note, as a fact for the reader of a report. */
  public Note forReader() {
    return new Note(warning, text, code, subject, Audience.READER);
  }

  /** The same kind of note in other words, as when a prefix says which analysis it is about. */
  public Note withText(String value) {
    return new Note(warning, value, code, subject, audience);
  }
}
