package org.ctwedge.internal.likelihood.smoother;

import java.util.Arrays;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;

/**
 * A cohort's rows by person. People are numbered cluster by cluster.
 *
 * @param first each cluster's first person, and the number of people at the end
 * @param firstVisit each person's first place in {@code visit}, and the number of rows at the end
 * @param visit the rows, person by person and in time order
 * @param copies how many people, all alike, each one stands for
 */
public record RowsByParticipant(
    RandomEffectTimes sites, int[] first, int[] firstVisit, int[] visit, double[] copies) {
  /** A cohort costs the cube of a cluster's sites: seconds for a fit at this size. */
  public static final int SITE_LIMIT = 500;

  public static RowsByParticipant of(Rows rows, boolean continuous) {
    RandomEffectTimes sites = RandomEffectTimes.of(rows, continuous);
    if (sites.largest() > SITE_LIMIT) {
      throw new InputException(
          "A cluster has "
              + sites.largest()
              + " distinct times of visit, and a cohort in continuous time is limited to "
              + SITE_LIMIT
              + ". Round the times to days or weeks, or use the correlation 'dtd'.");
    }
    int[] code = Objects.requireNonNull(rows.person());
    int highest = 0;
    for (int own : code) {
      highest = Math.max(highest, own);
    }
    // Numbers start at 1 here, and one from an earlier cluster is stale.
    int[] number = new int[highest + 1];
    int[] first = new int[rows.clusters() + 1];
    int[] person = new int[code.length];
    int[] firstVisit = new int[code.length + 1];
    int count = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        number[code[row]] = number[code[row]] > first[i] ? number[code[row]] : ++count;
        person[row] = number[code[row]] - 1;
        firstVisit[person[row] + 1]++;
      }
      first[i + 1] = count;
    }
    for (int p = 0; p < count; p++) {
      firstVisit[p + 1] += firstVisit[p];
    }
    int[] next = Arrays.copyOf(firstVisit, count);
    int[] visit = new int[code.length];
    for (int row = 0; row < code.length; row++) {
      visit[next[person[row]]++] = row;
    }
    double[] copies = new double[count];
    Arrays.fill(copies, 1);
    return new RowsByParticipant(sites, first, Arrays.copyOf(firstVisit, count + 1), visit, copies);
  }

  public RowsByParticipant withCopies(double[] byRow) {
    double[] own = new double[copies.length];
    Arrays.setAll(own, p -> byRow[visit[firstVisit[p]]]);
    return new RowsByParticipant(sites, first, firstVisit, visit, own);
  }

  /** Adds to each row a multiple of its person's total of x, shared among their copies. */
  public void addTotals(double multiple, double[] x, double[] out) {
    for (int p = 0; p < copies.length; p++) {
      double share = multiple * total(p, x) / copies[p];
      for (int v = firstVisit[p]; v < firstVisit[p + 1]; v++) {
        out[visit[v]] += share;
      }
    }
  }

  /** One person's total of a value a row. */
  public double total(int person, double[] x) {
    double sum = 0;
    for (int v = firstVisit[person]; v < firstVisit[person + 1]; v++) {
      sum += x[visit[v]];
    }
    return sum;
  }

  public double total() {
    double total = 0;
    for (double own : copies) {
      total += own;
    }
    return total;
  }
}
