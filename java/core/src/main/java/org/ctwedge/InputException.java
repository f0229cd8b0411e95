package org.ctwedge;

/** Data or options that cannot be used. The message gives the cause and the remedy. */
public sealed class InputException extends IllegalArgumentException permits NoFiniteEstimate {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
