package org.ctwedge.internal.glm;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.smoother.RowsByParticipant;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.jspecify.annotations.Nullable;

/**
 * Rows that a model cannot tell apart, joined into summaries before any iteration.
 *
 * <p>In a mixed model of a cohort, participants with the same visits and outcomes are joined too.
 * Under a canonical link their random effects depend on the outcomes only through the total.
 *
 * @param rowOf the row that each of the trial's rows became
 * @param copies by row, the people that its person stands for; null unless people were joined
 */
record CollapsedRows(Rows rows, int[] rowOf, double @Nullable [] copies) {
  static CollapsedRows of(Rows rows, Model model) {
    boolean cohort = rows.person() != null;
    boolean adds =
        model.conditional() && OutcomeFamily.of(model.family()).exposuresAdd() && !cohort;
    int[] leader =
        cohort && !model.conditional()
            ? IntStream.range(0, rows.size()).toArray()
            : alike(rows, model, adds);
    if (cohort && model.conditional()) {
      leader =
          alikePeople(
              rows,
              leader,
              OutcomeFamily.of(model.family()).canonical(LinkFunction.of(model.link())));
    }
    int[] rowOf = new int[rows.size()];
    int[] kept = new int[rows.size()];
    int count = 0;
    for (int row = 0; row < rowOf.length; row++) {
      if (leader[row] == row) {
        kept[count] = row;
        rowOf[row] = count++;
      }
    }
    if (count == rowOf.length) {
      return new CollapsedRows(rows, rowOf, null);
    }
    double[] copies = new double[count];
    for (int row = 0; row < rowOf.length; row++) {
      rowOf[row] = rowOf[leader[row]];
      copies[rowOf[row]]++;
    }
    return new CollapsedRows(
        summarise(
            rows,
            rows.select(Arrays.copyOf(kept, count)),
            rowOf,
            adds,
            !OutcomeFamily.of(model.family()).totalsSuffice()),
        rowOf,
        cohort ? copies : null);
  }

  /** Without one cluster of the rows that were given, which leaves the rest. */
  CollapsedRows without(int cluster, Rows given, Rows rest) {
    int from = rows.firstRow(cluster);
    int gone = rows.firstRow(cluster + 1) - from;
    int skipped = given.size() - rest.size();
    int[] places = new int[rest.size()];
    Arrays.setAll(
        places, row -> row < given.firstRow(cluster) ? rowOf[row] : rowOf[row + skipped] - gone);
    double[] own = copies;
    return new CollapsedRows(
        rows.without(cluster),
        places,
        own == null
            ? null
            : IntStream.range(0, own.length - gone)
                .mapToDouble(row -> own[row < from ? row : row + gone])
                .toArray());
  }

  /** Outcomes that are {@code alike} are kept as they are, since a mean could round them. */
  private static Rows summarise(Rows rows, Rows leaders, int[] rowOf, boolean adds, boolean alike) {
    double[] y = rows.outcomes();
    double[] n = new double[leaders.size()];
    double[] mean = new double[n.length];
    double[] squares = new double[n.length];
    for (int row = 0; row < y.length; row++) {
      n[rowOf[row]] += rows.weight(row);
      mean[rowOf[row]] += rows.weight(row) * y[row];
    }
    for (int k = 0; k < n.length; k++) {
      mean[k] = alike ? leaders.outcomes()[k] : mean[k] / n[k];
    }
    double[] own = rows.squares();
    for (int row = 0; row < y.length; row++) {
      double deviation = y[row] - mean[rowOf[row]];
      squares[rowOf[row]] +=
          rows.weight(row) * deviation * deviation + (own == null ? 0 : own[row]);
    }
    Rows summaries = leaders.withSummaries(mean, n, squares);
    double[] offset = rows.offset();
    if (!adds || offset == null) {
      return summaries;
    }
    double[] exposure = new double[n.length];
    for (int row = 0; row < y.length; row++) {
      exposure[rowOf[row]] += rows.weight(row) * Math.exp(offset[row]);
    }
    Arrays.setAll(exposure, k -> Math.log(exposure[k] / n[k]));
    return summaries.withOffset(exposure);
  }

