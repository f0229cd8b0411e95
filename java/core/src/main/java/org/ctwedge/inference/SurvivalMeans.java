package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/**
 * The standardised risk of an event by some time, and the mean time without it until then. Each
 * competing cause gets the fit's own model.
 */
final class SurvivalMeans implements StandardisedMeans {
  /** With more event times than this, the mean time is off by up to about 1 part in 10000. */
  private static final int MOST_TIMES = 64;

  private static final int MOST_NAMED = 6;

  private final Fit fit;
  private final double at;
  private final FittedModel analysed;

  /** By the code of each competing cause; null where the model has no estimate. */
  private final Map<Integer, @Nullable FittedModel> competing = new TreeMap<>();

  private final FollowUpPaths paths;
  private final double[] times;

  /** For each of the times, the mean time of the events since the one before. */
  private final double[] centres;

  SurvivalMeans(Fit fit, Population population, double at) {
    this.fit = fit;
    this.at = at;
    FollowUpPaths.requireFollowed(fit.trial(), at);
    analysed = population == Population.PARTICIPANTS ? CoxRefit.of(fit) : FittedModel.of(fit);
    analysed.optimum().successful();
    Rows rows = Rows.of(fit.trial());
    FollowUp followUp = Objects.requireNonNull(rows.followUp());
    for (int row = 0; row < rows.size(); row++) {
      int cause = followUp.cause()[row];
      if (cause > 0 && rows.outcomes()[row] == 0 && !competing.containsKey(cause)) {
        competing.put(cause, fitCause(rows, followUp, cause));
      }
    }
    paths = new FollowUpPaths(fit.trial(), analysed, at);
    double[] events =
        IntStream.range(0, rows.size())
            .filter(row -> followUp.cause()[row] > 0 && followUp.exit()[row] <= at)
            .mapToDouble(row -> followUp.exit()[row])
            .sorted()
            .toArray();
    times = analysed.cox() == null ? evenTimes() : eventTimes(events);
    centres = new double[times.length];
    for (int g = 0; g < times.length; g++) {
      double from = g == 0 ? 0 : times[g - 1];
      double to = times[g];
      centres[g] =
          analysed.cox() == null
              ? (from + to) / 2
              : Arrays.stream(events)
                  .filter(time -> time > from && time <= to)
                  .average()
                  .orElse(to);
    }
  }

  private @Nullable FittedModel fitCause(Rows rows, FollowUp followUp, int cause) {
    double[] outcome =
        Arrays.stream(followUp.cause()).mapToDouble(own -> own == cause ? 1 : 0).toArray();
    try {
      FittedModel own = FittedModel.of(rows.withOutcome(outcome), analysed.model());
      own.optimum().successful();
      own.problem().allTerms().overall().forEach(term -> own.term(term.name()));
      return own;
    } catch (InputException tooRare) {
      return null;
    }
  }

  private double[] evenTimes() {
    return IntStream.rangeClosed(1, MOST_TIMES).mapToDouble(g -> at * g / MOST_TIMES).toArray();
  }

  private double[] eventTimes(double[] events) {
    double[] distinct = Arrays.stream(events).distinct().toArray();
    int count = Math.min(MOST_TIMES, distinct.length);
    return IntStream.rangeClosed(1, count + 1)
        .mapToDouble(g -> g > count ? at : distinct[(int) ((long) g * distinct.length / count) - 1])
        .distinct()
        .toArray();
  }

  double[] times() {
    return times.clone();
  }

  /** The standardised risks by each of the times, under control and under intervention. */
  double[][] curves() {
    return curves(-1);
  }

  private double[][] curves(int leftOut) {
    List<List<CauseHazard>> causes = new ArrayList<>();
    FittedModel own = refit(analysed, leftOut);
    Rows rows = paths.rows(own, leftOut);
    causes.add(CauseHazard.of(own, rows));
    competing.forEach((cause, model) -> causes.add(competingHazard(cause, model, leftOut, rows)));
    double[][] curves = new double[2][];
    Arrays.setAll(
        curves,
        side ->
            CumulativeIncidence.mean(
                rows, causes.stream().map(both -> both.get(side)).toList(), times));
    return curves;
  }

