package org.ctwedge.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Turns a builder's columns into a trial: interprets them, filters the rows, and sorts. */
public final class Assembly {
  private static final int CLUSTER_LIMIT = 10_000;
  private static final int USUAL_ROWS = 15;

  private final Given given;
  private final int size;
  private final RowFilter filter;
  private final Problems problems;
  private final List<Note> notes = new ArrayList<>();

  private Assembly(Given given) {
    this.given = given;
    size = given.size();
    filter = new RowFilter(size, given.subsets);
    problems = new Problems(given.rowNumbers, filter.excluded());
  }

  public static Sorted of(Given given) {
    if (given.cluster.isEmpty() || given.treatment == null) {
      throw new InputException("A trial needs a cluster column and a treatment column. Name both.");
    }
    Assembly assembly = new Assembly(given);
    RoleConflicts.check(given);
    return assembly.sorted(given.treatment);
  }

  private Sorted sorted(Column treatment) {
    Labels cluster = Groups.nested(given.cluster);
    Treatments conditions = Treatments.read(treatment, given.treated, problems, notes);
    byte[] treated = conditions.treated();
    Timeline timeline = Timeline.read(given, cluster, problems.unfiltered(), notes);
    int[] period = timeline.periods().number();
    OutcomeColumns outcomes = OutcomeColumns.read(given, problems, notes);
    Numbers frequency = problems.optional(given.frequency);
    Numbers weights = problems.optional(given.weights);
    int[] kept = keep(outcomes, frequency, weights);

    Categories clusters =
        Categories.of(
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
      order = Frequencies.expand(frequency, order, clusterRow);
    }
    noteLoneRows(cluster, clusterRow, clusters, order);
    Switches switches = switches(cluster, clusters, timeline, treated);

    Rows design =
        RowOrder.design(order, clusterRow, period, timeline.time(), treated, switches.start());
    Labels person = given.person.isEmpty() ? null : Groups.nested(given.person);
    Rows rows = withColumns(outcomes.addTo(design, order), order, weights);
    FollowUpColumns followUp = outcomes.followUp();
    if (followUp != null) {
      // The rows of one participant are then pieces of one outcome, and not a cohort's visits.
      rows = rows.withFollowUp(followUp.gather(rows, order, person, problems));
      person = null;
    } else if (person != null) {
      rows = rows.withPerson(Groups.people(person, rows, order));
    }
    boolean periodGiven = given.period != null || given.time != null;
    if (!periodGiven) {
      requireParallel(rows, clusters);
    }
    Origin origin =
        new Origin(
            clusters.names(),
            timeline.periods().names(),
            timeline.spans(),
            switches.known(),
            conditions.codes(),
            outcomes.meaning(),
            RowClassifier.ofData(rows, outcomes.meaning(), frequency != null, kept.length),
            List.copyOf(notes),
            problems,
            new Source(
                cluster,
                period,
                treated,
                filter,
                outcomes.people(),
                frequency,
                person,
                given.dateOrigin,
                periodGiven));
    return new Sorted(rows, order, size, origin);
  }

  private Rows withColumns(Rows design, int[] order, @Nullable Numbers weights) {
    return design
        .withCovariates(Covariates.gather(given, order, problems, notes))
        .withSubgroup(given.by == null ? null : Groups.subgroups(given.by, order, notes))
        .withTrendStratum(
            given.trendBy == null ? null : Groups.trendStrata(given.trendBy, order, notes))
        .withSamplingWeights(weights == null ? null : RowOrder.gather(weights, order));
  }

  /** Without periods, a change over time in a cluster that switches would pass for the effect. */
  private void requireParallel(Rows rows, Categories clusters) {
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
    int unfilled = frequency == null ? 0 : Frequencies.check(frequency, filter, problems);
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

  private Switches switches(
      Labels cluster, Categories clusters, Timeline timeline, byte[] treated) {
    int[] period = timeline.periods().number();
    boolean ownRows =
        problems.filtered()
            && Switches.contradicted(cluster, period, treated, timeline.time() != null, problems);
    if (ownRows) {
      notes.add(
          Note.info(
              "filter_reuses_clusters",
              Subject.DESIGN,
              "The rows outside the filter switch at other times, as if they were other clusters of"
                  + " the same names. Exposure time is counted from the rows inside it."));
    }
    return Switches.find(
        cluster,
        clusters,
        period,
        treated,
        given.start == null ? null : timeline.periods().numbers(given.start, problems),
        ownRows,
        problems);
  }

  private void noteLostClusters(Labels cluster, Categories clusters) {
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
                          Problems.quoted(lost),
                          clusters.names().size()))
              .forReader());
    }
  }

  /** A mistyped name makes a cluster of one row, and would add a degree of freedom unseen. */
  private void noteLoneRows(Labels cluster, int[] clusterRow, Categories clusters, int[] order) {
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
                      .formatted(Problems.quoted(lone), rows.get(0))
                  : "Clusters %s each have only one row, such as row %s. They are kept; check that their names are not mistyped."
                      .formatted(Problems.quoted(lone), rows.get(0))));
    }
  }
}