  /** For each row, the first with the same cell and the same columns. */
  private static int[] alike(Rows rows, Model model, boolean anyOffset) {
    List<double[]> columns = new ArrayList<>();
    rows.covariates().forEach(covariate -> columns.add(covariate.values()));
    Stream.of(rows.subgroup(), rows.trendStratum())
        .filter(Objects::nonNull)
        .forEach(levels -> columns.add(levels.values()));
    Stream.of(
            anyOffset ? null : rows.offset(),
            OutcomeFamily.of(model.family()).totalsSuffice() ? null : rows.outcomes())
        .filter(Objects::nonNull)
        .forEach(columns::add);
    int[] leader = new int[rows.size()];
    int[] table = new int[columns.isEmpty() ? 0 : 4 * Integer.highestOneBit(rows.size())];
    Arrays.fill(table, -1);
    for (int s = 0; s < rows.spells(); s++) {
      for (int from = rows.spellRow()[s]; from < rows.spellRow()[s + 1]; ) {
        int to = cellEnd(rows, model, s, from);
        for (int row = from; row < to; row++) {
          leader[row] = columns.isEmpty() ? from : find(columns, table, from, row);
        }
        from = to;
      }
    }
    return leader;
  }

  private static int cellEnd(Rows rows, Model model, int spell, int from) {
    int end = rows.spellRow()[spell + 1];
    double[] time = rows.time();
    Trend.Kind trend = model.trend().kind();
    boolean continuous = model.correlation().continuous();
    if (time == null || (!continuous && (trend == Trend.Kind.PERIOD || trend == Trend.Kind.NONE))) {
      return end;
    }
    int bins = !continuous && trend == Trend.Kind.PERIOD_BINS ? model.trend().size() : 0;
    int period = rows.period()[spell];
    int bin = bins == 0 ? 0 : Regressors.bin(time[from], period, bins);
    int to = from + 1;
    while (to < end
        && (bins == 0 ? time[to] == time[from] : Regressors.bin(time[to], period, bins) == bin)) {
      to++;
    }
    return to;
  }

  /** Open addressing, in which an entry from before this cell counts as empty. */
  private static int find(List<double[]> columns, int[] table, int from, int row) {
    long hash = 0;
    for (double[] column : columns) {
      hash =
          Long.rotateLeft((hash ^ Double.doubleToLongBits(column[row])) * 0x9E3779B97F4A7C15L, 29);
    }
    int mask = table.length - 1;
    for (int slot = (int) ((hash * 0x9E3779B97F4A7C15L) >>> 33) & mask;
        ;
        slot = (slot + 1) & mask) {
      int other = table[slot];
      if (other < from) {
        table[slot] = row;
        return row;
      }
      boolean same = true;
      for (double[] column : columns) {
        same &= column[other] == column[row];
      }
      if (same) {
        return other;
      }
    }
  }

  /** For each row, the matching visit of the first person with the same visits and outcomes. */
  private static int[] alikePeople(Rows rows, int[] kind, boolean byTotal) {
    RowsByParticipant people = RowsByParticipant.of(rows, false);
    int[] leader = new int[kind.length];
    Map<DoubleBuffer, Integer> first = new HashMap<>();
    for (int p = 0; p < people.copies().length; p++) {
      int from = people.firstVisit()[p];
      int visits = people.firstVisit()[p + 1] - from;
      double[] key = new double[3 * visits];
      for (int v = 0; v < visits; v++) {
        int row = people.visit()[from + v];
        key[2 * v] = kind[row];
        key[2 * v + 1] = rows.weight(row);
        key[2 * visits + (byTotal ? 0 : v)] +=
            byTotal ? Math.rint(rows.weight(row) * rows.outcomes()[row]) : rows.outcomes()[row];
      }
      int other = first.computeIfAbsent(DoubleBuffer.wrap(key), known -> from);
      for (int v = 0; v < visits; v++) {
        leader[people.visit()[from + v]] = people.visit()[other + v];
      }
    }
    return leader;
  }
}
