package org.ctwedge.search.internal.space;

import java.util.Arrays;
import org.ctwedge.simulation.Design;

/** One cluster's row of a design. Periods count from 0 here, and an empty row takes no part. */
public final class ClusterSchedule implements Comparable<ClusterSchedule> {
  public static final byte CLOSED = 0;
  public static final byte CONTROL = 1;
  public static final byte TREATED = 2;

  public final byte[] cells;

  /** The first and last open periods; the number of periods and −1 if there are none. */
  public final int first;

  public final int last;

  /** The first treated period, or the number of periods. */
  public final int start;

  public final int lastControl;
  public final int controls;
  public final int open;

  /** Takes the array as its own. */
  public ClusterSchedule(byte[] cells) {
    this.cells = cells;
    int from = 0;
    int to = cells.length - 1;
    while (from <= to && cells[from] == CLOSED) {
      from++;
    }
    while (to >= 0 && cells[to] == CLOSED) {
      to--;
    }
    int treatedFrom = cells.length;
    int controlTo = -1;
    int control = 0;
    int treated = 0;
    for (int j = from; j <= to; j++) {
      if (cells[j] == CONTROL) {
        control++;
        controlTo = j;
      } else if (cells[j] == TREATED) {
        treatedFrom = treated++ == 0 ? j : treatedFrom;
      }
    }
    first = from;
    last = to;
    start = treatedFrom;
    lastControl = controlTo;
    controls = control;
    open = control + treated;
  }

  /** Open from one period up to another, but for the transition before the start. */
  public static ClusterSchedule window(int periods, int from, int start, int to, int transition) {
    byte[] cells = new byte[periods];
    for (int j = Math.max(0, from); j < Math.min(periods, to); j++) {
      cells[j] = condition(j, start, transition);
    }
    return new ClusterSchedule(cells);
  }

  public static byte condition(int period, int start, int transition) {
    return period >= start ? TREATED : period < start - transition ? CONTROL : CLOSED;
  }

  public static ClusterSchedule[] of(Design design) {
    ClusterSchedule[] rows = new ClusterSchedule[design.clusters()];
    for (int i = 0; i < rows.length; i++) {
      byte[] cells = new byte[design.periods()];
      for (int j = 1; j <= cells.length; j++) {
        cells[j - 1] = !design.observed(i, j) ? CLOSED : design.treated(i, j) ? TREATED : CONTROL;
      }
      rows[i] = new ClusterSchedule(cells);
    }
    return rows;
  }

  public static Design design(ClusterSchedule[] rows) {
    return Design.of(
        Arrays.stream(rows)
            .filter(row -> !row.empty())
            .map(ClusterSchedule::values)
            .toArray(double[][]::new));
  }

  private double[] values() {
    double[] values = new double[cells.length];
    Arrays.setAll(values, j -> cells[j] == CLOSED ? Double.NaN : cells[j] - CONTROL);
    return values;
  }

  public boolean empty() {
    return open == 0;
  }

  public boolean treats() {
    return start < cells.length;
  }

  /** −1 where closed, 0 under control, and otherwise the exposure time. */
  public int exposure(int period) {
    return cells[period] == TREATED ? period - start + 1 : cells[period] - CONTROL;
  }

  /** The order of a diagram: by the start of the intervention, with empty rows last. */
  @Override
  public int compareTo(ClusterSchedule other) {
    if (start != other.start) {
      return start - other.start;
    }
    if (first != other.first) {
      return first - other.first;
    }
    return last != other.last ? last - other.last : Arrays.compare(cells, other.cells);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ClusterSchedule row && Arrays.equals(cells, row.cells);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(cells);
  }
}
