package org.ctwedge;

/** Binary or count data in which the effect is infinite, as when an arm has no events. */
public final class NoFiniteEstimate extends InputException {
  private static final long serialVersionUID = 1L;

  public NoFiniteEstimate(String message) {
    super(message);
  }
}
