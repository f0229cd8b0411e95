package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.allocation.RandomisationStrata;
import org.ctwedge.internal.allocation.ReassignedAllocations;
import org.ctwedge.internal.checks.DesignChecks;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * Whether the intervention changed who was recruited.
 *
 * <p>Treated people come later, so any trend in case mix makes the conditions differ. The
 * difference here is the coefficient of treatment in a least squares fit of the covariate on
 * cluster and period, and its test reassigns the sequences. Each covariate uses all the rows that
 * have it.
 */
public final class Balance {
  private static final String CAVEAT =
      "Means and shares are adjusted for period and, unless the design is parallel, for cluster. A"
          + " standardised difference beyond 0.1 is often taken to matter. Each p-value is for its own"
          + " row, and a large one does not show balance: adjust for the covariates that the protocol names.";

  private record Row(BaselineCovariate of, double difference, double pValue) {
    /** The two adjusted means average to the overall one, unless a share would leave 0 to 1. */
    double control() {
      double mean = of.mean() - of.treatedShare() * difference;
      return of.level() == null
          ? mean
          : Math.max(Math.max(0, -difference), Math.min(mean, Math.min(1, 1 - difference)));
    }
  }

  private final List<Row> rows;
  private final ReassignedAllocations allocations;
  private final List<Note> notes;

  private Balance(List<Row> rows, ReassignedAllocations allocations, List<Note> notes) {
    this.rows = rows;
    this.allocations = allocations;
    this.notes = notes;
  }

  /**
   * Compares covariates between the conditions.
   *
   * @param covariates numbers or categories, with a value for each row given to the trial
   */
  public static Balance of(Trial given, List<Column> covariates, Reassignment plan) {
    Trial trial = given.atEntry();
    List<BaselineCovariate> compared = new ArrayList<>();
    for (List<BaselineCovariate> levels : read(trial, covariates, false)) {
      // Of two levels, one says it all.
      compared.addAll(levels.size() == 2 ? levels.subList(1, 2) : levels);
    }
    AllocatedSequences sequences =
        new AllocatedSequences(trial, RandomisationStrata.of(trial, plan.strata()));
    ReassignedAllocations allocations =
        new ReassignedAllocations(sequences, plan.count(), plan.seed());
    Row[] rows = new Row[compared.size()];
    Parallel.forEach(
        rows.length,
        Parallel.spare(),
        k -> rows[k] = compare(compared.get(k), sequences, allocations));
    Set<Note> notes = new LinkedHashSet<>(sequences.notes());
    notes.addAll(allocations.notes());
    if (trial.cohort()) {
      notes.add(
          Note.info(
                  "balance_counts_visits",
                  Note.Subject.RECRUITMENT,
                  "In a cohort, a participant counts once for each visit.")
              .forReader());
    }
    Arrays.stream(rows).forEach(row -> notes.addAll(remarks(row, Rows.of(trial))));
    return new Balance(List.of(rows), allocations, List.copyOf(notes));
  }

  private static List<List<BaselineCovariate>> read(
      Trial trial, List<Column> covariates, boolean twoAsLevels) {
    DesignChecks.requireComparison(trial);
    if (covariates.isEmpty()) {
      throw new InputException("There is nothing to compare. Name at least one covariate.");
    }
    return covariates.stream()
        .map(column -> BaselineCovariate.of(trial, column, twoAsLevels))
        .toList();
  }

