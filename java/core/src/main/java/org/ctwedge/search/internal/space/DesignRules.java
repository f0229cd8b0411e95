package org.ctwedge.search.internal.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.search.Constraints;
import org.ctwedge.table.Prose;

/**
 * All that limits a design.
 *
 * @param least the fewest clusters that it may use
 * @param most the most clusters that it may use
 * @param shortest the fewest periods in which a cluster recruits
 */
public record DesignRules(
    DesignSpace space,
    EstimandConstraint estimand,
    Constraints constraints,
    int least,
    int most,
    int shortest) {
  /** A test on the number of clusters minus 2 degrees of freedom needs this many. */
  public static final int FEWEST_CLUSTERS = 3;

  public DesignRules(
      DesignSpace space,
      EstimandConstraint estimand,
      Constraints constraints,
      int least,
      int most) {
    this(space, estimand, constraints, least, most, 1);
  }

  public DesignRules withShortest(int periods) {
    return new DesignRules(space, estimand, constraints, least, most, periods);
  }

  public DesignRules withClusters(int newLeast, int newMost) {
    return new DesignRules(space, estimand, constraints, newLeast, newMost, shortest);
  }

  public DesignRules with(Constraints value) {
    return new DesignRules(space, estimand, value, least, most, shortest);
  }

  /** The rows that a search holds, of which some may be empty. */
  public int rows() {
    return space.ownSizes ? space.scenario.design().clusters() : most;
  }

  public boolean allow(int cluster, ClusterSchedule row) {
    return (row.empty() || row.open >= shortest)
        && keepsConstraints(row)
        && estimand.allows(row)
        && space.fills(cluster, row);
  }

  private boolean keepsConstraints(ClusterSchedule row) {
    if (row.empty()) {
      return true;
    }
    int transition = constraints.transition();
    boolean switches = row.controls > 0 && row.treats();
    return row.controls >= constraints.minControl()
        && (row.treats() || !constraints.endTreated())
        && (!switches || row.start - row.lastControl > transition)
        && (constraints.gaps()
            || row.last - row.first + 1 == row.open + (switches ? transition : 0));
  }

  /** The first period, from 0, in which anyone can be treated. */
  public static int earliestStart(Constraints constraints) {
    return constraints.minControl() == 0 ? 0 : constraints.minControl() + constraints.transition();
  }

  /** The last period, from 0, in which a cluster can start while another is still a control. */
  private int latestComparison() {
    return space.periods - 1 - (constraints.endTreated() ? 1 + constraints.transition() : 0);
  }

  /** The most clusters that can take part. */
  public static int capacity(Constraints constraints, int periods) {
    return constraints.endTreated() && constraints.maxSwitches() > 0
        ? constraints.maxSwitches() * (periods - earliestStart(constraints))
        : Integer.MAX_VALUE;
  }

  public boolean allow(ClusterSchedule[] rows) {
    return IntStream.range(0, rows.length).allMatch(i -> allow(i, rows[i]))
        && DesignTotals.of(this, DesignCost.PER_PARTICIPANT, rows).breaches() == 0;
  }

  /**
   * A design's rows, with empty ones added or left out until there are as many as a search holds.
   */
  public ClusterSchedule[] hold(ClusterSchedule[] design) {
    ClusterSchedule[] rows = space.tidy(design);
    ClusterSchedule[] held = new ClusterSchedule[rows()];
    Arrays.setAll(
        held, i -> i < rows.length ? rows[i] : new ClusterSchedule(new byte[space.periods]));
    return held;
  }

  /** Names the constraints that no design can meet together. */
  public void check() {
    int periods = space.periods;
    int earliest = earliestStart(constraints);
    String late =
        "'min_control' is "
            + constraints.minControl()
            + (constraints.transition() > 0 ? " and 'transition' " + constraints.transition() : "")
            + ", so nobody is treated before period "
            + (earliest + 1)
            + " of "
            + periods;
    refuse(earliest >= periods, late + ". Lower that, or give the scenario more periods.");
    refuse(
        earliest > latestComparison(),
        (earliest > 0 ? late : "'transition' is " + constraints.transition())
            + ". With 'end_treated', no period of the "
            + periods
            + " could then have both conditions. Relax one of these, or add periods.");
    refuse(
        least > capacity(constraints, periods),
        "With 'end_treated', and 'max_switches' at "
            + constraints.maxSwitches()
            + ", only "
            + Prose.count(capacity(constraints, periods), "cluster")
            + " can switch in periods "
            + (earliest + 1)
            + " to "
            + periods
            + ", but 'min_clusters' is "
            + least
            + ". Relax one of these.");
    refuse(
        least > most,
        "'min_clusters' is "
            + least
            + ", and 'max_clusters', by default the scenario's clusters, is "
            + most
            + ". Make them agree.");
    refuse(
        earliest + estimand.longestNeeded() > periods,
        late
            + ", but the effect in question needs an exposure time of "
            + estimand.longestNeeded()
            + ". Lower that, or start from a design with shorter exposure.");
    refuse(
        earliest > estimand.firstNeeded(),
        late
            + ", but the effect in question needs period "
            + (estimand.firstNeeded() + 1)
            + ". Lower that, or start from a design that switches later.");
  }

  private static void refuse(boolean contradiction, String message) {
    if (contradiction) {
      throw new InputException("The constraints contradict each other. " + message);
    }
  }
}
