package org.ctwedge.power.internal.fitted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.table.Prose;
import org.ctwedge.table.RowKind;
import org.ctwedge.trial.Trial;

/** Who was seen when in a real trial, in the terms of a scenario. */
public final class ObservedDesign {
  /**
   * Totals are cut into units of exposure, so that a typical cluster-period has at least this many.
   */
  private static final double FEWEST_UNITS = 20;

  /** Up to this many, the units are the user's own, which are often participants. */
  private static final double MOST_OWN_UNITS = 1000;

  private final Rows rows;
  private final boolean totals;
  private final Design design;
  private final int[][] size;

  /** The exposure that one of the scenario's participants stands for, if the rows are totals. */
  private final double unit;

  /** A design has one condition in a cluster-period, which is that of most of its participants. */
  public ObservedDesign(Fit fit, List<Note> notes) {
    Trial trial = fit.trial().atEntry();
    rows = participants(Rows.of(trial));
    // A θ belongs to a whole row, which therefore cannot be cut into units.
    totals = trial.rowMeaning().kind() == RowKind.TOTAL && !fit.model().family().hasTheta();
    double[][] control = byCell(false);
    double[][] treated = byCell(true);
    double[][] matrix = new double[control.length][periods()];
    double[][] amount = new double[control.length][periods()];
    int mixed = 0;
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < periods(); j++) {
        amount[i][j] = control[i][j] + treated[i][j];
        matrix[i][j] = amount[i][j] == 0 ? Double.NaN : treated[i][j] > control[i][j] ? 1 : 0;
        mixed += control[i][j] > 0 && treated[i][j] > 0 ? 1 : 0;
      }
    }
    design = Design.of(matrix);
    unit = totals && trial.hasOffset() ? unit(amount) : 1;
    size = new int[matrix.length][periods()];
    for (int i = 0; i < size.length; i++) {
      double[] own = trial.cohort() ? membersByPeriod(i) : amount[i];
      Arrays.setAll(size[i], j -> own[j] == 0 ? 0 : (int) Math.max(1, Math.round(own[j] / unit)));
    }
    if (mixed > 0) {
      notes.add(
          Note.warn(
              "scenario_mixed_periods",
              Subject.PLANNING,
              "A design changes condition only between periods. Where a cluster-period had both conditions ("
                  + mixed
                  + " did), it gets that of most of its participants. The power is too low if the next trial also compares the conditions within periods."));
    }
    if (totals) {
      notes.add(
          Note.info(
              "scenario_totals",
              Subject.PLANNING,
              "The rows are totals over an unknown number of participants. In the scenario, 'size' counts "
                  + (trial.hasOffset()
                      ? "exposure in units of "
                          + Prose.significant(unit, 1)
                          + ", and the ICC is that of two such units."
                      : "these totals, and the ICC is that of two totals.")
                  + " Results call them participants: correct that in a protocol."));
    }
  }

  /** Of a participant's stretches of follow-up, only the first. */
  private static Rows participants(Rows all) {
    FollowUp followUp = all.followUp();
    Set<Integer> seen = new HashSet<>();
    return followUp == null
        ? all
        : all.select(
            IntStream.range(0, all.size())
                .filter(row -> seen.add(followUp.participant()[row]))
                .toArray());
  }

  private int periods() {
    return rows.lastPeriod() - rows.firstPeriod() + 1;
  }

  private double[][] byCell(boolean treated) {
    double[][] sum = new double[rows.clusters()][periods()];
    for (int i = 0; i < sum.length; i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s];
            rows.treated()[s] == treated && row < rows.spellRow()[s + 1];
            row++) {
          sum[i][rows.period()[s] - rows.firstPeriod()] +=
              rows.weight(row) * (totals ? exposure(row) : 1);
        }
      }
    }
    return sum;
  }

  private double exposure(int row) {
    double[] offset = rows.offset();
    return offset == null ? 1 : Math.exp(offset[row]);
  }

  /** A power of ten. */
  private static double unit(double[][] exposure) {
    double[] seen =
        Arrays.stream(exposure)
            .flatMapToDouble(Arrays::stream)
            .filter(sum -> sum > 0)
            .sorted()
            .toArray();
    double median = seen[seen.length / 2];
    double unit = Math.pow(10, Math.floor(Math.log10(median / FEWEST_UNITS)));
    return median <= MOST_OWN_UNITS ? Math.min(1, unit) : unit;
  }

  /** Each period's different participants in one cluster of a cohort. */
  private List<Set<Integer>> members(int cluster) {
    int[] person = Objects.requireNonNull(rows.person());
    List<Set<Integer>> members =
        Stream.<Set<Integer>>generate(HashSet::new).limit(periods()).toList();
    for (int s = rows.clusterSpell()[cluster]; s < rows.clusterSpell()[cluster + 1]; s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        members.get(rows.period()[s] - rows.firstPeriod()).add(person[row]);
      }
    }
    return members;
  }

  private double[] membersByPeriod(int cluster) {
    return members(cluster).stream().mapToDouble(Set::size).toArray();
  }

  public Design design() {
    return design;
  }

  public Sizes sizes() {
    return Sizes.ofMatrix(size);
  }

  private double total() {
    return (double) Arrays.stream(size).flatMapToInt(Arrays::stream).asLongStream().sum();
  }

  /** The fit's observations for each participant of a cluster-period, such as a visit's trials. */
  double observationsEach() {
    return rows.people(0, rows.size()) / total();
  }

  /** The fit's observations in a cluster-period, on average. */
  double observationsPerCell() {
    return rows.people(0, rows.size())
        / (double) Arrays.stream(size).flatMapToInt(Arrays::stream).filter(n -> n > 0).count();
  }

  /** The mean exposure of a participant in a cluster-period. */
  double exposureEach() {
    return IntStream.range(0, rows.size())
            .mapToDouble(row -> rows.weight(row) * exposure(row))
            .sum()
        / total();
  }

  /** That which gives two periods of a cluster as many participants in common, on average. */
  double churn() {
    if (rows.person() == null) {
      return 0;
    }
    double common = 0;
    double most = 0;
    for (int i = 0; i < size.length; i++) {
      Map<Integer, Integer> visits = new HashMap<>();
      List<Set<Integer>> members = members(i);
      for (int j = 0; j < periods(); j++) {
        for (int person : members.get(j)) {
          common += visits.merge(person, 1, Integer::sum) - 1;
        }
        for (int before = 0; before < j; before++) {
          most += Math.min(size[i][j], size[i][before]);
        }
      }
    }
    return most == 0 ? 1 : Math.max(0, 1 - common / most);
  }

  /** Each cluster's subgroup if it has only one, and otherwise the participants' shares. */
  Subgroups subgroups(List<Double> effects) {
    Rows.Covariate subgroup = Objects.requireNonNull(rows.subgroup());
    double[] level = subgroup.values();
    List<Integer> members = new ArrayList<>();
    boolean ofCluster = true;
    double[] sums = new double[effects.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      members.add((int) level[rows.firstRow(i)]);
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        ofCluster &= level[row] == level[rows.firstRow(i)];
        sums[(int) level[row]] += rows.weight(row) * (totals ? exposure(row) : 1);
      }
    }
    double total = Arrays.stream(sums).sum();
    return ofCluster
        ? Subgroups.ofClusters(subgroup.levels(), effects, members)
        : new Subgroups(
            subgroup.levels(),
            Arrays.stream(sums).mapToObj(sum -> sum / total).toList(),
            effects,
            false);
  }
}
