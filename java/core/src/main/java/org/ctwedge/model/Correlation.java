package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.Choices;

/** How the outcomes of two people in one cluster are correlated. */
public enum Correlation {
  /** Exchangeable: one correlation for the whole trial. */
  EXCH,
  /** Nested exchangeable: one correlation within a period, another between periods. */
  NE,
  /** Discrete-time decay: the correlation falls by a factor r with each period. */
  DTD,
  /** Continuous-time decay: the correlation falls as r to the power of the gap in time. */
  CTD;

  /** Whether the correlation decays. The other structures have a cluster intercept instead. */
  public boolean decays() {
    return this == DTD || this == CTD;
  }

  /** Reads the name that R and the command line use. */
  public static Correlation parse(String text) {
    return Choices.parse("correlation", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The structure in words. */
  public String describe() {
    return switch (this) {
      case EXCH -> "an exchangeable correlation structure";
      case NE -> "a nested exchangeable correlation structure";
      case DTD -> "a discrete-time decay correlation structure";
      case CTD -> "a continuous-time decay correlation structure";
    };
  }
}
