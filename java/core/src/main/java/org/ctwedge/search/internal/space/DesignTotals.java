package org.ctwedge.search.internal.space;

import org.ctwedge.search.Costs;

/** Running counts over a design's rows: its cost, and how far it is from keeping the rules. */
public final class DesignTotals {
  /** Stands for m − 1 where a cluster is alone in its period, so that the ratio stays finite. */
  private static final double ALONE = 0.5;

  private final DesignRules rules;
  private final Costs prices;
  private final int[] controls;
  private final int[] treated;
  private final int[] starts;
  private final int[] exposed;
  private int clusters;
  private int cells;
  private long controlPeople;
  private long treatedPeople;

  private DesignTotals(DesignRules rules, Costs prices) {
    this.rules = rules;
    this.prices = prices;
    int periods = rules.space().periods;
    controls = new int[periods];
    treated = new int[periods];
    starts = new int[periods + 1];
    exposed = new int[periods + 1];
  }

  public static DesignTotals of(DesignRules rules, Costs prices, ClusterSchedule[] rows) {
    DesignTotals totals = new DesignTotals(rules, prices);
    for (int i = 0; i < rows.length; i++) {
      totals.count(i, rows[i], 1);
    }
    return totals;
  }

  /** Adds a row, or takes it away if the sign is −1. */
  public void count(int cluster, ClusterSchedule row, int sign) {
    DesignSpace space = rules.space();
    clusters += row.empty() ? 0 : sign;
    starts[row.start] += sign;
    for (int j = row.first; j <= row.last; j++) {
      int exposure = row.exposure(j);
      long people = space.people(cluster, j, exposure);
      if (people > 0) {
        cells += sign;
        exposed[exposure] += sign;
        if (exposure > 0) {
          treated[j] += sign;
          treatedPeople += sign * people;
        } else {
          controls[j] += sign;
          controlPeople += sign * people;
        }
      }
    }
  }

  public int clusters() {
    return clusters;
  }

  public int cells() {
    return cells;
  }

  public double cost() {
    return clusters * prices.cluster()
        + cells * prices.period()
        + controlPeople * prices.control()
        + treatedPeople * prices.treated();
  }

  /**
   * About how much CR3 overstates a variance under period indicators: by m/(m − 1), on average,
   * where m clusters share a period.
   */
  public double inflation() {
    double sum = 0;
    for (int j = 0; j < controls.length; j++) {
      int sharing = controls[j] + treated[j];
      sum += sharing / Math.max(ALONE, sharing - 1.0);
    }
    return 1 + sum / Math.max(1, cells);
  }

  /** 0 if the design keeps every rule that spans clusters. */
  public int breaches() {
    int limit = rules.constraints().maxSwitches();
    int count = Math.max(0, rules.least() - clusters) + Math.max(0, clusters - rules.most());
    boolean compared = false;
    for (int j = 0; j < controls.length && (limit > 0 || !compared); j++) {
      compared |= controls[j] > 0 && treated[j] > 0;
      count += limit > 0 ? Math.max(0, starts[j] - limit) : 0;
    }
    return count + (compared ? 0 : 1) + rules.estimand().departures(controls, treated, exposed);
  }
}
