package org.ctwedge.trial;

import java.util.List;
import java.util.Map;
import org.ctwedge.Note;
import org.jspecify.annotations.Nullable;

/**
 * What ties a trial's sorted rows back to the user's data.
 *
 * @param sourceRow where each sorted row came from; null if the rows were made in order
 * @param sourceSize the number of rows given, kept or not
 */
record Origin(
    List<String> clusters,
    Map<Integer, String> periods,
    List<PeriodSpan> spans,
    boolean[] startKnown,
    int @Nullable [] sourceRow,
    int sourceSize,
    String treatment,
    String outcome,
    List<Note> notes) {}
