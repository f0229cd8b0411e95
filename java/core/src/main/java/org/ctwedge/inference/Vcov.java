package org.ctwedge.inference;

import org.ctwedge.internal.support.Choices;

/** An estimator of the variance of the fixed effects. All but the first are cluster-robust. */
public enum Vcov {
  /** σ²B⁻¹, which trusts the correlation structure. */
  MODEL,
  /** Liang and Zeger's sandwich. */
  CR0,
  /** CR0 times I/(I − 1). */
  CR1,
  /** Bell and McCaffrey's, as in clubSandwich. */
  CR2,
  /** Mancl and DeRouen's. */
  CR3,
  /** Kauermann and Carroll's. */
  KC,
  /** Fay and Graubard's. */
  FG,
  /** Morel, Bokossa and Neerchal's, which adds a part of the model-based variance to CR0. */
  MBN;

  /** The estimators that are formulas in the working model's cluster sums, and need no refit. */
  public static Vcov[] closedForms() {
    return new Vcov[] {MODEL, CR0, CR1, CR2, CR3, KC, FG, MBN};
  }

  /** Reads the name that R and the command line use. */
  public static Vcov parse(String text) {
    return Choices.parse("vcov", text, values());
  }

  @Override
  public String toString() {
    return this == MODEL ? "model" : name();
  }
}
