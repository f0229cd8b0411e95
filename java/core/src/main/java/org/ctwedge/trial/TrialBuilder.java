package org.ctwedge.trial;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Ready;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.support.Handles;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.jspecify.annotations.Nullable;

/**
 * Gives columns their roles. A trial needs a cluster, a treatment, and a period or a time. Rows
 * with a missing value in any given column are left out, and counted in the trial's notes.
 */
public final class TrialBuilder extends Handle<Ready> {
  final List<Column> covariates = new ArrayList<>();
  @Nullable Column cluster;
  @Nullable Column treatment;
  @Nullable String treated;
  @Nullable Column period;
  @Nullable Column time;
  @Nullable Column outcome;
  @Nullable Column count;
  @Nullable Column sd;
  @Nullable Column start;
  double @Nullable [] periodStarts;
  Calendar calendar = Calendar.COMMON;
  int @Nullable [] rowNumbers;

  TrialBuilder() {
    super(new Ready());
  }

  public TrialBuilder cluster(Column column) {
    cluster = column;
    return this;
  }

  /** 0/1, true/false, no/yes or control/intervention; other labels need {@link #treated}. */
  public TrialBuilder treatment(Column column) {
    treatment = column;
    return this;
  }

  /** The label in the treatment column that marks the intervention. */
  public TrialBuilder treated(String label) {
    treated = label;
    return this;
  }

  /** Whole numbers, numbered labels such as P7, months such as 2024-01, or ordered labels. */
  public TrialBuilder period(Column column) {
    period = column;
    return this;
  }

  /** Dates, or numbers in periods, so that period j runs from j − 1 to j. */
  public TrialBuilder time(Column column) {
    time = column;
    return this;
  }

  public TrialBuilder outcome(Column column) {
    outcome = column;
    return this;
  }

  /** Numbers enter as they are, and text as categories. */
  public TrialBuilder covariate(Column column) {
    covariates.add(column);
    return this;
  }

  /** Makes each row a summary of several people, whose mean is the outcome. */
  public TrialBuilder summaries(Column people, Column standardDeviation) {
    count = people;
    sd = standardDeviation;
    return this;
  }

  /**
   * The number of the period in which each row's cluster started the intervention. Exposure time
   * needs it only where the periods around the switch were not observed.
   */
  public TrialBuilder start(Column column) {
    start = column;
    return this;
  }

  /** The first day of each period. One more date fixes the end of the last. */
  public TrialBuilder periodStarts(Dates starts) {
    if (starts.size() == 0) {
      throw new InputException("The period starts are empty. Give the first day of each period.");
    }
    double[] days = new double[starts.size()];
    for (int j = 0; j < days.length; j++) {
      days[j] = starts.day(j);
      if (!Double.isFinite(days[j]) || (j > 0 && days[j] <= days[j - 1])) {
        throw new InputException(
            "Period start " + (j + 1) + " is " + starts.text(j) + ". Give dates in rising order.");
      }
    }
    periodStarts = days;
    return this;
  }

  public TrialBuilder calendar(Calendar value) {
    calendar = value;
    return this;
  }

  /** The number by which an error should name each row, such as its line in a file. */
  public TrialBuilder rowNumbers(int... numbers) {
    rowNumbers = numbers.clone();
    return this;
  }

  /**
   * Checks and sorts the data.
   *
   * @throws InputException if they cannot be a trial
   */
  public Trial build() {
    Ready ready = Handles.open(this);
    Rows made = ready.rows();
    return made == null ? new Assembly(this).trial() : Trial.ofRows(made, ready.clusters());
  }
}
