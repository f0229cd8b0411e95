package org.ctwedge.trial;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.OutcomeCoding;
import org.ctwedge.internal.rows.ParticipantFlow;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.TrialProvenance;
import org.ctwedge.internal.rows.assembly.NewRowCoder;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.internal.support.Handles;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.RowMeaning;
import org.ctwedge.table.Table;

/** The checked, immutable data of one trial. */
public final class Trial extends Handle<SortedTrial> {
  /** As they were recruited, whatever became of their follow-up. */
  private final Rows rows;

  private final TrialProvenance origin;
  private final List<Note> notes;

  Trial(SortedTrial sorted, List<Note> notes) {
    super(sorted);
    this.rows = sorted.atEntry().rows();
    this.origin = sorted.origin();
    this.notes = List.copyOf(notes);
  }

  public static TrialBuilder builder() {
    return new TrialBuilder();
  }

  public List<String> clusters() {
    return origin.clusters();
  }

  /** The observations used: in a cohort, each person counts once a visit. */
  public long people() {
    return Math.round(rows.people(0, rows.size()));
  }

  /** What a row stands for, how many participants the rows hold, and the words for them. */
  public RowMeaning rowMeaning() {
    return origin.rowMeaning();
  }

  /** The periods from the first observed to the last, empty ones included. */
  public int periods() {
    return rows.lastPeriod() - rows.firstPeriod() + 1;
  }

  /** The user's label for a period's number. */
  public String periodName(int period) {
    return origin.periodName(period);
  }

  public boolean hasTime() {
    return rows.time() != null;
  }

  public String treatmentName() {
    return origin.treatment().column();
  }

  /** Which value was taken as treated, as in "trt = 1". */
  public String treatedLabel() {
    return origin.treatment().describe();
  }

  public String outcomeName() {
    return origin.outcome().name();
  }

  /** Which value was taken as the event, as in "status = dead"; empty for plain numbers. */
  public String eventLabel() {
    String event = origin.outcome().event();
    return event.isEmpty() ? "" : outcomeName() + " = " + event;
  }

  /** The outcome's categories from the lowest, if it was given as ordered labels; else empty. */
  public List<String> categories() {
    return origin.outcome().categories();
  }

  /** Whether the outcome is a time to an event. */
  public boolean hasFollowUp() {
    return rows.followUp() != null;
  }

  /** The kinds of event that end follow-up, several if they compete; empty without follow-up. */
  public List<String> causes() {
    OutcomeCoding.TimeToEvent times = origin.outcome().timeToEvent();
    return times == null ? List.of() : times.causes();
  }

  /** How follow-up that passes a switch is analysed. */
  public Crossover crossover() {
    OutcomeCoding.TimeToEvent times = origin.outcome().timeToEvent();
    return times == null ? Crossover.ENTRY : times.crossover();
  }

  /**
   * The trial with each participant in the period and under the condition of their recruitment. It
   * differs from this one only where the {@link #crossover} has split the follow-up.
   */
  public Trial atEntry() {
    SortedTrial unsplit = SortedTrial.of(this).unsplit();
    return unsplit == null ? this : new Trial(unsplit, notes);
  }

  /**
   * The stretches of follow-up that are fitted. The columns are row (of the data, from 1),
   * participant, cluster, period, time, trt, start, stop, y and cause.
   *
   * @throws InputException if the trial has no follow-up
   */
  public Table followUpIntervals() {
    return TrialTables.intervals(this);
  }

  /** Whether rows are events out of trials. */
  public boolean hasTrials() {
    return origin.outcome().shape() == OutcomeCoding.Shape.TRIALS;
  }

  /** Whether rows have an offset or an exposure. */
  public boolean hasOffset() {
    return rows.offset() != null;
  }

  /** Whether the same people are seen again. */
  public boolean cohort() {
    return rows.person() != null;
  }

