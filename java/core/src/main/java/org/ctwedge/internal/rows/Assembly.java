package org.ctwedge.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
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
    given.checkRoles();
    return assembly.sorted(given.treatment);
  }

  private Sorted sorted(Column treatment) {
    Labels cluster = Groups.nested(given.cluster);
    Treatments conditions = Treatments.read(treatment, given.treated, problems, notes);
    byte[] treated = conditions.treated();
    Timeline timeline = Timeline.read(given, cluster, problems.unfiltered(), notes);
    int[] period = timeline.periods().number();
    Outcomes outcomes = Outcomes.read(given, problems, notes);
    Numbers frequency = problems.optional(given.frequency);
    int[] kept = keep(outcomes, frequency);

    Categories clusters =
        Categories.of(
            cluster, kept, CLUSTER_LIMIT, "Name the column of clusters, not of people.", notes);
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
    noteLonePeople(cluster, clusterRow, clusters, order);
    Switches switches = switches(cluster, clusters, timeline, treated);

    Rows rows = outcomes.addTo(design(order, clusterRow, timeline, treated, switches), order);
    Labels person = given.person == null ? null : Labels.from(given.person);
    if (person != null) {
      rows = rows.withPerson(Groups.people(person, rows, order));
    }
    if (given.by != null) {
      rows = rows.withSubgroup(Groups.subgroups(given.by, order, notes));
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
                given.dateOrigin));
    return new Sorted(rows, order, size, origin);
  }

  private int[] keep(Outcomes outcomes, @Nullable Numbers frequency) {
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
            outcomes.offset(),
            given.person,
            given.by));
    needed.addAll(given.covariates);
    for (Column column : needed) {
      filter.requirePresent(column);
    }
    // An empty cell of a frequency table is no loss, nor is a day without recruits.
    int unfilled = frequency == null ? 0 : Frequencies.check(frequency, filter, problems);
    int empty = outcomes.check(filter, problems);
    return filter.kept(unfilled + (given.outcome == null ? empty : 0), notes);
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

  /** The rows with their clusters, periods, conditions, times and covariates. */
  private Rows design(
      int[] order, int[] clusterRow, Timeline timeline, byte[] treated, Switches switches) {
    int[] period = timeline.periods().number();
    int[] clusterSpell = new int[clusterRow.length];
    int[] spellRow = spells(order, clusterRow, period, treated, clusterSpell);
    int[] spellPeriod = new int[spellRow.length - 1];
    boolean[] spellTreated = new boolean[spellPeriod.length];
    for (int s = 0; s < spellPeriod.length; s++) {
      spellPeriod[s] = period[order[spellRow[s]]];
      spellTreated[s] = treated[order[spellRow[s]]] == 1;
    }
    double[] time = timeline.time();
    double[] sortedTime = time == null ? null : new double[order.length];
    for (int k = 0; time != null && sortedTime != null && k < order.length; k++) {
      sortedTime[k] = time[order[k]];
    }
    return new Rows(
        clusterSpell,
        spellRow,
        spellPeriod,
        spellTreated,
        switches.start(),
        sortedTime,
        null,
        null,
        null,
        Covariates.gather(given, order, problems, notes));
  }

  private void noteLostClusters(Labels cluster, Categories clusters) {
    String lost = clusters.lost(cluster);
    if (!lost.isEmpty()) {
      notes.add(
          Note.info(
              "No %s is left in cluster %s; %s clusters remain."
                  .formatted(
                      problems.filtered() ? "row" : "complete row",
                      lost,
                      clusters.names().size())));
    }
  }

  /** A mistyped name makes a cluster of one row, and would add a degree of freedom unseen. */
  private void noteLonePeople(Labels cluster, int[] clusterRow, Categories clusters, int[] order) {
    int rows = problems.filtered() ? size : order.length;
    for (int i = 0;
        rows >= USUAL_ROWS * clusters.names().size() && i < clusters.names().size();
        i++) {
      int code = cluster.code(order[clusterRow[i]]);
      // A filter may well leave a true cluster with one row.
      if (clusterRow[i + 1] - clusterRow[i] == 1
          && (!problems.filtered()
              || IntStream.range(0, size).filter(row -> cluster.code(row) == code).count() == 1)) {
        notes.add(
            Note.warn(
                "Cluster '"
                    + clusters.names().get(i)
                    + "' has only row "
                    + problems.number(order[clusterRow[i]])
                    + ". It is kept; check that its name is not mistyped."));
      }
    }
  }

  private static int[] spells(
      int[] order, int[] clusterRow, int[] period, byte[] treated, int[] clusterSpell) {
    int[] spellRow = new int[order.length + 1];
    int spells = 0;
    for (int i = 0; i + 1 < clusterRow.length; i++) {
      spellRow[spells++] = clusterRow[i];
      for (int k = clusterRow[i] + 1; k < clusterRow[i + 1]; k++) {
        if (period[order[k]] != period[order[k - 1]]
            || treated[order[k]] != treated[order[k - 1]]) {
          spellRow[spells++] = k;
        }
      }
      clusterSpell[i + 1] = spells;
    }
    spellRow[spells] = order.length;
    return Arrays.copyOf(spellRow, spells + 1);
  }

  static double[] gather(Numbers column, int[] order) {
    double[] sorted = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      sorted[k] = column.get(order[k]);
    }
    return sorted;
  }
}