  private static Row compare(
      BaselineCovariate one, AllocatedSequences sequences, ReassignedAllocations allocations) {
    if (!(one.spread() > 0)) {
      return new Row(one, one.treated().mean() - one.control().mean(), Double.NaN);
    }
    Rows rows = sequences.rows();
    double[][] people = new double[rows.clusters()][sequences.bySlot()[0].length];
    double[][] mean = new double[people.length][people[0].length];
    double centre = one.mean();
    double spread = one.spread();
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          double value = one.values()[sequences.trialRow(row)];
          if (!Double.isNaN(value)) {
            people[i][sequences.slot(s)] += rows.weight(row);
            mean[i][sequences.slot(s)] += rows.weight(row) * (value - centre) / spread;
          }
        }
      }
      for (int k = 0; k < mean[i].length; k++) {
        mean[i][k] /= people[i][k];
      }
    }
    ShiftStatistic statistic = new ShiftStatistic(sequences, sequences.bySlot(), people);
    return new Row(
        one, spread * statistic.adjustedDifference(mean), statistic.pValue(allocations, mean));
  }

  private static List<Note> remarks(Row row, Rows rows) {
    List<Note> notes = new ArrayList<>();
    BaselineCovariate one = row.of;
    String name = "'" + one.name() + "'";
    if (one.control().missing() + one.treated().missing() > 0) {
      notes.add(
          Note.info(
                  "balance_missing",
                  Note.Subject.RECRUITMENT,
                  name
                      + " is missing for "
                      + Numbers.text(one.control().missing())
                      + " participants under control and "
                      + Numbers.text(one.treated().missing())
                      + " under intervention, who are left out of its comparison.")
              .forReader());
    }
    if (Double.isNaN(row.pValue)) {
      notes.add(
          Note.warn(
                  "balance_no_test",
                  Note.Subject.RECRUITMENT,
                  name
                      + (one.spread() == 0
                          ? " does not vary within either condition, so it has no test."
                          : " is not seen under both conditions in any period, so it has no test."))
              .forReader());
    } else if (row.difference == 0 && ofClusters(one.values(), rows)) {
      notes.add(
          Note.info(
                  "balance_cluster_covariate",
                  Note.Subject.RECRUITMENT,
                  name + " belongs to the cluster, so recruitment cannot change it.")
              .forReader());
    }
    return notes;
  }

  private static boolean ofClusters(double[] values, Rows rows) {
    for (int i = 0; i < rows.clusters(); i++) {
      if (Arrays.stream(values, rows.firstRow(i), rows.firstRow(i + 1))
              .filter(Double::isFinite)
              .distinct()
              .count()
          > 1) {
        return false;
      }
    }
    return true;
  }

  /**
   * The unadjusted table of a report. For a number it has the people with a value, their mean and
   * their standard deviation; for each level of a category, the people at it and their share. A
   * number that has just two values counts as a category.
   */
  public static Table baseline(Trial given, List<Column> covariates) {
    Trial trial = given.atEntry();
    Table.Builder<BaselineCovariate> table =
        Table.from(read(trial, covariates, true).stream().flatMap(List::stream).toList())
            .text("covariate", BaselineCovariate::name)
            .text("level", BaselineCovariate::level);
    for (boolean treated : new boolean[] {false, true}) {
      String side = treated ? ".treated" : ".control";
      table
          .number(
              "n" + side,
              one ->
                  Math.rint(
                      one.raw(treated).people()
                          * (one.level() == null || one.raw(treated).people() == 0
                              ? 1
                              : one.raw(treated).mean())))
          .number("mean" + side, one -> one.raw(treated).mean())
          .number(
              "sd" + side,
              one ->
                  one.level() == null && one.raw(treated).people() > 1
                      ? Math.sqrt(one.raw(treated).variance())
                      : Double.NaN)
          .number("missing" + side, one -> one.raw(treated).missing());
    }
    return table.build();
  }

  /** A row for each number, for the second of two levels, and for each of more levels. */
  public Table table() {
    return Table.from(rows)
        .text("covariate", row -> row.of.name())
        .text("level", row -> row.of.level())
        .number("control", Row::control)
        .number("treated", row -> row.control() + row.difference)
        .number(
            "std.difference",
            row -> row.of.spread() > 0 ? row.difference / row.of.spread() : Double.NaN)
        .number("p.value", Row::pValue)
        .build();
  }

  /** How the table was made, and how to read it. */
  public String describe() {
    return "The tests use "
        + (allocations.exact() ? "all " : "a sample of ")
        + allocations.count()
        + " allocations. "
        + CAVEAT;
  }

  public List<Note> notes() {
    return notes;
  }
}
