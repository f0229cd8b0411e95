package org.ctwedge.simulation;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** When, within a period, people arrive. */
public enum Recruitment {
  /** Evenly. */
  UNIFORM,
  /** Mostly in the middle: normal draws, stretched so that their extremes are the period's ends. */
  GAUSSIAN,
  /** Mostly early: exponential draws, stretched in the same way. */
  EXPONENTIAL,
  /** Each cluster draws one of the first three. */
  CLUSTER_MIXED,
  /** Each cluster-period draws one of the first three. */
  CLUSTER_PERIOD_MIXED;

  /** Reads the name that R and the command line use. */
  public static Recruitment parse(String text) {
    return OptionValueParser.parse("recruitment", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
