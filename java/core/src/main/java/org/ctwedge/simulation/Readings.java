package org.ctwedge.simulation;

import java.util.List;
import org.ctwedge.Note;

/** Says where a scenario may have been read in another way than it was meant. */
final class Readings {
  private Readings() {}

  static List<Note> of(Scenario scenario) {
    return List.of();
  }
}
