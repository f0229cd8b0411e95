package org.ctwedge.search.internal.surrogate;

import java.util.Arrays;
import org.ctwedge.search.internal.space.ClusterSchedule;

/**
 * Turns the change of a cluster's row into rank-one changes of B = ΣX′PX, where P = V⁻¹.
 *
 * <p>Taking node a away changes P by −qq′/P(a, a), with q its column of P. Adding one, whose
 * covariances with the rest are g, changes P by qq′/d, with q = unit(a) − Pg and d its conditional
 * variance. Either way B changes by ee′/d, with e = X′q. Under a wrong covariance the meat X′PΣPX
 * changes by (eh′ + he′)/d, with h = X′PΣq + e·q′Σq/2d.
 */
final class ScheduleChangeUpdate {
  /** In counting work, the multiplications that starting a loop is worth. */
  static final long LOOP_WORK = 20;

  /** In counting work, what each node adds to an update beyond its loops. */
  private static final long NODE_WORK = 25;

  /** The vectors e, with their d. */
  final RankOneUpdates bread;

  /** The vectors h, one for each e; empty if the working covariance is right. */
  final RankOneUpdates meat;

  /** The change in X′Pμ, where μ is the true mean. */
  final double[] score;

  /** A rough count of multiplications, by which a search paces itself without a clock. */
  long work;

  private final SurrogateModel model;
  private final int parts;
  private final double[][][] inverse;
  private final RankOneUpdates pending;

  /** For each changed cluster: its number, its first update, and the span of its nodes. */
  private final int[][] changed = new int[RankOneInformation.MOST_CHANGES][4];

  private int changes;
  private final double[] people;
  private final double[] scale;
  private final int[] level;
  private final double[] covariances;
  private final double[] product;
  private final double[] solved;
  private int first;
  private int from;
  private int to;

  ScheduleChangeUpdate(SurrogateModel model, int clusters) {
    this.model = model;
    parts = model.columns.parts;
    int size = model.scale.length;
    inverse = new double[clusters][size][size];
    pending = new RankOneUpdates(size);
    bread = new RankOneUpdates(model.columns.width);
    meat = new RankOneUpdates(model.columns.width);
    score = new double[model.columns.width];
    people = new double[size];
    scale = new double[size];
    level = new int[size];
    covariances = new double[size];
    product = new double[size];
    solved = new double[size];
  }

  /** Forgets the changes that were not committed. */
  void begin() {
    changes = 0;
    pending.clear();
    bread.clear();
    meat.clear();
    Arrays.fill(score, 0);
  }

  /** At most once for a cluster between {@link #begin} and {@link #commit}. */
  void change(int cluster, ClusterSchedule old, ClusterSchedule next) {
    int firstPeriod = Math.min(old.first, next.first);
    int lastPeriod = Math.max(old.last, next.last);
    if (lastPeriod < 0) {
      return;
    }
    first = pending.count();
    from = firstPeriod * parts;
    to = (lastPeriod + 1) * parts;
    int[] span = changed[changes++];
    span[0] = cluster;
    span[1] = first;
    span[2] = from;
    span[3] = to;
    for (int j = firstPeriod; j <= lastPeriod; j++) {
      for (int a = j * parts; a < (j + 1) * parts; a++) {
        place(cluster, j, a, level(old, j));
      }
    }
    for (int j = old.first; j <= old.last; j++) {
      for (int a = j * parts; a < (j + 1) * parts && level(old, j) != level(next, j); a++) {
        remove(inverse[cluster], a);
      }
    }
    for (int j = next.first; j <= next.last; j++) {
      for (int a = j * parts; a < (j + 1) * parts && level(old, j) != level(next, j); a++) {
        place(cluster, j, a, level(next, j));
        add(inverse[cluster], a);
      }
    }
  }

  private int level(ClusterSchedule row, int period) {
    return Math.min(model.levels, row.exposure(period));
  }

  private void place(int cluster, int period, int node, int exposure) {
    level[node] = exposure;
    people[node] = model.space.analysed(cluster, period, exposure) / parts;
    scale[node] = exposure < 0 ? 0 : model.scale[node][exposure];
  }

  private void remove(double[][] p, int node) {
    if (people[node] > 0) {
      double[] q = pending.next(from, to);
      pending.row(p, first, node, q, from, to);
      push(p, q, -q[node]);
      people[node] = 0;
    }
  }

  private void add(double[][] p, int node) {
    if (people[node] > 0) {
      double[] g = covariances(model.working, node);
      double variance = g[node];
      g[node] = 0;
      double[] q = pending.next(from, to);
      pending.times(p, first, g, q, from, to);
      variance -= RankOneUpdates.dot(q, g, from, to);
      for (int a = from; a < to; a++) {
        q[a] = people[a] > 0 ? -q[a] : 0;
      }
      q[node] = 1;
      work += (long) (to - from) * (to - from + pending.count() - first) / 3;
      push(p, q, variance);
    }
  }

  /** Of one node with each that is there, itself included. */
  private double[] covariances(SurrogateModel.NodeCovariance kernel, int node) {
    double[] shared = kernel.shared()[node];
    double both = level[node] > 0 ? kernel.intervention() : 0;
    for (int a = from; a < to; a++) {
      covariances[a] = people[a] > 0 ? shared[a] + (level[a] > 0 ? both : 0) : 0;
    }
    for (int a = from + node % parts; kernel.person() > 0 && a < to; a += parts) {
      covariances[a] += people[a] > 0 ? kernel.person() / Math.max(people[a], people[node]) : 0;
    }
    covariances[node] += kernel.passing() / people[node];
    for (int a = from; kernel.latent() && a < to; a++) {
      covariances[a] *= scale[a] * scale[node];
    }
    covariances[node] += 1 / people[node];
    return covariances;
  }

  private void push(double[][] p, double[] q, double divisor) {
    int width = model.columns.width;
    double[] e = bread.next(0, width);
    project(q, e);
    if (model.misspecified) {
      for (int a = from; a < to; a++) {
        product[a] =
            people[a] > 0 ? RankOneUpdates.dot(covariances(model.truth, a), q, from, to) : 0;
      }
      Arrays.fill(solved, from, to, 0);
      pending.times(p, first, product, solved, from, to);
      double[] h = meat.next(0, width);
      project(solved, h);
      RankOneUpdates.add(h, RankOneUpdates.dot(product, q, from, to) / (2 * divisor), e, 0, width);
      meat.push(divisor);
      work += 3L * (to - from) * (to - from + LOOP_WORK);
    }
    if (!Double.isNaN(model.targetEffect)) {
      double mean = 0;
      for (int a = from; a < to; a++) {
        mean += people[a] > 0 ? q[a] * scale[a] * model.mean[a][level[a]] : 0;
      }
      RankOneUpdates.add(score, mean / divisor, e, 0, width);
    }
    bread.push(divisor);
    pending.push(divisor);
    work += NODE_WORK * (to - from);
  }

  private void project(double[] byNode, double[] out) {
    for (int a = from; a < to; a++) {
      if (people[a] > 0) {
        model.columns.add(a, level[a], byNode[a] * scale[a], out);
      }
    }
  }

  void commit() {
    for (int k = 0; k < changes; k++) {
      int[] span = changed[k];
      int end = k + 1 < changes ? changed[k + 1][1] : pending.count();
      pending.apply(inverse[span[0]], span[1], end, span[2], span[3]);
      work += (long) (end - span[1]) * (span[3] - span[2]) * (span[3] - span[2] + LOOP_WORK) / 3;
    }
  }
}
