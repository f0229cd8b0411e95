package org.ctwedge.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.Sorted;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** Turns a builder's columns into a trial: interprets them, filters the rows, and sorts. */
final class Assembly {
  private static final int CLUSTER_LIMIT = 10_000;
  private static final int LEVEL_LIMIT = 200;
  private static final int USUAL_ROWS = 15;

  private final TrialBuilder given;
  private final Problems problems;
  private final List<Note> notes = new ArrayList<>();

  Assembly(TrialBuilder given) {
    this.given = given;
    this.problems = new Problems(given.rowNumbers);
  }

  Trial trial() {
    if (given.cluster == null || given.treatment == null) {
      throw new InputException("A trial needs a cluster column and a treatment column. Name both.");
    }
    int size = checkShape();
    Labels cluster = Labels.from(given.cluster);
    byte[] treated = Treatments.read(given.treatment, given.treated, problems);
    Timeline timeline = Timeline.read(given, cluster, problems, notes);
    Numbers outcome =
        given.outcome instanceof Flags flags ? indicator(flags) : numbers(given.outcome);
    Numbers count = numbers(given.count);
    Numbers sd = numbers(given.sd);
    int[] kept = filter(size, count, sd);

    Categories clusters =
        Categories.of(
            cluster, kept, CLUSTER_LIMIT, "Name the column of clusters, not of people.", notes);
    noteLostClusters(cluster, clusters, kept.length < size);
    int[] period = timeline.periods().number();
    int[] clusterOf = new int[kept.length];
    for (int k = 0; k < kept.length; k++) {
      clusterOf[k] = clusters.rank()[cluster.code(kept[k])];
    }
    int[] clusterRow = new int[clusters.names().size() + 1];
    int[] order = new RowOrder(period, timeline.time(), treated).sort(kept, clusterOf, clusterRow);
    noteLonePeople(clusterRow, clusters, order);
    Switches switches =
        Switches.find(cluster, clusters, period, treated, numbers(given.start), problems);

    int[] clusterSpell = new int[clusterRow.length];
    int[] spellRow = spells(order, clusterRow, period, treated, clusterSpell);
    int[] spellPeriod = new int[spellRow.length - 1];
    boolean[] spellTreated = new boolean[spellPeriod.length];
    for (int s = 0; s < spellPeriod.length; s++) {
      spellPeriod[s] = period[order[spellRow[s]]];
      spellTreated[s] = treated[order[spellRow[s]]] == 1;
    }
    List<Rows.Covariate> covariates = new ArrayList<>();
    for (Column column : given.covariates) {
      covariates.add(covariate(column, order));
    }
    Rows rows =
        new Rows(
            clusterSpell,
            spellRow,
            spellPeriod,
            spellTreated,
            switches.start(),
            timeline.time() == null ? null : gather(timeline.time(), order),
            outcome == null ? null : gather(outcome, order),
            count == null ? null : gather(count, order),
            count == null || sd == null ? null : squares(count, sd, order),
            List.copyOf(covariates));
    Origin origin =
        new Origin(
            clusters.names(),
            timeline.periods().names(),
            timeline.spans(),
            switches.known(),
            given.treatment.name(),
            outcome == null ? "" : outcome.name(),
            List.copyOf(notes));
    return new Trial(new Sorted(rows, order, size), origin);
  }

  private int checkShape() {
    List<Column> columns = new ArrayList<>(given.covariates);
    for (Column column :
        Arrays.asList(
            given.cluster,
            given.treatment,
            given.period,
            given.time,
            given.outcome,
            given.count,
            given.sd,
            given.start)) {
      if (column != null) {
        columns.add(column);
      }
    }
    int size = new Table(columns).rows();
    if (given.rowNumbers != null && given.rowNumbers.length != size) {
      throw new InputException("There are " + size + " rows. Give a row number for each.");
    }
    if (given.count != null && given.time != null) {
      throw new InputException(
          "Summaries do not say when each person was recruited. Leave out the time column, or give"
              + " one row for each person.");
    }
    return size;
  }

  private int[] filter(int size, @Nullable Numbers count, @Nullable Numbers sd) {
    RowFilter filter = new RowFilter(size);
    for (Column column :
        Arrays.asList(
            given.outcome, given.cluster, given.treatment, given.period, given.time, count)) {
      filter.requirePresent(column);
    }
    for (Column column : given.covariates) {
      filter.requirePresent(column);
    }
    if (count != null && sd != null) {
      filter.requireSummaries(count, sd, problems);
    }
    return filter.kept(notes);
  }

  private void noteLostClusters(Labels cluster, Categories clusters, boolean anyDropped) {
    boolean[] named = new boolean[clusters.rank().length];
    StringJoiner lost = new StringJoiner("', '", "'", "'").setEmptyValue("");
    for (int row = 0; anyDropped && row < cluster.size(); row++) {
      int code = cluster.code(row);
      if (code >= 0 && clusters.rank()[code] < 0 && !named[code]) {
        named[code] = true;
        lost.add(cluster.text(row));
      }
    }
    if (lost.length() > 0) {
      notes.add(
          Note.info(
              "No complete row is left in cluster "
                  + lost
                  + "; "
                  + clusters.names().size()
                  + " clusters remain."));
    }
  }

  /** A mistyped name makes a cluster of one row, and would add a degree of freedom unseen. */
  private void noteLonePeople(int[] clusterRow, Categories clusters, int[] order) {
    for (int i = 0;
        order.length >= USUAL_ROWS * clusters.names().size() && i < clusters.names().size();
        i++) {
      if (clusterRow[i + 1] - clusterRow[i] == 1) {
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

  private Rows.Covariate covariate(Column column, int[] order) {
    if (column instanceof Numbers) {
      return new Rows.Covariate(column.name(), gather(problems.numbers(column), order), List.of());
    }
    if (column instanceof Dates) {
      throw problems.at(
          column, order[0], "a date, which cannot be a covariate. Convert it to a number.");
    }
    Labels labels = Labels.from(column);
    Categories levels =
        Categories.of(
            labels, order, LEVEL_LIMIT, "Merge its categories, or make it numeric.", notes);
    double[] codes = new double[order.length];
    Arrays.setAll(codes, k -> levels.rank()[labels.code(order[k])]);
    return new Rows.Covariate(column.name(), codes, levels.names());
  }

  private @Nullable Numbers numbers(@Nullable Column column) {
    return column == null ? null : problems.numbers(column);
  }

  private static Numbers indicator(Flags flags) {
    double[] values = new double[flags.size()];
    Arrays.setAll(values, row -> flags.missing(row) ? Double.NaN : flags.get(row) ? 1 : 0);
    return Numbers.of(flags.name(), values);
  }

  private static double[] squares(Numbers count, Numbers sd, int[] order) {
    double[] squares = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      double n = count.get(order[k]);
      squares[k] = n > 1 ? (n - 1) * sd.get(order[k]) * sd.get(order[k]) : 0;
    }
    return squares;
  }

  private static double[] gather(Numbers column, int[] order) {
    return gather(column.toArray(), order);
  }

  private static double[] gather(double[] values, int[] order) {
    double[] sorted = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      sorted[k] = values[order[k]];
    }
    return sorted;
  }
}
