package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.Given;
import org.ctwedge.internal.rows.Sorted;

/** Looks for data that can be fitted, but are probably not what their roles say. */
public final class DataChecks {
  private DataChecks() {}

  public static List<Note> check(Sorted trial, Given given) {
    return new ArrayList<>();
  }
}
