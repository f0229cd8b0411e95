package org.ctwedge.internal.rows.input;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.DateOrigin;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.TrialProvenance;
import org.ctwedge.table.Column;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** What a trial's builder has been told: columns in their roles, or rows that the core made. */
public final class TrialColumns {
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

  /** The order of an ordinal outcome; empty for the column's own, and null if it is not one. */
  public @Nullable List<String> categories;

  public @Nullable Column trials;
  public @Nullable Column followUp;
  public @Nullable Column followUpStart;
  public List<String> censored = List.of();
  public @Nullable Crossover crossover;
  public @Nullable Column count;
  public @Nullable Column sd;
  public @Nullable Column frequency;
  public @Nullable Column offset;
  public @Nullable Column exposure;
  public @Nullable Column weights;
  public List<Column> person = List.of();
  public @Nullable Column by;
  public @Nullable Column trendBy;
  public @Nullable Column start;
  public double @Nullable [] periodStarts;
  public @Nullable Table startTable;
  public @Nullable Column clusterStart;
  public @Nullable PeriodLength periodLength;
  public @Nullable DateOrigin dateOrigin;
  public boolean ownCalendars;
  public int @Nullable [] rowNumbers;

  private final Map<ColumnRole, List<Column>> roles = new EnumMap<>(ColumnRole.class);
  private @Nullable SortedTrial made;

  /** Takes rows that need no checks. */
  public void set(Rows rows, List<String> clusters) {
    made = new SortedTrial(rows, null, rows.size(), TrialProvenance.made(rows, clusters));
  }

  public @Nullable SortedTrial made() {
    return made;
  }

  /** Gives a role its columns. Only nested labels have several. */
  public void assign(ColumnRole role, List<Column> columns) {
    if (columns.isEmpty()
        || (columns.size() > 1 && role.content() != ColumnRole.Content.NESTED_LABELS)) {
      throw new InputException(
          "The role '%s' is given %s. Give it one."
              .formatted(role, Prose.count(columns.size(), "column")));
    }
    Column only = columns.get(0);
    switch (role) {
      case OUTCOME -> outcome = only;
      case CLUSTER -> cluster = columns;
      case TREATMENT -> treatment = only;
      case PERIOD -> period = only;
      case TIME -> time = only;
      case FOLLOW_UP -> followUp = only;
      case FOLLOW_UP_START -> followUpStart = only;
      case TRIALS -> trials = only;
      case COUNT -> count = only;
      case SD -> sd = only;
      case FREQUENCY -> frequency = only;
      case WEIGHTS -> weights = only;
      case EXPOSURE -> exposure = only;
      case OFFSET -> offset = only;
      case PERSON -> person = columns;
      case BY -> by = only;
      case TREND_BY -> trendBy = only;
      case START -> start = only;
      case CLUSTER_START -> clusterStart = only;
    }
    roles.put(role, columns);
  }

  /** The roles that have columns. */
  Map<ColumnRole, List<Column>> roles() {
    return roles;
  }

  List<Column> columns(ColumnRole role) {
    return roles.getOrDefault(role, List.of());
  }

  /** The columns that have a role, covariates included. */
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>(covariates);
    roles.values().forEach(columns::addAll);
    return columns;
  }

  /** The number of rows, which every column must share. */
  public int size() {
    List<Column> columns = columns();
    columns.addAll(subsets);
    columns.addAll(unused);
    int size = new Table(columns).rows();
    if (rowNumbers != null && rowNumbers.length != size) {
      throw new InputException("There are " + size + " rows. Give a row number for each.");
    }
    return size;
  }
}