  /** The levels in which the effect may differ, the reference first; empty if there are none. */
  public List<String> subgroups() {
    return rows.subgroup() == null ? List.of() : rows.subgroup().levels();
  }

  /** The column of the subgroups; empty if there are none. */
  public String subgroupName() {
    return rows.subgroup() == null ? "" : rows.subgroup().name();
  }

  /** Whether every outcome is 0 or 1, which makes an effect a risk difference. */
  public boolean binary() {
    double[] y = rows.outcome();
    double[] squares = rows.squares();
    for (int row = 0; y != null && row < y.length; row++) {
      // A summary of zeros and ones has the sum of squares n·p·(1 − p).
      double n = rows.weight(row);
      double excess = n * y[row] * (1 - y[row]) - (squares == null ? 0 : squares[row]);
      if (Math.abs(excess) > (squares == null ? 0 : 1e-4 * squares[row])) {
        return false;
      }
    }
    return y != null;
  }

  /** Whether the data show in which period a cluster started the intervention. */
  public boolean startKnown(int cluster) {
    return origin.startKnown()[cluster];
  }

  /** Rows left out, the order of periods, and the like. */
  public List<Note> notes() {
    return notes;
  }

  /** How dates were mapped to periods; empty if there were no dates. */
  public List<PeriodSpan> calendar() {
    return origin.spans().stream()
        .map(span -> new PeriodSpan(span.cluster(), span.period(), span.from(), span.to()))
        .toList();
  }

  /** The number of rows given, kept or not. */
  public int sourceSize() {
    return SortedTrial.of(this).sourceSize();
  }

  private double[] inSourceOrder(double[] values) {
    return SortedTrial.of(this).atEntry().inSourceOrder(values);
  }

  /** Each given row's trial time, in the caller's order; NaN where left out or unknown. */
  public double[] times() {
    return inSourceOrder(hasTime() ? rows.times() : new double[0]);
  }

  /** Each given row's period number, in the caller's order; NaN where left out. */
  public double[] periodNumbers() {
    double[] values = new double[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(values, rows.spellRow()[s], rows.spellRow()[s + 1], rows.period()[s]);
    }
    return inSourceOrder(values);
  }

  /** Each given row's condition as 0 or 1, in the caller's order; NaN where left out. */
  public double[] conditions() {
    double[] values = new double[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(values, rows.spellRow()[s], rows.spellRow()[s + 1], rows.treated()[s] ? 1 : 0);
    }
    return inSourceOrder(values);
  }

  /** The design as observed: the people in each cluster-period, and how many were treated. */
  public Table design() {
    return TrialTables.design(this);
  }

  /**
   * Each given row as it was coded, in the caller's order, and missing where left out. The columns
   * are cluster, period, trt and, where the trial has them, time, y (a proportion if there are
   * trials), follow_up_start, follow_up, cause, trials or count, frequency, offset, weights,
   * person, subgroup and trend_by.
   */
  public Table table() {
    return TrialTables.rows(this);
  }

  /**
   * The given rows by sequence, period, condition and reason: "used", or the first reason for
   * leaving them out. Sequences are numbered by the period in which they start the intervention.
   */
  public Table flow() {
    return new ParticipantFlow(SortedTrial.of(this).atEntry()).table();
  }

  /** Each cluster's sequence, as in {@link #flow}. */
  public int[] sequences() {
    int[] sequences = new int[rows.clusters()];
    Arrays.setAll(sequences, new ParticipantFlow(SortedTrial.of(this).atEntry())::sequence);
    return sequences;
  }

  /**
   * Codes rows to predict for, with this trial's labels, calendar and levels. They need the
   * treatment, the period or time, and the trial's covariates, subgroups and offset.
   *
   * @throws InputException if a column is lacking, or has a label or date that this trial has not
   */
  public NewData place(TrialBuilder newRows) {
    return new NewData(NewRowCoder.of(SortedTrial.of(this), Handles.open(newRows)));
  }
}