  private List<CauseHazard> competingHazard(
      int cause, @Nullable FittedModel model, int leftOut, Rows own) {
    Rows all = Rows.of(fit.trial());
    Rows rows = leftOut < 0 ? all : all.without(leftOut);
    try {
      return model == null
          ? CauseHazard.unadjusted(rows, cause, own)
          : CauseHazard.of(refit(model, leftOut), paths.rows(model, leftOut));
    } catch (InputException tooRare) {
      return CauseHazard.unadjusted(rows, cause, own);
    }
  }

  private static FittedModel refit(FittedModel model, int leftOut) {
    FittedModel own = leftOut < 0 ? model : model.without(leftOut);
    own.optimum().successful();
    return own;
  }

  @Override
  public List<MeanPair> pairs() {
    return without(-1);
  }

  @Override
  public List<MeanPair> without(int cluster) {
    double[][] curves = curves(cluster);
    int last = times.length - 1;
    return List.of(
        new MeanPair(
            Estimate.Kind.RISK,
            new MeanPair.Mean(curves[0][last]),
            new MeanPair.Mean(curves[1][last])),
        new MeanPair(
            MeanPair.RESTRICTED_MEAN,
            "",
            Estimate.Kind.MEAN,
            meanTime(curves[0]),
            meanTime(curves[1])));
  }

  private MeanPair.Mean meanTime(double[] risks) {
    double lost = 0;
    for (int g = 0; g < risks.length; g++) {
      lost += (risks[g] - (g == 0 ? 0 : risks[g - 1])) * (at - centres[g]);
    }
    return new MeanPair.Mean(at - lost);
  }

  @Override
  public boolean byRefits(Vcov vcov) {
    return true;
  }

  @Override
  public double degreesOfFreedom(MeanContrast row, Df df) {
    return df.forClusters(fit.trial().clusters().size());
  }

  @Override
  public boolean hasGradients() {
    return false;
  }

  @Override
  public List<Integer> periods() {
    return paths.periods();
  }

  @Override
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>(BaselineHazardCheck.of(analysed, at));
    if (!paths.tooShort().isEmpty()) {
      notes.add(
          fact(
              "margins_short_follow_up",
              "Nobody recruited in period "
                  + Prose.list(
                      paths.tooShort().stream().map(fit.trial()::periodName).toList(), MOST_NAMED)
                  + " was followed for as long as "
                  + Numbers.text(at)
                  + ", so the risks are those of the other periods' participants."));
    }
    if (!paths.patchy().isEmpty()) {
      notes.add(
          Note.warn(
                  "margins_late_entry",
                  Subject.INFERENCE,
                  "Participants enter late, so for part of the time nobody from period "
                      + Prose.list(
                          paths.patchy().stream().map(fit.trial()::periodName).toList(), MOST_NAMED)
                      + " is at risk. Events in that time cannot be seen, and the risks may be too low.")
              .forReader());
    }
    if (!competing.isEmpty()) {
      notes.add(
          fact(
              "margins_competing",
              "The risks are cumulative incidences, which allow for the competing events. The restricted mean is the time without the analysed event, which includes the time after a competing one."));
    }
    competing.forEach(
        (cause, model) -> {
          if (model == null) {
            notes.add(
                fact(
                    "competing_unadjusted",
                    "The competing event '"
                        + fit.trial().causes().get(cause - 1)
                        + "' is too rare for the model, so its hazard under each condition is estimated without adjustment."));
          }
        });
    return notes;
  }

  private static Note fact(String code, String text) {
    return Note.info(code, Subject.INFERENCE, text).forReader();
  }
}
