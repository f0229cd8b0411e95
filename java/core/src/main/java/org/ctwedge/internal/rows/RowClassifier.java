package org.ctwedge.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.ctwedge.table.RowKind;
import org.ctwedge.table.RowMeaning;

/** Decides once what a trial's rows stand for. */
public final class RowClassifier {
  /** A table of totals is split by a few categories, such as sex and age group. */
  private static final int MOST_STRATA = 40;

  private RowClassifier() {}

  /** For the user's data, of which {@code used} rows gave these. */
  public static RowMeaning ofData(
      Rows rows, OutcomeCoding.Meaning outcome, boolean frequencies, int used) {
    RowKind kind;
    if (outcome.shape() == OutcomeCoding.Shape.SUMMARY) {
      kind = RowKind.SUMMARY;
    } else if (outcome.shape() == OutcomeCoding.Shape.TRIALS) {
      kind = rows.person() == null ? RowKind.EVENTS : RowKind.VISIT;
    } else if (rows.followUp() != null || (rows.offset() != null && largestCount(rows) == 1)) {
      kind = RowKind.TIME_AT_RISK;
    } else if (rows.person() != null) {
      kind = RowKind.VISIT;
    } else if (frequencies) {
      kind = RowKind.FREQUENCY;
    } else {
      kind = outcome.categories().isEmpty() && totals(rows) ? RowKind.TOTAL : RowKind.PARTICIPANT;
    }
    return meaning(rows, kind, used, outcome.offset());
  }

  /** For rows that the core drew. */
  static RowMeaning ofSimulation(Rows rows) {
    if (rows.followUp() != null) {
      return meaning(rows, RowKind.TIME_AT_RISK, rows.size(), "");
    }
    RowKind single = rows.count() == null ? RowKind.PARTICIPANT : RowKind.SUMMARY;
    return meaning(rows, rows.person() == null ? single : RowKind.VISIT, rows.size(), "");
  }

  private static RowMeaning meaning(Rows rows, RowKind kind, int used, String exposure) {
    long observations = Math.round(rows.people(0, rows.size()));
    double[] offset = rows.offset();
    double total = 0;
    for (int k = 0; offset != null && k < offset.length; k++) {
      total += rows.weight(k) * Math.exp(offset[k]);
    }
    OptionalLong participants =
        kind == RowKind.TOTAL
            ? OptionalLong.empty()
            : OptionalLong.of(participants(rows, observations));
    return new RowMeaning(
        kind,
        used,
        observations,
        participants,
        exposure,
        offset == null ? 1 : total / observations);
  }

  private static long participants(Rows rows, long observations) {
    FollowUp followUp = rows.followUp();
    if (followUp == null) {
      return rows.person() == null ? observations : rows.cohortSize();
    }
    BitSet seen = new BitSet();
    Arrays.stream(followUp.participant()).forEach(seen::set);
    return seen.cardinality();
  }

  /**
   * Counts are totals if each cluster-period has one row. With an exposure it may have one for each
   * combination of a few categories, which no two rows of a table share and participants would.
   */
  private static boolean totals(Rows rows) {
    boolean single = rows.size() == rows.spells();
    if (rows.offset() == null) {
      return single && rows.time() == null && largestCount(rows) > 1;
    }
    if (single || rows.size() > MOST_STRATA * rows.spells()) {
      return single && largestCount(rows) > 1;
    }
    List<Rows.Covariate> columns = new ArrayList<>(rows.covariates());
    if (rows.subgroup() != null) {
      columns.add(rows.subgroup());
    }
    Set<List<Double>> strata = new HashSet<>();
    for (int s = 0; s < rows.spells(); s++) {
      Set<List<Double>> own = new HashSet<>();
      for (int k = rows.spellRow()[s]; k < rows.spellRow()[s + 1]; k++) {
        int row = k;
        if (!own.add(columns.stream().map(column -> column.values()[row]).toList())) {
          return false;
        }
      }
      strata.addAll(own);
      if (strata.size() > MOST_STRATA) {
        return false;
      }
    }
    return largestCount(rows) > 1;
  }

  /** The largest outcome, or −1 if the outcomes are not counts. */
  private static double largestCount(Rows rows) {
    double[] y = rows.outcome();
    double largest = -1;
    for (int k = 0; y != null && k < y.length; k++) {
      if (y[k] < 0 || y[k] != Math.rint(y[k])) {
        return -1;
      }
      largest = Math.max(largest, y[k]);
    }
    return largest;
  }
}
