package org.ctwedge.search;

/** Running counts over a design's rows: its cost, and how far it is from keeping the rules. */
final class Tally {
  private final Rules rules;
  private final Costs prices;
  private final int[] controls;
  private final int[] treated;
  private final int[] starts;
  private final int[] exposed;
  private int clusters;
  private int cells;
  private long controlPeople;
  private long treatedPeople;

  private Tally(Rules rules, Costs prices) {
    this.rules = rules;
    this.prices = prices;
    int periods = rules.frame().periods;
    controls = new int[periods];
    treated = new int[periods];
    starts = new int[periods + 1];
    exposed = new int[periods + 1];
  }

  static Tally of(Rules rules, Costs prices, Schedule[] rows) {
    Tally tally = new Tally(rules, prices);
    for (int i = 0; i < rows.length; i++) {
      tally.count(i, rows[i], 1);
    }
    return tally;
  }

  /** Adds a row, or takes it away if the sign is −1. */
  void count(int cluster, Schedule row, int sign) {
    Frame frame = rules.frame();
    clusters += row.empty() ? 0 : sign;
    starts[row.start] += sign;
    for (int j = row.first; j <= row.last; j++) {
      int exposure = row.exposure(j);
      long people = frame.people(cluster, j, exposure);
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

  int clusters() {
    return clusters;
  }

  int cells() {
    return cells;
  }

  double cost() {
    return clusters * prices.cluster()
        + cells * prices.period()
        + controlPeople * prices.control()
        + treatedPeople * prices.treated();
  }

  /**
   * About how much CR3 overstates a variance under period indicators: by m/(m − 1), on average,
   * where m clusters share a period.
   */
  double inflation() {
    double sum = 0;
    for (int j = 0; j < controls.length; j++) {
      int sharing = controls[j] + treated[j];
      sum += sharing / Math.max(0.5, sharing - 1.0);
    }
    return 1 + sum / Math.max(1, cells);
  }

  /** 0 if the design keeps every rule that spans clusters. */
  int breaches() {
    int limit = rules.constraints().maxSwitches();
    int count = Math.max(0, rules.least() - clusters) + Math.max(0, clusters - rules.most());
    boolean compared = false;
    for (int j = 0; j < controls.length && (limit > 0 || !compared); j++) {
      compared |= controls[j] > 0 && treated[j] > 0;
      count += limit > 0 ? Math.max(0, starts[j] - limit) : 0;
    }
    return count + (compared ? 0 : 1) + rules.question().departures(controls, treated, exposed);
  }
}
