package org.ctwedge.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.table.Column;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** What a trial's builder has been told: columns in their roles, or rows that the core made. */
public final class Given {
  public final List<Column> covariates = new ArrayList<>();
  public final List<Flags> subsets = new ArrayList<>();
  public final List<Column> unused = new ArrayList<>();
  public List<Column> cluster = List.of();
  public @Nullable Column treatment;
  public List<String> treated = List.of();
  public @Nullable Column period;
  public @Nullable Column time;
  public @Nullable Column outcome;
  public @Nullable String event;
  public @Nullable Column trials;
  public @Nullable Column count;
  public @Nullable Column sd;
  public @Nullable Column frequency;
  public @Nullable Column offset;
  public @Nullable Column exposure;
  public @Nullable Column person;
  public @Nullable Column by;
  public @Nullable Column start;
  public double @Nullable [] periodStarts;
  public @Nullable Table startTable;
  public @Nullable Column clusterStart;
  public @Nullable PeriodLength periodLength;
  public @Nullable DateOrigin dateOrigin;
  public boolean ownCalendars;
  public int @Nullable [] rowNumbers;

  private @Nullable Sorted made;

  /** Takes rows that need no checks. */
  public void set(Rows rows, List<String> clusters) {
    made = new Sorted(rows, null, rows.size(), Origin.made(rows, clusters));
  }

  public @Nullable Sorted made() {
    return made;
  }

  /** The columns that have a role. */
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>(covariates);
    columns.addAll(cluster);
    for (Column column :
        Arrays.asList(
            treatment,
            period,
            time,
            outcome,
            trials,
            count,
            sd,
            frequency,
            offset,
            exposure,
            person,
            by,
            start,
            clusterStart)) {
      if (column != null) {
        columns.add(column);
      }
    }
    return columns;
  }

  /** The number of rows, which every column must share. */
  int size() {
    List<Column> columns = columns();
    columns.addAll(subsets);
    columns.addAll(unused);
    int size = new Table(columns).rows();
    if (rowNumbers != null && rowNumbers.length != size) {
      throw new InputException("There are " + size + " rows. Give a row number for each.");
    }
    return size;
  }

  /** Refuses roles that contradict each other. */
  void checkRoles() {
    refuse(
        sd != null && time != null,
        "Summaries do not say when each person was recruited. Leave out the time column, or give"
            + " one row for each person.");
    refuse(
        count != null && sd == null && outcome != null,
        "Summaries of an outcome need both 'count' and 'sd'. For events out of a number of people,"
            + " give that number as 'trials'.");
    refuse(
        count != null && trials != null,
        "Both 'trials' and summaries are given. Use 'trials' for counts of events, or 'count' and"
            + " 'sd' for means.");
    refuse(
        count != null && person != null,
        "Summaries do not say who was seen again. Leave out 'person', or give one row for each"
            + " visit.");
    refuse(
        frequency != null && count != null,
        "Both 'frequency' and 'count' are given. Use 'frequency' if each row stands for identical"
            + " participants, or 'count' and 'sd' if it holds their mean.");
    refuse(
        frequency != null && person != null,
        "A row with a 'frequency' stands for several participants, so it cannot have one 'person'."
            + " Give one row for each visit, or leave out 'person'.");
    refuse(
        offset != null && exposure != null,
        "Both an offset and an 'exposure' are given, and the exposure's log is itself the offset."
            + " Give one of them.");
    refuse(
        event != null && (trials != null || count != null),
        "The option 'event' names one value of a two-valued outcome, but these rows are counts or"
            + " means. Leave it out.");
    refuse(
        outcome == null && (event != null || trials != null),
        "The options 'event' and 'trials' describe an outcome. Name its column.");
    for (Column column : covariates) {
      apart(column, "a covariate", outcome, "the outcome");
    }
    apart(outcome, "the outcome", treatment, "the treatment");
    apart(outcome, "the outcome", trials, "its trials");
    apart(outcome, "the outcome", by, "the subgroups");
    apart(treatment, "the treatment", by, "the subgroups");
    for (Column column : cluster) {
      apart(column, "the cluster", period, "the period");
    }
  }

  private static void apart(
      @Nullable Column one, String role, @Nullable Column other, String otherRole) {
    if (one == null || other == null || !one.name().equals(other.name())) {
      return;
    }
    // Columns made in code may share a name by chance.
    for (int row = 0; row < Math.min(one.size(), other.size()); row++) {
      if (!one.text(row).equals(other.text(row))) {
        return;
      }
    }
    throw new InputException(
        "Column '%s' is given as both %s and %s. Name another column for one of them."
            .formatted(one.name(), role, otherRole));
  }

  private static void refuse(boolean fault, String message) {
    if (fault) {
      throw new InputException(message);
    }
  }
}
