package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** How the outcomes of two people in one cluster are correlated. */
public enum Correlation {
  /** Exchangeable: one correlation for the whole trial. */
  EXCH("an exchangeable", true, Drift.NONE),
  /** Nested exchangeable: one correlation within a period, another between periods. */
  NE("a nested exchangeable", true, Drift.BY_PERIOD),
  /** Discrete-time decay: the correlation falls by a factor r with each period. */
  DTD("a discrete-time decay", false, Drift.DECAYING),
  /** Continuous-time decay: the correlation falls as r to the power of the gap in time. */
  CTD("a continuous-time decay", false, Drift.CONTINUOUS),
  /** None: ordinary regression, which leaves the clustering to a robust variance. */
  INDEPENDENCE("an independence", false, Drift.NONE);

  private enum Drift {
    NONE,
    BY_PERIOD,
    DECAYING,
    CONTINUOUS
  }

  private final String words;
  private final boolean intercept;
  private final Drift process;

  Correlation(String words, boolean intercept, Drift process) {
    this.words = words;
    this.intercept = intercept;
    this.process = process;
  }

  /** Whether each cluster has an intercept that lasts the whole trial. */
  public boolean hasIntercept() {
    return intercept;
  }

  /** Whether a cluster's level changes over time. */
  public boolean hasProcess() {
    return process != Drift.NONE;
  }

  /** Whether the correlation decays. */
  public boolean decays() {
    return process == Drift.DECAYING || continuous();
  }

  /** Whether it depends on each person's own time, and not on the period alone. */
  public boolean continuous() {
    return process == Drift.CONTINUOUS;
  }

  /** Whether people in one cluster are correlated at all. */
  public boolean clustered() {
    return intercept || hasProcess();
  }

  /** Reads the name that R and the command line use. */
  public static Correlation parse(String text) {
    return OptionValueParser.parse("correlation", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The structure in words. */
  public String describe() {
    return words + " correlation structure";
  }
}
