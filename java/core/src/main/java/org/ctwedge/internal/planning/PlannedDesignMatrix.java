package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.mean.FixedClusterEffects;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueSubgroups;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;

/**
 * One layout of a planned trial's people, with the columns that the analysis would give them.
 *
 * @param clusters those that differ
 * @param twin for each cluster of the trial, its place among those
 * @param coding each of the user's coefficients as a contrast
 */
public record PlannedDesignMatrix(
    Rows rows,
    List<PlannedCluster> clusters,
    int[] twin,
    List<NamedContrast> terms,
    double[][] coding) {
  /** The most values of X that are held. */
  private static final long MOST_VALUES = 50_000_000;

  /**
   * Lays out the people.
   *
   * @param arrivals a row for each time of arrival, or for each cluster-period
   * @param alike whether clusters of the same sequence and sizes have the same times
   */
  public static PlannedDesignMatrix of(
      DataGeneratingModel truth, Model model, Rows arrivals, boolean alike) {
    List<CohortAttendance> attendance =
        IntStream.range(0, truth.clusters()).mapToObj(i -> new CohortAttendance(truth, i)).toList();
    int[] stratum = new int[size(arrivals, attendance)];
    Rows rows = split(truth, arrivals, attendance, stratum);
    // The columns do not depend on the family, and the rows have no outcome of its kind.
    Model linear = model.withFixed(Fixed.NONE).withFamily(Family.GAUSSIAN, Approach.MIXED);
    Rows columns = model.fixedClusters() ? FixedClusterEffects.addTo(rows) : rows;
    LeastSquaresProblem problem =
        LeastSquaresProblem.ofDesign(columns, LeastSquaresProblem.reduce(columns, linear), linear);
    int p = problem.fixed().length;
    if (Math.rint(problem.people()) <= p) {
      throw new InputException(
          "The model's "
              + p
              + " coefficients cannot be estimated from "
              + Math.round(problem.people())
              + " participants. Use a larger 'size' or a simpler trend.");
    }
    int[] twin = twins(truth, alike);
    int[] copies = new int[Arrays.stream(twin).max().orElse(0) + 1];
    Arrays.stream(twin).forEach(k -> copies[k]++);
    double centre = VarianceFunction.of(truth).centre();
    double[] predictor = truth.predictors(rows);
    Arrays.setAll(predictor, row -> predictor[row] - centre);
    List<PlannedCluster> clusters = new ArrayList<>();
    int[] owner = new int[rows.size()];
    long values = 0;
    for (int i = 0; i < twin.length; i++) {
      boolean first = twin[i] == clusters.size();
      Arrays.fill(owner, rows.firstRow(i), rows.firstRow(i + 1), first ? i : -1);
      values += first ? (long) p * (rows.firstRow(i + 1) - rows.firstRow(i)) : 0;
      if (values > MOST_VALUES) {
        throw new InputException(
            "The trial has too many participants for a trend of "
                + p
                + " columns. Use a smaller 'size' or a simpler trend.");
      }
      if (first) {
        double[] members = attendance.get(i).members();
        clusters.add(cluster(truth, rows, i, copies[twin[i]], stratum, members, predictor, p));
      }
    }
    problem.forEachRow(
        (row, x) -> {
          if (owner[row] >= 0) {
            double[][] own = clusters.get(twin[owner[row]]).x();
            int at = row - rows.firstRow(owner[row]);
            for (int k = 0; k < p; k++) {
              own[k][at] = x[k];
            }
          }
        });
    double[][] coding =
        IntStream.range(0, p).mapToObj(problem::coefficient).toArray(double[][]::new);
    return new PlannedDesignMatrix(rows, clusters, twin, problem.terms(), coding);
  }

  /** Numbers the clusters so that, if their times are alike, those of one kind share a number. */
  public static int[] twins(DataGeneratingModel truth, boolean alike) {
    Map<String, Integer> seen = new HashMap<>();
    int[] twin = new int[truth.clusters()];
    for (int i = 0; i < twin.length; i++) {
      String key =
          alike
              ? Arrays.toString(truth.size()[i])
                  + Arrays.toString(truth.treated()[i])
                  + truth.groups().of(i, 0)
              : Integer.toString(i);
      twin[i] = seen.computeIfAbsent(key, unseen -> seen.size());
    }
    return twin;
  }

  private static int size(Rows arrivals, List<CohortAttendance> attendance) {
    long size = 0;
    for (int i = 0; i < arrivals.clusters(); i++) {
      for (int s = arrivals.clusterSpell()[i]; s < arrivals.clusterSpell()[i + 1]; s++) {
        size +=
            (long) attendance.get(i).kinds(arrivals.period()[s]).size()
                * (arrivals.spellRow()[s + 1] - arrivals.spellRow()[s]);
      }
    }
    return Math.toIntExact(size);
  }

  /** Shares each arrival among the kinds of people in its cluster-period. */
  private static Rows split(
      DataGeneratingModel truth, Rows arrivals, List<CohortAttendance> all, int[] stratum) {
    int size = stratum.length;
    int[] spellRow = new int[arrivals.spells() + 1];
    double[] times = arrivals.time();
    double[] time = new double[size];
    double[] count = new double[size];
    double[] level = new double[size];
    int row = 0;
    for (int i = 0; i < arrivals.clusters(); i++) {
      for (int s = arrivals.clusterSpell()[i]; s < arrivals.clusterSpell()[i + 1]; s++) {
        List<CohortAttendance.ParticipantShare> kinds = all.get(i).kinds(arrivals.period()[s]);
        for (int from = arrivals.spellRow()[s]; from < arrivals.spellRow()[s + 1]; from++) {
          for (CohortAttendance.ParticipantShare kind : kinds) {
            time[row] = times == null ? 0 : times[from];
            count[row] = arrivals.weight(from) * kind.share();
            level[row] = kind.level();
            stratum[row++] = kind.stratum();
          }
        }
        spellRow[s + 1] = row;
      }
    }
    Rows rows =
        new Rows(
            arrivals.clusterSpell(),
            spellRow,
            arrivals.period(),
            arrivals.treated(),
            arrivals.start(),
            times == null ? null : time,
            anyOutcome(size),
            count,
            count,
            List.of());
    TrueSubgroups groups = truth.groups();
    return groups.any()
        ? rows.withSubgroup(new Rows.Covariate(TrueSubgroups.COLUMN, level, groups.names()))
        : rows;
  }

  /** The columns are made beside a y that they do not explain. Nothing here depends on it. */
  public static double[] anyOutcome(int size) {
    double[] y = new double[size];
    Arrays.setAll(y, row -> (double) row * row * Math.E % 1);
    return y;
  }

  private static PlannedCluster cluster(
      DataGeneratingModel truth,
      Rows rows,
      int i,
      int copies,
      int[] stratum,
      double[] members,
      double[] predictor,
      int width) {
    int from = rows.firstRow(i);
    int size = rows.firstRow(i + 1) - from;
    PlannedCluster cluster =
        new PlannedCluster(
            copies,
            new int[size],
            new double[size],
            new boolean[size],
            new double[size],
            new int[size],
            Arrays.copyOfRange(stratum, from, from + size),
            members,
            new double[size],
            new double[width][size]);
    double[] time = rows.time();
    Rows.Covariate subgroup = rows.subgroup();
    for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        int at = row - from;
        cluster.period()[at] = rows.period()[s];
        cluster.time()[at] = time == null ? rows.period()[s] : time[row];
        cluster.treated()[at] = rows.treated()[s];
        cluster.people()[at] = rows.weight(row);
        cluster.level()[at] = subgroup == null ? 0 : (int) subgroup.values()[row];
        cluster.predictor()[at] = predictor[row] + truth.scatter().shift(rows.treated()[s]);
      }
    }
    return cluster;
  }

  public double[] contrast(String term) {
    return NamedContrast.find(terms, term).contrast();
  }
}
