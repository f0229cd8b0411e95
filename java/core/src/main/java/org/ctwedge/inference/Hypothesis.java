package org.ctwedge.inference;

import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;

/**
 * What an effect is tested against. A non-inferiority margin is the null value, and the alternative
 * is the side on which the intervention is better.
 *
 * @param nullValue a difference, or the logarithm of a ratio
 */
public record Hypothesis(double nullValue, Alternative alternative) {
  /** The two-sided test of no effect. */
  public static final Hypothesis NO_EFFECT = new Hypothesis(0, Alternative.TWO_SIDED);

  /** A log ratio of this size doubles the odds or the rate, which few margins allow. */
  private static final double LOOKS_LIKE_RATIO = 0.7;

  public Hypothesis {
    if (!Double.isFinite(nullValue)) {
      throw new InputException("null is " + Numbers.text(nullValue) + ". Give a finite number.");
    }
    // Records tell −0 from 0.
    nullValue += 0.0;
  }

  /** For a null value that is given as a ratio. */
  public static Hypothesis ofRatio(double ratio, Alternative alternative) {
    if (!(ratio > 0)) {
      throw new InputException(
          "null is "
              + Numbers.text(ratio)
              + ", but the estimates are ratios. Give a ratio above 0, where 1 means no effect.");
    }
    return new Hypothesis(Math.log(ratio), alternative);
  }

  /** Whether, as the logarithm of a ratio, the null value is more likely the ratio itself. */
  public boolean looksLikeRatio() {
    return nullValue >= LOOKS_LIKE_RATIO;
  }

  /** What rejecting the null value would show, such as "non-inferiority". */
  public String claim() {
    if (alternative == Alternative.TWO_SIDED) {
      return nullValue == 0 ? "an effect" : "a difference from the null value";
    }
    if (nullValue == 0) {
      return "superiority";
    }
    return (alternative == Alternative.LESS) == (nullValue > 0)
        ? "non-inferiority"
        : "superiority by the margin";
  }
}
