package org.ctwedge.search.internal.space;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;

/**
 * What a design must see in order to have the same estimand as the scenario's own.
 *
 * <p>An average effect is over the exposure times, or the periods, that a design has. Left free, a
 * search would gain power by dropping those that are hard to estimate, and so change the estimand.
 */
public final class EstimandConstraint {
  private static final Pattern ONE_SLOT = Pattern.compile("(exposure|calendar)([0-9]+)(:.*)?");

  public final boolean byExposure;
  final boolean byCalendar;

  /** The longest exposure time that a design may have. */
  public final int longest;

  /** By exposure time, from 1: whether someone must be seen at it. */
  public final boolean[] exposures;

  /** By period, from 0: whether it must count towards an effect by period. */
  public final boolean[] periods;

  private final boolean[] treatable;
  private final boolean needsControls;
  private final boolean onePeriod;

  public EstimandConstraint(Scenario scenario, Model model, String term) {
    Design design = scenario.design();
    byExposure = scenario.effect() == Effect.EXPOSURE || model.effect() == Effect.EXPOSURE;
    byCalendar = scenario.effect() == Effect.CALENDAR || model.effect() == Effect.CALENDAR;
    needsControls = model.trend().hasPeriodIndicators();
    longest = byExposure ? Scenario.slots(design, Effect.EXPOSURE).length : design.periods();
    exposures = new boolean[design.periods() + 1];
    periods = new boolean[design.periods()];
    treatable = new boolean[design.periods()];
    Matcher named = ONE_SLOT.matcher(term);
    int only = named.matches() ? Integer.parseInt(named.group(2)) : 0;
    onePeriod = only > 0 && model.effect() == Effect.CALENDAR;
    boolean oneExposure = only > 0 && !onePeriod;
    for (int j = 1; j <= design.periods(); j++) {
      boolean controls = false;
      for (int i = 0; i < design.clusters(); i++) {
        int exposure = design.exposure(i, j);
        if (scenario.size(i, j) > 0) {
          controls |= exposure == 0;
          treatable[j - 1] |= exposure > 0;
          exposures[exposure] |= byExposure && exposure > 0 && (!oneExposure || exposure == only);
        }
      }
      periods[j - 1] =
          byCalendar && counts(controls, treatable[j - 1]) && (!onePeriod || j == only);
    }
  }

  private boolean counts(boolean controls, boolean treated) {
    return treated && (controls || !needsControls);
  }

  public boolean varies() {
    return byExposure || byCalendar;
  }

  /** The first period, from 0, that must have someone treated; none if it is past the last. */
  int firstNeeded() {
    int first = 0;
    while (first < periods.length && !periods[first]) {
      first++;
    }
    return first;
  }

  int longestNeeded() {
    int most = exposures.length - 1;
    while (most > 0 && !exposures[most]) {
      most--;
    }
    return most;
  }

  /** Whether the scenario has an effect for each of a row's treated cells. */
  public boolean allows(ClusterSchedule row) {
    for (int j = row.start; byCalendar && j <= row.last; j++) {
      if (row.cells[j] == ClusterSchedule.TREATED && !treatable[j]) {
        return false;
      }
    }
    return row.last - row.start < longest;
  }

  /** The exposure times and periods in which a design departs from the estimand. */
  int departures(int[] controls, int[] treated, int[] exposed) {
    int count = 0;
    for (int j = 0; varies() && j < periods.length; j++) {
      count += exposures[j + 1] && exposed[j + 1] == 0 ? 1 : 0;
      boolean counted = counts(controls[j] > 0, treated[j] > 0);
      count += byCalendar && (periods[j] ? !counted : counted && !onePeriod) ? 1 : 0;
    }
    return count;
  }
}
