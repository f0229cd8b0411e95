package org.ctwedge.internal.rows.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.InputRowDesign;
import org.ctwedge.internal.rows.RowClassifier;
import org.ctwedge.internal.rows.RowOrder;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.TrialProvenance;
import org.ctwedge.internal.rows.calendar.InterventionStarts;
import org.ctwedge.internal.rows.calendar.PeriodsAndTimes;
import org.ctwedge.internal.rows.codes.CovariateReader;
import org.ctwedge.internal.rows.codes.GroupingColumns;
import org.ctwedge.internal.rows.codes.TreatmentReader;
import org.ctwedge.internal.rows.codes.UsedLevels;
import org.ctwedge.internal.rows.followup.FollowUpColumns;
import org.ctwedge.internal.rows.input.RoleConflicts;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.internal.rows.selection.RowFilter;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Turns a builder's columns into a trial: interprets them, filters the rows, and sorts. */
public final class TrialAssembler {
  private static final int CLUSTER_LIMIT = 10_000;
  private static final int USUAL_ROWS = 15;

  private final TrialColumns given;
  private final int size;
  private final RowFilter filter;
  private final RowErrors problems;
  private final List<Note> notes = new ArrayList<>();

  private TrialAssembler(TrialColumns given) {
    this.given = given;
    size = given.size();
    filter = new RowFilter(size, given.subsets);
    problems = new RowErrors(given.rowNumbers, filter.excluded());
  }

  public static SortedTrial of(TrialColumns given) {
    if (given.cluster.isEmpty() || given.treatment == null) {
      throw new InputException("A trial needs a cluster column and a treatment column. Name both.");
    }
    TrialAssembler assembly = new TrialAssembler(given);
    RoleConflicts.check(given);
    return assembly.sorted(given.treatment);
  }

  private SortedTrial sorted(Column treatment) {
    Labels cluster = GroupingColumns.nested(given.cluster);
    TreatmentReader conditions = TreatmentReader.read(treatment, given.treated, problems, notes);
    byte[] treated = conditions.treated();
    PeriodsAndTimes timeline = PeriodsAndTimes.read(given, cluster, problems.unfiltered(), notes);
    int[] period = timeline.periods().number();
    OutcomeColumns outcomes = OutcomeColumns.read(given, problems, notes);
    Numbers frequency = problems.optional(given.frequency);
    Numbers weights = problems.optional(given.weights);
    int[] kept = keep(outcomes, frequency, weights);

    UsedLevels clusters =
        UsedLevels.of(
            cluster,
            kept,
            CLUSTER_LIMIT,
            "Name the column of clusters, not of participants.",
            notes);
    noteLostClusters(cluster, clusters);
    int[] clusterOf = new int[kept.length];
    for (int k = 0; k < kept.length; k++) {
      clusterOf[k] = clusters.rank()[cluster.code(kept[k])];
    }
    int[] clusterRow = new int[clusters.names().size() + 1];
    int[] order = new RowOrder(period, timeline.time(), treated).sort(kept, clusterOf, clusterRow);
    if (frequency != null) {
      order = FrequencyExpansion.expand(frequency, order, clusterRow);
    }
    noteLoneRows(cluster, clusterRow, clusters, order);
    InterventionStarts switches = switches(cluster, clusters, timeline, treated);

    Rows design =
        RowOrder.design(order, clusterRow, period, timeline.time(), treated, switches.start());
    Labels person = given.person.isEmpty() ? null : GroupingColumns.nested(given.person);
    Rows rows = withColumns(outcomes.addTo(design, order), order, weights);
    FollowUpColumns followUp = outcomes.followUp();
    if (followUp != null) {
      // The rows of one participant are then pieces of one outcome, and not a cohort's visits.
      rows = rows.withFollowUp(followUp.gather(rows, order, person, problems));
      person = null;
    } else if (person != null) {
      rows = rows.withPerson(GroupingColumns.people(person, rows, order));
    }
    boolean periodGiven = given.period != null || given.time != null;
    if (!periodGiven) {
      requireParallel(rows, clusters);
    }
    TrialProvenance origin =
        new TrialProvenance(
            clusters.names(),
            timeline.periods().names(),
            timeline.spans(),
            switches.known(),
            conditions.codes(),
            outcomes.meaning(),
            RowClassifier.ofData(rows, outcomes.meaning(), frequency != null, kept.length),
            List.copyOf(notes),
            problems,
            new InputRowDesign(
                cluster,
                period,
                treated,
                filter,
                outcomes.people(),
                frequency,
                person,
                given.dateOrigin,
                periodGiven));
    return new SortedTrial(rows, order, size, origin);
  }

  private Rows withColumns(Rows design, int[] order, @Nullable Numbers weights) {
    return design
        .withCovariates(CovariateReader.gather(given, order, problems, notes))
        .withSubgroup(given.by == null ? null : GroupingColumns.subgroups(given.by, order, notes))
        .withTrendStratum(
            given.trendBy == null ? null : GroupingColumns.trendStrata(given.trendBy, order, notes))
        .withSamplingWeights(weights == null ? null : RowOrder.gather(weights, order));
  }

