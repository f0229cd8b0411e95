package org.ctwedge.internal.rows;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that the core has made itself, which a trial's builder takes without checks. */
public final class Ready {
  private @Nullable Rows rows;
  private List<String> clusters = List.of();

  public void set(Rows made, List<String> names) {
    rows = made;
    clusters = names;
  }

  public @Nullable Rows rows() {
    return rows;
  }

  public List<String> clusters() {
    return clusters;
  }
}
