package org.ctwedge.inference;

import java.util.Locale;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.OptionValueParser;

/** On which side of the null value the alternative hypothesis lies, named as in R's t.test. */
public enum Alternative {
  TWO_SIDED,
  LESS,
  GREATER;

  public static Alternative parse(String text) {
    return OptionValueParser.parse("alternative", text.replace('-', '.'), values());
  }

  /** The p-value of a t statistic. */
  public double pValue(double statistic, double df) {
    double both = Distributions.twoSided(statistic, df);
    if (this == TWO_SIDED) {
      return both;
    }
    return (this == LESS) == (statistic < 0) ? both / 2 : 1 - both / 2;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '.');
  }
}