  /** Without periods, a change over time in a cluster that switches would pass for the effect. */
  private void requireParallel(Rows rows, UsedLevels clusters) {
    for (int i = 0; i < rows.clusters(); i++) {
      if (rows.clusterSpell()[i + 1] - rows.clusterSpell()[i] > 1) {
        throw new InputException(
            ("Cluster '%s' is seen under both conditions, so this is not a parallel trial of one"
                    + " period. It needs a period column or a time column. Name one.")
                .formatted(clusters.names().get(i)));
      }
    }
    notes.add(
        Note.info(
                "one_period",
                Subject.CALENDAR,
                "The data are analysed as a parallel trial of one period.")
            .forReader());
  }

  private int[] keep(
      OutcomeColumns outcomes, @Nullable Numbers frequency, @Nullable Numbers weights) {
    List<@Nullable Column> needed = new ArrayList<>();
    needed.add(given.outcome);
    needed.addAll(given.cluster);
    needed.addAll(
        Arrays.asList(
            given.treatment,
            given.period,
            given.time,
            outcomes.people(),
            frequency,
            weights,
            outcomes.offset(),
            given.followUp,
            given.followUpStart));
    needed.addAll(given.person);
    needed.add(given.by);
    needed.add(given.trendBy);
    needed.addAll(given.covariates);
    for (Column column : needed) {
      filter.requirePresent(column);
    }
    if (weights != null) {
      checkWeights(weights);
    }
    // An empty cell of a frequency table is no loss, nor is a day without recruits.
    int unfilled = frequency == null ? 0 : FrequencyExpansion.check(frequency, filter, problems);
    int empty = outcomes.check(filter, problems);
    return filter.kept(unfilled + (given.outcome == null ? empty : 0), notes);
  }

  private void checkWeights(Numbers weights) {
    for (int row = 0; row < size; row++) {
      if (weights.get(row) < 0 && filter.keeps(row)) {
        throw problems.at(weights, row, "but a weight cannot be negative. Correct it.");
      }
    }
    filter.drop(row -> weights.get(row) == 0, "with a '" + weights.name() + "' of 0");
  }

  private InterventionStarts switches(
      Labels cluster, UsedLevels clusters, PeriodsAndTimes timeline, byte[] treated) {
    int[] period = timeline.periods().number();
    boolean ownRows =
        problems.filtered()
            && InterventionStarts.contradicted(
                cluster, period, treated, timeline.time() != null, problems);
    if (ownRows) {
      notes.add(
          Note.info(
              "filter_reuses_clusters",
              Subject.DESIGN,
              "The rows outside the filter switch at other times, as if they were other clusters of"
                  + " the same names. Exposure time is counted from the rows inside it."));
    }
    return InterventionStarts.find(
        cluster,
        clusters,
        period,
        treated,
        given.start == null ? null : timeline.periods().numbers(given.start, problems),
        ownRows,
        problems);
  }

  private void noteLostClusters(Labels cluster, UsedLevels clusters) {
    List<String> lost = clusters.lost(cluster);
    if (!lost.isEmpty()) {
      notes.add(
          Note.info(
                  "clusters_left_out",
                  Subject.DATA,
                  "No %s is left in %s %s; %s clusters remain."
                      .formatted(
                          problems.filtered() ? "row" : "complete row",
                          lost.size() == 1 ? "cluster" : "clusters",
                          RowErrors.quoted(lost),
                          clusters.names().size()))
              .forReader());
    }
  }

  /** A mistyped name makes a cluster of one row, and would add a degree of freedom unseen. */
  private void noteLoneRows(Labels cluster, int[] clusterRow, UsedLevels clusters, int[] order) {
    if ((problems.filtered() ? size : order.length) < USUAL_ROWS * clusters.names().size()) {
      return;
    }
    // A filter may well leave a true cluster with one row.
    int[] unfiltered = new int[cluster.levels().size()];
    for (int row = 0; problems.filtered() && row < size; row++) {
      if (!cluster.missing(row)) {
        unfiltered[cluster.code(row)]++;
      }
    }
    List<String> lone = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < clusters.names().size(); i++) {
      int row = order[clusterRow[i]];
      if (clusterRow[i + 1] - clusterRow[i] == 1 && unfiltered[cluster.code(row)] <= 1) {
        lone.add(clusters.names().get(i));
        rows.add(Integer.toString(problems.number(row)));
      }
    }
    if (!lone.isEmpty()) {
      notes.add(
          Note.warn(
              "cluster_of_one_row",
              Subject.DATA,
              lone.size() == 1
                  ? "Cluster %s has only row %s. It is kept; check that its name is not mistyped."
                      .formatted(RowErrors.quoted(lone), rows.get(0))
                  : "Clusters %s each have only one row, such as row %s. They are kept; check that their names are not mistyped."
                      .formatted(RowErrors.quoted(lone), rows.get(0))));
    }
  }
}
