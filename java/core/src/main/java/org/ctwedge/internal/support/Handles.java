package org.ctwedge.internal.support;

/** Opens a {@link Handle}. */
public final class Handles {
  private Handles() {}

  public static <T> T open(Handle<T> handle) {
    return handle.inside;
  }
}
