package org.ctwedge.power;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.table.Table;

/**
 * The information content of each cluster-period (Kasza and Forbes, 2019): the variance of the
 * effect without it, over the variance with it. It is infinite where the effect is lost.
 */
public final class Information {
  private static final int MOST_DRAWS = 10;

  private record Cell(int cluster, int period, boolean treated, double information) {}

  private Information() {}

  /** The columns cluster, period, trt and information, for the plan's term. */
  public static Table of(Plan plan) {
    Layouts layouts = Layouts.of(plan, Integer.MAX_VALUE);
    String term = Power.of(plan, layouts).main().term();
    Covariance working = Limit.of(plan, layouts);
    Rows cells = layouts.skeleton().rows();
    int[] twin = new int[cells.clusters()];
    for (List<Integer> group : Scaling.groups(plan.scenario())) {
      group.forEach(i -> twin[i] = plan.scenario().arrivals().real() == null ? group.get(0) : i);
    }
    double[] content = new double[cells.spells()];
    int draws = Math.min(MOST_DRAWS, layouts.count());
    for (int draw = 0; draw < draws; draw++) {
      Rows rows = layouts.draw().apply(draw);
      Sampling whole = sampling(plan, working, rows);
      double variance = whole.variance(Term.find(whole.terms(), term));
      for (int s = 0; s < content.length; s++) {
        int i = layouts.skeleton().cluster()[s];
        if (twin[i] == i) {
          content[s] +=
              without(plan, working, rows.withoutSpells(s, s + 1), whole, term) / variance / draws;
        }
      }
    }
    List<Cell> table = new ArrayList<>();
    for (int s = 0; s < content.length; s++) {
      int i = layouts.skeleton().cluster()[s];
      double value = content[cells.clusterSpell()[twin[i]] + s - cells.clusterSpell()[i]];
      table.add(new Cell(i + 1, cells.period()[s], cells.treated()[s], value));
    }
    return Table.from(table)
        .integer("cluster", Cell::cluster)
        .integer("period", Cell::period)
        .integer("trt", cell -> cell.treated ? 1 : 0)
        .number("information", Cell::information)
        .build();
  }

  private static Sampling sampling(Plan plan, Covariance working, Rows rows) {
    return new Sampling(
        plan.scenario(), plan.analysis().model(), working, plan.correctCovariance(), rows);
  }

  private static double without(
      Plan plan, Covariance working, Rows rows, Sampling whole, String term) {
    try {
      Sampling rest = sampling(plan, working, rows);
      boolean averageChanged = term.equals("average") && rest.terms().size() < whole.terms().size();
      return averageChanged
          ? Double.POSITIVE_INFINITY
          : rest.variance(Term.find(rest.terms(), term));
    } catch (InputException lost) {
      return Double.POSITIVE_INFINITY;
    }
  }
}
