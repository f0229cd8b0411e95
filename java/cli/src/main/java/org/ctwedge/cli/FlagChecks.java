package org.ctwedge.cli;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Locale;
import org.ctwedge.InputException;
import org.jspecify.annotations.Nullable;

/** The checks of flags that several commands share. */
final class FlagChecks {
  private FlagChecks() {}

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InputException(otherwise);
    }
  }

  static void requireSvg(@Nullable Path plot) {
    CommandOutput.requireFolder(plot);
    require(
        plot == null || plot.toString().toLowerCase(Locale.ROOT).endsWith(".svg"),
        "--plot is '" + plot + "', but it writes SVG. Give a name that ends in .svg.");
  }

  static double number(String option, String text) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException notNumber) {
      throw new InputException(option + " has '" + text + "'. Give a number.", notNumber);
    }
  }
}
