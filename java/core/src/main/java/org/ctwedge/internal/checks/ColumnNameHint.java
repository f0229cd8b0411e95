package org.ctwedge.internal.checks;

import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** What the name of a column without a role suggests that it holds. */
public enum ColumnNameHint {
  PERSON(
      "((study|trial|unique|anon|pseudo)?(patient|pat|pt|person|subject|subj|usubj|participant"
          + "|resident|child|pupil|student|individual|indiv|client|mother|woman|respondent|worker)"
          + "(id|no|nr|num|number|code|key|identifier)?)"
          + "|(study|record|case|nhs|unique|anon|trial)(id|no|nr|num|number)"
          + "|id(patient|pat|person|subject|participant|individual|indiv|ind|no|num|number|code)?"
          + "|[psu]id|mrn|identifier"),
  HOUSEHOLD(
      "(id)?(house|household|hh|home|family|fam|dwelling|compound|class|classroom)(id|no|nr|num|number|code)?"),
  SITE(
      "(id)?(hospital|hosp|site|centre|center|facility|trust|region|district)(id|no|nr|code|name)?"),
  COUNT(
      "n|nobs|count|freq|frequency|size|cellsize|(n|num|number)(of)?(patients|people|participants|subjects)"),
  SPREAD("(y|outcome)?(sd|se|sem|stdev|stddev|var|variance)(y|outcome)?"),
  TIME("(recruitment|admission|entry|visit)?(time|date)|cal"),
  NONE("");

  /** Summaries have few rows, so the columns that tell of them are read only from a short table. */
  private static final int SHORT = 4096;

  private static final Pattern SEPARATORS = Pattern.compile("[^a-z0-9]");

  private final String names;

  ColumnNameHint(String names) {
    this.names = names;
  }

  private static final Pattern[] PATTERNS =
      Arrays.stream(values()).map(hint -> Pattern.compile(hint.names)).toArray(Pattern[]::new);

  public static ColumnNameHint of(String name, int rows) {
    String key = SEPARATORS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
    int k = 0;
    for (ColumnNameHint hint : values()) {
      if (PATTERNS[k++].matcher(key).matches()) {
        return hint == PERSON || hint == HOUSEHOLD || hint == SITE || rows <= SHORT ? hint : NONE;
      }
    }
    return NONE;
  }
}
