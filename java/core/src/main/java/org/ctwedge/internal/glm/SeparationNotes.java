package org.ctwedge.internal.glm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Numbers;

/** Says, in a trialist's words, who had no events or nothing but events. */
final class SeparationNotes {
  private static final int MOST_NAMED = 4;

  private final OutcomeFamily family;
  private final Rows rows;
  private final boolean[] gone;
  private final boolean[] named;
  private final List<String> parts = new ArrayList<>();

  private SeparationNotes(Rows rows, boolean[] gone, OutcomeFamily family) {
    this.family = family;
    this.rows = rows;
    this.gone = gone;
    named = new boolean[gone.length];
  }

  /** The widest groups that are wholly among the rows gone, such as "no events in period 2". */
  static String describe(
      Rows rows, boolean[] gone, OutcomeFamily family, IntFunction<String> periodName) {
    SeparationNotes found = new SeparationNotes(rows, gone, family);
    int[] period = new int[gone.length];
    int[] exposure = new int[gone.length];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        Arrays.fill(period, rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s]);
        Arrays.fill(
            exposure,
            rows.spellRow()[s],
            rows.spellRow()[s + 1],
            rows.treated()[s] ? Math.max(1, rows.period()[s] - rows.start()[i] + 1) : 0);
      }
    }
    IntFunction<String> arm = row -> exposure[row] > 0 ? "under intervention" : "under control";
    IntFunction<String> when = row -> "in period " + periodName.apply(period[row]);
    found.group(arm);
    found.group(when);
    Rows.Covariate subgroup = rows.subgroup();
    if (subgroup != null) {
      found.group(where(subgroup));
      found.group(row -> arm.apply(row) + " " + where(subgroup).apply(row));
      found.group(row -> when.apply(row) + " " + where(subgroup).apply(row));
    }
    for (Rows.Covariate covariate : rows.covariates()) {
      if (!covariate.levels().isEmpty()
          || Arrays.stream(covariate.values()).allMatch(value -> value == 0 || value == 1)) {
        found.group(where(covariate));
      }
    }
    found.group(row -> exposure[row] > 0 ? "at exposure time " + exposure[row] : arm.apply(row));
    found.group(row -> arm.apply(row) + " " + when.apply(row));
    return found.text();
  }

  private static IntFunction<String> where(Rows.Covariate column) {
    return row ->
        "where '"
            + column.name()
            + "' is "
            + (column.levels().isEmpty()
                ? Numbers.text(column.values()[row])
                : "'" + column.levels().get((int) column.values()[row]) + "'");
  }

  private void group(IntFunction<String> label) {
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int row = 0; row < gone.length; row++) {
      groups.computeIfAbsent(label.apply(row), key -> new ArrayList<>()).add(row);
    }
    double[] y = rows.outcomes();
    groups.forEach(
        (name, members) -> {
          double first = y[members.get(0)];
          if (members.stream().allMatch(row -> gone[row] && y[row] == first)
              && members.stream().anyMatch(row -> !named[row])) {
            parts.add(family.describeExtreme(first) + " " + name);
            members.forEach(row -> named[row] = true);
          }
        });
  }

  private String text() {
    double others =
        IntStream.range(0, gone.length)
            .filter(row -> gone[row] && !named[row])
            .mapToDouble(rows::weight)
            .sum();
    List<String> shown = new ArrayList<>(parts.subList(0, Math.min(MOST_NAMED, parts.size())));
    if (parts.size() > MOST_NAMED) {
      shown.add("the like in " + (parts.size() - MOST_NAMED) + " more groups");
    }
    if (others > 0) {
      shown.add(
          (long) others + " participants whose outcome the trend and covariates predict exactly");
    }
    return "There are " + String.join(", and ", shown);
  }
}
