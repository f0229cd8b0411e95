package org.ctwedge.trial;

import java.util.List;
import java.util.Map;
import org.ctwedge.Note;

/** What ties a trial's sorted rows back to the user's data. */
record Origin(
    List<String> clusters,
    Map<Integer, String> periods,
    List<PeriodSpan> spans,
    boolean[] startKnown,
    String treatment,
    String outcome,
    List<Note> notes) {}
