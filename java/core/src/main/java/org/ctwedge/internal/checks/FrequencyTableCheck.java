package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.table.Column;

/** Notices a frequency table that is not given as one, and totals that are. */
final class FrequencyTableCheck {
  /** Two participants differ in a binary outcome at most half the time, and 0.5^10 is 0.001. */
  private static final int FEWEST_GROUPS = 10;

  /** A table is split by a few categories, and not by a measured covariate. */
  private static final int MOST_STRATA = 40;

  private static final double CHANCE = 0.001;

  private FrequencyTableCheck() {}

  /** Returns whether it warned. */
  static boolean check(
      SortedTrial trial, TrialColumns given, List<UnusedColumn> unused, List<Note> notes) {
    Rows rows = trial.rows();
    if (given.sd != null || given.followUp != null || rows.size() == rows.spells()) {
      return false;
    }
    if (!listsEachValueOnce(rows) && !(given.trials != null && neverTwoEvents(rows))) {
      return false;
    }
    Column misused = given.trials != null ? given.trials : given.exposure;
    misused = misused != null ? misused : given.weights;
    String column =
        misused != null ? misused.name() : UnusedColumn.nameOf(unused, ColumnNameHint.COUNT);
    notes.add(
        Note.warn(
            "frequency_table",
            Subject.DATA,
            ("The rows look like a frequency table, with a row for each value of '%s' in a"
                    + " cluster-period. If %s counts the participants who have that value, give it"
                    + " as 'frequency'%s. Otherwise the estimate is wrong.")
                .formatted(
                    trial.origin().outcome().name(),
                    column == null ? "a column" : "'" + column + "'",
                    misused == null ? "" : ", and in no other role")));
    return true;
  }

  /** For rows with a frequency: notices that participants who are alike never differ in outcome. */
  static void checkTotals(SortedTrial trial, String frequency, List<Note> notes) {
    Rows rows = trial.rows();
    long tableRows = trial.origin().rowMeaning().rows();
    if (rows.followUp() != null || tableRows < FEWEST_GROUPS || rows.size() < 2 * tableRows) {
      return;
    }
    for (int s = 0; s < rows.spells(); s++) {
      Map<List<Double>, Double> outcomes = new HashMap<>();
      for (int k = rows.spellRow()[s]; k < rows.spellRow()[s + 1]; k++) {
        boolean copy = k > 0 && trial.sourceRow(k) == trial.sourceRow(k - 1);
        Double other = copy ? null : outcomes.put(stratum(rows, k), rows.outcomes()[k]);
        if (other != null && other != rows.outcomes()[k]) {
          return;
        }
      }
    }
    notes.add(
        Note.warn(
            "frequency_of_totals",
            Subject.DATA,
            ("With '%s' as the 'frequency', participants who share a cluster-period and any covariates always have the same outcome, so"
                    + " the rows look like totals or means, and the estimate would be wrong. Give '%s' as the"
                    + " 'trials' of events, the 'exposure' of a total count, or the 'count' of a mean with its 'sd'.")
                .formatted(frequency, frequency)));
  }

  /** A row's covariates and subgroup. */
  private static List<Double> stratum(Rows rows, int row) {
    List<Double> values = new ArrayList<>();
    rows.covariates().forEach(column -> values.add(column.values()[row]));
    if (rows.subgroup() != null) {
      values.add(rows.subgroup().values()[row]);
    }
    return values;
  }

  /**
   * Whether rows that agree in everything else never share an outcome, and mostly have neighbouring
   * ones. Participants would often share one, and totals would lie further apart.
   */
  private static boolean listsEachValueOnce(Rows rows) {

    int several = 0;
    int runs = 0;
    for (int s = 0; s < rows.spells(); s++) {
      Map<List<Double>, Set<Long>> groups = new HashMap<>();
      for (int k = rows.spellRow()[s]; k < rows.spellRow()[s + 1]; k++) {

        double value = rows.outcomes()[k] * rows.weight(k);

        if (Math.abs(value - Math.rint(value)) > 1e-6
            || !groups
                .computeIfAbsent(stratum(rows, k), key -> new HashSet<>())
                .add(Math.round(value))
            || groups.size() > MOST_STRATA) {
          return false;
        }
      }
      for (Set<Long> values : groups.values()) {
        several += values.size() > 1 ? 1 : 0;
        runs +=
            values.stream().filter(v -> values.contains(v + 1)).count() * 2 >= values.size()
                ? 1
                : 0;
      }
    }
    return several >= FEWEST_GROUPS && 3 * runs > 2 * several;
  }

  /** Whether no row has two events, though at the trial's own risk some row almost surely would. */
  private static boolean neverTwoEvents(Rows rows) {
    double events = 0;
    for (int k = 0; k < rows.size(); k++) {
      double own = Math.rint(rows.outcomes()[k] * rows.weight(k));
      if (own > 1) {
        return false;
      }
      events += own;
    }
    double risk = events / rows.people(0, rows.size());
    double logChance = 0;
    for (int k = 0; k < rows.size() && risk < 1; k++) {
      double others = rows.weight(k) - 1;
      logChance += others * Math.log1p(-risk) + Math.log1p(others * risk);
    }
    return logChance < Math.log(CHANCE);
  }
}
