package org.ctwedge.internal.rows.input;

import static org.ctwedge.table.ColumnRole.CLUSTER;
import static org.ctwedge.table.ColumnRole.EXPOSURE;
import static org.ctwedge.table.ColumnRole.OFFSET;
import static org.ctwedge.table.ColumnRole.OUTCOME;
import static org.ctwedge.table.ColumnRole.PERIOD;
import static org.ctwedge.table.ColumnRole.PERSON;
import static org.ctwedge.table.ColumnRole.TIME;
import static org.ctwedge.table.ColumnRole.TREATMENT;

import java.util.EnumSet;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Refuses roles that contradict each other, and a column in two roles that cannot share one. */
public final class RoleConflicts {
  private static final Set<ColumnRole> UNITS = EnumSet.of(CLUSTER, PERSON);
  private static final Set<ColumnRole> CLOCKS = EnumSet.of(PERIOD, TIME);
  private static final String NOT_A_CLOCK =
      "The time and the period say when a participant was recruited, and not how long they were"
          + " followed. Do not give the follow-up as either. A parallel trial of one period"
          + " needs no time and no period.";

  private RoleConflicts() {}

  public static void check(TrialColumns given) {
    checkRowKind(given);
    checkFollowUp(given);
    refuse(
        given.offset != null && given.exposure != null,
        "Both an offset and an 'exposure' are given, and the exposure's log is itself the offset."
            + " Give one of them.");
    refuse(
        given.event != null && (given.trials != null || given.count != null),
        "The option 'event' names one value of a two-valued outcome, but these rows are counts or"
            + " means. Leave it out.");
    refuse(
        given.categories != null
            && (given.event != null || given.trials != null || given.count != null),
        "An ordinal outcome has one category in each row, so it takes no 'event', 'trials' or"
            + " 'count'. For the number of participants in each category, use 'frequency'.");
    refuse(
        given.outcome == null
            && (given.event != null || given.trials != null || given.categories != null),
        "The options 'event', 'trials' and 'categories' describe an outcome. Name its column.");
    checkSharedColumns(given);
  }

  private static void checkFollowUp(TrialColumns given) {
    if (given.followUp == null) {
      refuse(
          given.followUpStart != null || given.crossover != null || !given.censored.isEmpty(),
          "The options 'crossover', 'censored' and 'follow up start' are for a time to an event, and no follow-up is given. Give one, or leave them out.");
      return;
    }
    refuse(
        given.followUpStart instanceof Dates,
        "The start of follow-up is a time since recruitment, and not a date. Give the date of entry"
            + " as the 'time', and only the date of exit as the follow-up: in R, Surv(exit, status)"
            + " with time = \"entry\".");
    refuse(
        given.outcome == null,
        "A follow-up needs the status at its end. Give that as the outcome.");
    refuse(
        given.trials != null
            || given.count != null
            || given.exposure != null
            || given.categories != null,
        "A time to an event takes no 'trials', 'count', 'exposure' or 'categories': the follow-up is the time at risk. For rows that stand for several participants, use 'frequency'.");
  }

  private static void checkRowKind(TrialColumns given) {
    refuse(
        given.sd != null && given.time != null,
        "Summaries do not say when each participant was recruited. Give the period in place of the"
            + " time column, or give one row for each participant.");
    refuse(
        given.count == null ? given.sd != null : given.sd == null && given.outcome != null,
        "Summaries of an outcome need both 'count' and 'sd'. If each row stands for several"
            + " participants with the same outcome, give their number as 'frequency'. If the"
            + " outcome is the number of events among them, give it as 'trials'. If it is their total count, give it as 'exposure'.");
    refuse(
        given.count != null && given.trials != null,
        "Both 'trials' and summaries are given. Use 'trials' for counts of events, or 'count' and"
            + " 'sd' for means.");
    refuse(
        given.count != null && !given.person.isEmpty(),
        "Summaries do not say who was seen again. Leave out 'person', or give one row for each"
            + " visit.");
    refuse(
        given.frequency != null && given.count != null,
        "Both 'frequency' and 'count' are given. Use 'frequency' if each row stands for identical"
            + " participants, or 'count' and 'sd' if it holds their mean.");
    refuse(
        given.frequency != null && !given.person.isEmpty(),
        "A row with a 'frequency' stands for several participants, so it cannot have one 'person'."
            + " Give one row for each visit, or leave out 'person'.");
  }

