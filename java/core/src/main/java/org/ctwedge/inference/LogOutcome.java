package org.ctwedge.inference;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ctwedge.fit.Fit;

/**
 * Recognises a continuous outcome that is a logarithm. Its name is the record of that, written as
 * in an R formula: log(days), log10(load), log1p(cost) or log(days, base = 2).
 */
final class LogOutcome {
  private static final Pattern CALL =
      Pattern.compile("(?:base::)?(?:log(2|10|1p)?|ln) ?\\((.+)\\)");
  private static final Pattern AS_IS = Pattern.compile("I?\\((.+)\\)");
  private static final Pattern BASE = Pattern.compile(" *(?:base *= *)?([0-9]+(?:\\.[0-9]+)?)L? *");

  /** Transformations after which 0 is an arbitrary point of the scale. */
  private static final Pattern NO_TRUE_ZERO =
      Pattern.compile("\\b(?:log(?:2|10|1p|b|it)?|ln|asinh|qlogis|qnorm|scale)\\(");

  private LogOutcome() {}

  /** The natural logarithm of the base, or NaN if the outcome is not a logarithm. */
  static double logOfBase(Fit fit) {
    if (!fit.model().family().continuous()) {
      return Double.NaN;
    }
    Matcher wrapped = AS_IS.matcher(fit.trial().outcomeName());
    Matcher call = CALL.matcher(wrapped.matches() ? wrapped.group(1) : fit.trial().outcomeName());
    if (!call.matches()) {
      return Double.NaN;
    }
    String arguments = call.group(2);
    int depth = 0;
    for (int k = 0; k < arguments.length(); k++) {
      char c = arguments.charAt(k);
      depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
      if (depth < 0) {
        // The first call ended early, as in log(a) - log(b).
        return Double.NaN;
      }
      if (depth == 0 && c == ',') {
        Matcher base = BASE.matcher(arguments.substring(k + 1));
        double value = base.matches() ? Double.parseDouble(base.group(1)) : Double.NaN;
        return value > 1 ? Math.log(value) : Double.NaN;
      }
    }
    String digits = call.group(1);
    return digits == null || digits.equals("1p") ? 1 : Math.log(Double.parseDouble(digits));
  }

  /** Whether a ratio of the outcome's means would depend on the unit of measurement. */
  static boolean lacksTrueZero(Fit fit) {
    return fit.model().family().continuous()
        && NO_TRUE_ZERO.matcher(fit.trial().outcomeName()).find();
  }
}
