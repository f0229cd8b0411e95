package org.ctwedge.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.Sorted;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.table.Table;

/** The checked, immutable data of one trial. Each person is seen once. */
public final class Trial extends Handle<Sorted> {
  private final Rows rows;
  private final Origin origin;

  Trial(Sorted sorted, Origin origin) {
    super(sorted);
    this.rows = sorted.rows();
    this.origin = origin;
  }

  public static TrialBuilder builder() {
    return new TrialBuilder();
  }

  /** Wraps rows that the core has made itself. */
  static Trial ofRows(Rows rows, List<String> clusters) {
    boolean[] known = new boolean[rows.clusters()];
    Arrays.fill(known, true);
    return new Trial(
        new Sorted(rows, null, rows.size()),
        new Origin(clusters, Map.of(), List.of(), known, "trt", "y", List.of()));
  }

  public List<String> clusters() {
    return origin.clusters();
  }

  public long people() {
    return Math.round(rows.people(0, rows.size()));
  }

  /** The periods from the first observed to the last, empty ones included. */
  public int periods() {
    return rows.lastPeriod() - rows.firstPeriod() + 1;
  }

  /** The user's label for a period's number. */
  public String periodName(int period) {
    return origin.periods().getOrDefault(period, Integer.toString(period));
  }

  public boolean hasTime() {
    return rows.time() != null;
  }

  public String treatmentName() {
    return origin.treatment();
  }

  public String outcomeName() {
    return origin.outcome();
  }

  /** Whether every outcome is 0 or 1, which makes an effect a risk difference. */
  public boolean binary() {
    double[] y = rows.outcome();
    double[] squares = rows.squares();
    for (int row = 0; y != null && row < y.length; row++) {
      // A summary of zeros and ones has the sum of squares n·p·(1 − p).
      double n = rows.weight(row);
      double excess = n * y[row] * (1 - y[row]) - (squares == null ? 0 : squares[row]);
      if (Math.abs(excess) > (squares == null ? 0 : 1e-4 * squares[row])) {
        return false;
      }
    }
    return y != null;
  }

  /** Whether the data show in which period a cluster started the intervention. */
  public boolean startKnown(int cluster) {
    return origin.startKnown()[cluster];
  }

  /** Rows left out, the order of periods, and the like. */
  public List<Note> notes() {
    return origin.notes();
  }

  /** How dates were mapped to periods; empty if there were no dates. */
  public List<PeriodSpan> calendar() {
    return List.copyOf(origin.spans());
  }

  /** The number of rows given, kept or not. */
  public int sourceSize() {
    return Sorted.of(this).sourceSize();
  }

  private double[] inSourceOrder(double[] values) {
    return Sorted.of(this).inSourceOrder(values);
  }

  /** Each given row's trial time, in the caller's order; NaN where left out or unknown. */
  public double[] times() {
    return inSourceOrder(hasTime() ? rows.times() : new double[0]);
  }

  /** Each given row's period number, in the caller's order; NaN where left out. */
  public double[] periodNumbers() {
    double[] values = new double[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(values, rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s]);
    }
    return inSourceOrder(values);
  }

  /** Each given row's condition as 0 or 1, in the caller's order; NaN where left out. */
  public double[] conditions() {
    double[] values = new double[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(values, rows.spellRow()[s], rows.spellRow()[s + 1], rows.treated()[s] ? 1 : 0);
    }
    return inSourceOrder(values);
  }

  /** The design as observed: the people in each cluster-period, and how many were treated. */
  public Table design() {
    List<int[]> cells = new ArrayList<>();
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        if (s == rows.clusterSpell()[i] || rows.period()[s] != rows.period()[s - 1]) {
          cells.add(new int[] {i, rows.period()[s], 0, 0});
        }
        int people = (int) rows.people(rows.spellRow()[s], rows.spellRow()[s + 1]);
        int[] cell = cells.get(cells.size() - 1);
        cell[2] += people;
        cell[3] += rows.treated()[s] ? people : 0;
      }
    }
    return Table.from(cells)
        .text("cluster", cell -> clusters().get(cell[0]))
        .integer("period", cell -> cell[1])
        .text("label", cell -> periodName(cell[1]))
        .integer("people", cell -> cell[2])
        .integer("treated", cell -> cell[3])
        .build();
  }
}
