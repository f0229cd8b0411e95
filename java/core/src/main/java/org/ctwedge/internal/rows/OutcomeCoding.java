package org.ctwedge.internal.rows;

import java.util.List;
import java.util.Map;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** What a trial's outcome stands for, once its columns have been read. */
public final class OutcomeCoding {
  private OutcomeCoding() {}

  /** What a row holds. */
  public enum Shape {
    PERSON,
    SUMMARY,
    TRIALS
  }

  /**
   * What the numbers stand for.
   *
   * @param event the value that counts as 1, if it has a label; else empty
   * @param other the value that counts as 0, where only their order chose the event; else empty
   * @param people the column of trials or counts
   * @param offset the column of offsets or exposures
   * @param categories the names of the outcomes 1, 2 and so on, if the column held ordered labels
   * @param timeToEvent null unless the rows have follow-up
   */
  public record Meaning(
      String name,
      String event,
      String other,
      Shape shape,
      String people,
      String offset,
      boolean exposure,
      List<String> categories,
      Map<Double, String> valueLabels,
      @Nullable TimeToEvent timeToEvent) {
    static Meaning plain(String name, @Nullable TimeToEvent timeToEvent) {
      return new Meaning(
          name, "", "", Shape.PERSON, "", "", false, List.of(), Map.of(), timeToEvent);
    }

    /** What the user calls one value of an ordinal outcome. */
    public String categoryName(double value) {
      return categories.isEmpty()
          ? valueLabels.getOrDefault(value, Numbers.text(value))
          : categories.get((int) value - 1);
    }
  }

  /**
   * What the follow-up of a time-to-event outcome stands for.
   *
   * @param column the column of its lengths, or of the dates of exit
   * @param causes the names of the kinds of event, whose codes count from 1
   * @param analysed the code of the one that is the outcome
   */
  public record TimeToEvent(
      String column, List<String> causes, int analysed, Crossover crossover) {}

  /** A proportion times its trials may miss a whole number by rounding. */
  public static boolean whole(double value) {
    return Math.abs(value - Math.rint(value)) <= 1e-9 * Math.max(1, Math.abs(value));
  }
}