  private static void checkSharedColumns(TrialColumns given) {
    for (Column covariate : given.covariates) {
      if (same(covariate, given.outcome)) {
        throw shared(covariate, "a covariate", OUTCOME.words(), false);
      }
    }
    given.roles().forEach((role, own) -> own.forEach(column -> checkShared(given, role, column)));
    for (ColumnRole clock : CLOCKS) {
      for (Column column : given.columns(clock)) {
        if (given.offset instanceof Numbers logs && isLog(logs, column)) {
          throw shared(column, clock.words(), "the exposure in the offset", true);
        }
      }
    }
  }

  private static void checkShared(TrialColumns given, ColumnRole role, Column column) {
    for (ColumnRole other : ColumnRole.values()) {
      if (other.compareTo(role) > 0 && (exclusive(role, other) || exclusive(other, role))) {
        for (Column second : given.columns(other)) {
          if (same(column, second)) {
            boolean followUp =
                CLOCKS.contains(role)
                    && EnumSet.of(EXPOSURE, OFFSET, ColumnRole.FOLLOW_UP).contains(other);
            throw shared(column, role.words(), other.words(), followUp);
          }
        }
      }
    }
  }

  /** Other pairs have a use: subgroups may be the hospitals, and the time may be the period. */
  private static boolean exclusive(ColumnRole one, ColumnRole other) {
    boolean amount = one.content() == ColumnRole.Content.NUMBERS || one == ColumnRole.FOLLOW_UP;
    return one == OUTCOME
        || one == TREATMENT
        || (amount && other.content() == ColumnRole.Content.NUMBERS)
        || (amount && (UNITS.contains(other) || CLOCKS.contains(other)))
        || (UNITS.contains(one) && CLOCKS.contains(other));
  }

  /** Columns made in code may share a name by chance, so their values are compared too. */
  private static boolean same(Column one, @Nullable Column other) {
    if (other == null || !one.name().equals(other.name())) {
      return false;
    }
    for (int row = 0; row < one.size(); row++) {
      boolean equal =
          one.text(row).equals(other.text(row))
              || (RowErrors.looksNumeric(one.text(row))
                  && RowErrors.looksNumeric(other.text(row))
                  && Double.parseDouble(one.text(row)) == Double.parseDouble(other.text(row)));
      if (!equal) {
        return false;
      }
    }
    return true;
  }

  /** Whether the offset is the log of a column that varies, in any unit. */
  private static boolean isLog(Numbers offset, Column column) {
    double unit = Double.NaN;
    double first = Double.NaN;
    boolean varies = false;
    for (int row = 0; column instanceof Numbers numbers && row < numbers.size(); row++) {
      double own = offset.get(row) - Math.log(numbers.get(row));
      if (Math.abs(own - unit) > 1e-9) {
        return false;
      }
      if (Double.isNaN(unit) && Double.isFinite(own)) {
        unit = own;
        first = numbers.get(row);
      }
      varies |= Math.abs(numbers.get(row) - first) > 0;
    }
    return varies;
  }

  private static InputException shared(Column column, String role, String other, boolean followUp) {
    return new InputException(
        "Column '%s' is given as both %s and %s. %s"
            .formatted(
                column.name(),
                role,
                other,
                followUp ? NOT_A_CLOCK : "Name another column for one of them."));
  }

  private static void refuse(boolean fault, String message) {
    if (fault) {
      throw new InputException(message);
    }
  }
}
