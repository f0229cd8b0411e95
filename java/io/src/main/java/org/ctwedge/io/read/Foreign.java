package org.ctwedge.io.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ctwedge.InputException;
import org.jspecify.annotations.Nullable;

/** A statistical program's data file. {@link Sheet} refuses these, and the R package reads them. */
public enum Foreign {
  DTA("a Stata .dta file"),
  SAV("an SPSS .sav file"),
  POR("an SPSS portable file"),
  SAS7BDAT("a SAS data set"),
  XPT("a SAS transport file");

  private final String description;

  Foreign(String description) {
    this.description = description;
  }

  /** The format that a file's content shows, gzipped or not. Null for any other, or for a pipe. */
  public static @Nullable Foreign of(Path file) {
    try {
      return Files.isRegularFile(file) ? ofHead(FormatDetector.unpackedHead(file)) : null;
    } catch (IOException e) {
      throw FormatDetector.unreadable(file.toString(), e);
    }
  }

  static @Nullable Foreign ofHead(String head) {
    if (head.startsWith("<stata_dta>") || isOldStata(head)) {
      return DTA;
    } else if (head.startsWith("$FL2") || head.startsWith("$FL3")) {
      return SAV;
    } else if (head.startsWith("ASCII SPSS PORT FILE", 40)) {
      return POR;
    } else if (head.startsWith("\302\352\201\140", 12)) {
      return SAS7BDAT;
    }
    return head.startsWith("HEADER RECORD*") ? XPT : null;
  }

  /**
   * Before Stata 13: a version, a byte order, a 1, and a byte that is unused and may hold anything.
   */
  private static boolean isOldStata(String head) {
    return (head.startsWith("\1\1", 1) || head.startsWith("\2\1", 1))
        && head.charAt(0) >= 102
        && head.charAt(0) <= 115;
  }

  InputException refusal() {
    return new InputException(
        "The file is "
            + description
            + ", which only the R package reads. To convert it, with its value labels and declared"
            + " missing values, run in R: write.csv(haven::as_factor(ctwedge::sw_read(\"FILE\")),"
            + " \"trial.csv\", row.names = FALSE)");
  }
}
