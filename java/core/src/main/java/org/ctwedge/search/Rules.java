package org.ctwedge.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.InputException;

/**
 * All that limits a design.
 *
 * @param least with most, the clusters that it may use
 * @param shortest the fewest periods in which a cluster recruits
 */
record Rules(
    Frame frame, Question question, Constraints constraints, int least, int most, int shortest) {
  Rules(Frame frame, Question question, Constraints constraints, int least, int most) {
    this(frame, question, constraints, least, most, 1);
  }

  Rules withShortest(int periods) {
    return new Rules(frame, question, constraints, least, most, periods);
  }

  Rules withClusters(int newLeast, int newMost) {
    return new Rules(frame, question, constraints, newLeast, newMost, shortest);
  }

  Rules with(Constraints value) {
    return new Rules(frame, question, value, least, most, shortest);
  }

  /** The rows that a search holds, of which some may be empty. */
  int rows() {
    return frame.tied ? frame.scenario.design().clusters() : most;
  }

  boolean allow(int cluster, Schedule row) {
    return (row.empty() || row.open >= shortest)
        && constraints.allow(row)
        && question.allows(row)
        && frame.fills(cluster, row);
  }

  boolean allow(Schedule[] rows) {
    return IntStream.range(0, rows.length).allMatch(i -> allow(i, rows[i]))
        && Tally.of(this, Costs.PEOPLE, rows).breaches() == 0;
  }

  /**
   * A design's rows, with empty ones added or left out until there are as many as a search holds.
   */
  Schedule[] hold(Schedule[] design) {
    Schedule[] rows = frame.tidy(design);
    Schedule[] held = new Schedule[rows()];
    Arrays.setAll(held, i -> i < rows.length ? rows[i] : new Schedule(new byte[frame.periods]));
    return held;
  }

  /** Names the constraints that no design can meet together. */
  void check() {
    int periods = frame.periods;
    int earliest = constraints.earliestStart();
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
        earliest > constraints.latestComparison(periods),
        (earliest > 0 ? late : "'transition' is " + constraints.transition())
            + ". With 'end_treated', no period of the "
            + periods
            + " could then have both conditions. Relax one of these, or add periods.");
    refuse(
        least > constraints.capacity(periods),
        "With 'end_treated', and 'max_switches' at "
            + constraints.maxSwitches()
            + ", only "
            + Words.count(constraints.capacity(periods), "cluster")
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
        earliest + question.longestNeeded() > periods,
        late
            + ", but the effect in question needs an exposure time of "
            + question.longestNeeded()
            + ". Lower that, or start from a design with shorter exposure.");
    refuse(
        earliest > question.firstNeeded(),
        late
            + ", but the effect in question needs period "
            + (question.firstNeeded() + 1)
            + ". Lower that, or start from a design that switches later.");
  }

  private static void refuse(boolean contradiction, String message) {
    if (contradiction) {
      throw new InputException("The constraints contradict each other. " + message);
    }
  }
}
