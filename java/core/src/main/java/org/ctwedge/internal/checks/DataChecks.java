package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.InputRowDesign;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.input.TrialColumns;

/**
 * Looks for data that can be fitted, but are probably not what their roles say. Each check asks for
 * a pattern that a rightly described trial hardly ever has, since a false alarm is a fault too.
 */
public final class DataChecks {
  private DataChecks() {}

  public static List<Note> check(SortedTrial trial, TrialColumns given) {
    List<Note> notes = new ArrayList<>();
    InputRowDesign source = trial.origin().source();
    if (source == null) {
      return notes;
    }
    ConditionGrid conditions = new ConditionGrid(trial.rows());
    List<UnusedColumn> unused = UnusedColumn.of(given);
    ClusterChecks.check(trial, source.cluster().name(), conditions, unused, notes);
    new PeriodChecks(trial, given, source, conditions).check(notes);
    if (source.person() != null) {
      PersonChecks.checkCohort(trial, source.person(), unused, notes);
    } else if (given.outcome != null
        && given.frequency == null
        && given.person.isEmpty()
        && !FrequencyTableCheck.check(trial, given, unused, notes)) {
      if (given.sd == null) {
        PersonChecks.checkOverlooked(trial, unused, notes);
      }
      if (trial.rows().count() == null && trial.rows().offset() == null && given.followUp == null) {
        SummaryChecks.check(trial, unused, notes);
      }
    }
    if (given.outcome != null && given.frequency != null) {
      FrequencyTableCheck.checkTotals(trial, given.frequency.name(), notes);
    }
    MissingCodeChecks.check(trial, given, notes);
    return notes;
  }
}
