package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Table;

/**
 * How far selective recruitment could explain an effect.
 *
 * <p>Let ρ be the ratio of the numbers recruited under intervention and under control. If ρ > 1, a
 * share q = 1 − 1/ρ of the treated are extra: they would not have come under control. If ρ &lt; 1,
 * a share q = 1 − ρ of the controls are. If the extra participants' mean outcome is Δ above that of
 * the others under their condition, the effect among those who would have come either way is d − qΔ
 * in the first case and d + qΔ in the second, where d is the difference in standardised means. The
 * jackknife repeats the whole calculation, so confidence intervals allow for the doubt in ρ.
 */
public final class Selection {
  // The places of the statistics that the jackknife repeats.
  private static final int EFFECT = 0;
  private static final int LOG_RATIO = 1;
  private static final int SIGNED_SHARE = 2;
  private static final int LOWER_BOUND = 3;
  private static final int UPPER_BOUND = 4;
  private static final int LEAST_DIFFERENCE = 5;
  private static final int GREATEST_DIFFERENCE = 6;

  /** The usual differences run this many steps to each side of 0. */
  private static final int STEPS = 4;

  private static final int CURVE_POINTS = 81;

  private final Fit fit;
  private final double[] values;
  private final Jackknife jackknife;
  private final double df;
  private final double level;

  private Selection(Fit fit, Df df, double level) {
    SelectionNotes.requireCounts(fit);
    FittedModel estimated = FittedModel.of(fit);
    estimated.optimum().successful();
    if (df.satterthwaite(Vcov.JACKKNIFE)) {
      throw new InputException(
          "The correction for selection has no Satterthwaite degrees of freedom. Leave out 'df', or give a number.");
    }
    this.fit = fit;
    this.df = df.forClusters(estimated.rows().clusters());
    this.level = Distributions.probability("level", level);
    values = statistics(estimated);
    jackknife = Jackknife.of(estimated, values.length, Selection::statistics);
  }

  /** With 95% confidence intervals, on the number of clusters minus 2 degrees of freedom. */
  public static Selection of(Fit fit) {
    return of(fit, Df.DEFAULT, 0.95);
  }

  public static Selection of(Fit fit, Df df, double level) {
    return new Selection(fit, df, level);
  }

  private static double[] statistics(FittedModel fit) {
    double logRatio = new TwoWayRegression(fit.rows()).logRatioOfSizes();
    if (Double.isNaN(logRatio)) {
      throw new InputException(
          "The numbers recruited cannot show an effect of the intervention in this design. That needs clusters"
              + " that are seen under both conditions, and a period that has both. Use sw_balance to compare"
              + " the participants' measured characteristics.");
    }
    Standardisation means = Standardisation.marginal(fit);
    double effect = means.mean(true).value() - means.mean(false).value();
    double share = -Math.expm1(-Math.abs(logRatio));
    double signed = Math.copySign(share, logRatio);
    double[] ends = TrimmedOutcomes.differences(fit, logRatio > 0, share);
    double first = share == 0 ? effect : effect - signed * ends[0];
    double second = share == 0 ? effect : effect - signed * ends[1];
    return new double[] {
      effect, logRatio, signed, Math.min(first, second), Math.max(first, second), ends[0], ends[1]
    };
  }

  /** ρ: the numbers recruited under intervention over those under control. */
  public Estimate recruitmentRatio() {
    double ratio = Math.exp(values[LOG_RATIO]);
    double error = ratio * Math.sqrt(jackknife.covariance(LOG_RATIO, LOG_RATIO));
    return new Estimate("ratio", Vcov.JACKKNIFE, ratio, error, df, level, Estimate.Kind.RATIO);
  }

  /** q: the share of extra participants, under the condition that recruited more. */
  public double share() {
    return Math.abs(values[SIGNED_SHARE]);
  }

  /** The effect, if the extra participants' mean outcome is this much above the others'. */
  public Estimate corrected(double difference) {
    if (!Double.isFinite(difference)
        || (fit.model().family().binary() && Math.abs(difference) > 1)) {
      throw new InputException(
          "The assumed difference is "
              + difference
              + ". Give a finite number in the outcome's units. For a risk, give a proportion from -1 to 1.");
    }
    double variance =
        jackknife.covariance(EFFECT, EFFECT)
            - 2 * difference * jackknife.covariance(EFFECT, SIGNED_SHARE)
            + difference * difference * jackknife.covariance(SIGNED_SHARE, SIGNED_SHARE);
    double estimate = values[EFFECT] - values[SIGNED_SHARE] * difference;
    return new Estimate("effect", Vcov.JACKKNIFE, estimate, Math.sqrt(variance), df, level);
  }

  /**
   * The difference nearest to 0 at which a confidence limit of the corrected effect is 0, so that
   * the conclusion changes. NaN if there is none.
   */
  public double tippingPoint() {
    double t = Distributions.critical(level, df);
    double d = values[EFFECT];
    double s = values[SIGNED_SHARE];
    // (d − sΔ)² = t² Var(d − sΔ) is aΔ² − 2bΔ + c = 0.
    double a = s * s - t * t * jackknife.covariance(SIGNED_SHARE, SIGNED_SHARE);
    double b = d * s - t * t * jackknife.covariance(EFFECT, SIGNED_SHARE);
    double c = d * d - t * t * jackknife.covariance(EFFECT, EFFECT);
    double root = c / (b + Math.copySign(Math.sqrt(b * b - a * c), b));
    boolean possible = Math.abs(root) <= (fit.model().family().binary() ? 1 : Double.MAX_VALUE);
    return possible ? root : Double.NaN;
  }

  /** The least and the greatest effect that the outcomes allow, whatever the difference. */
  public List<Estimate> bounds() {
    return List.of(bound("lower", LOWER_BOUND), bound("upper", UPPER_BOUND));
  }

  private Estimate bound(String name, int place) {
    double error = Math.sqrt(jackknife.covariance(place, place));
    return new Estimate(name, Vcov.JACKKNIFE, values[place], error, df, level);
  }

  /** The columns difference and share, then an effect table's. Without differences, about ±1 SD. */
  public Table table(double... differences) {
    List<Double> assumed =
        Arrays.stream(differences.length > 0 ? differences : usualDifferences()).boxed().toList();
    return Table.from(assumed)
        .number("difference", difference -> difference)
        .number("share", difference -> share())
        .columns(new Estimates(assumed.stream().map(this::corrected).toList(), List.of()).table())
        .text("measure", difference -> measure())
        .build();
  }

  /** What the effect is, such as "risk difference". */
  public String measure() {
    return fit.model().family().meanWord() + " difference";
  }

  private double[] usualDifferences() {
    FittedModel estimated = FittedModel.of(fit);
    Rows rows = estimated.rows();
    double[] within = rows.squares();
    double total = 0;
    double mean = 0;
    double squares = within == null ? 0 : Arrays.stream(within).sum();
    for (int row = 0; row < rows.size(); row++) {
      double weight = Standardisation.denominator(estimated, row);
      double step = rows.outcomes()[row] * rows.weight(row) / weight - mean;
      total += weight;
      mean += step * weight / total;
      squares += weight * step * step * (1 - weight / total);
    }
    double wanted = Math.sqrt(squares / total) / STEPS;
    double unit = Math.pow(10, Math.floor(Math.log10(wanted)));
    double step = Math.round(wanted / unit);
    return IntStream.rangeClosed(-STEPS, STEPS)
        .mapToDouble(k -> unit < 1 ? k * step / Math.rint(1 / unit) : k * step * unit)
        .filter(this::allows)
        .toArray();
  }

  /** As {@link #table}, at close steps over those differences and all that the outcomes allow. */
  public Table curve(double... differences) {
    List<Double> ends = new ArrayList<>(List.of(0.0, values[LEAST_DIFFERENCE]));
    ends.add(values[GREATEST_DIFFERENCE]);
    Arrays.stream(differences.length > 0 ? differences : usualDifferences()).forEach(ends::add);
    var range = ends.stream().filter(Double::isFinite).mapToDouble(end -> end).summaryStatistics();
    double width = range.getMax() - range.getMin();
    return table(
        IntStream.range(0, CURVE_POINTS)
            .mapToDouble(k -> range.getMin() + width * k / (CURVE_POINTS - 1))
            .map(at -> fit.model().family().binary() ? Math.max(-1, Math.min(1, at)) : at)
            .toArray());
  }

  /** One row: the ratio of recruitment, the share, the tipping point and the bounds. */
  public Table summary() {
    Estimate ratio = recruitmentRatio();
    return Table.from(List.of(this))
        .number("ratio", own -> ratio.estimate())
        .number("ratio.low", own -> ratio.confLow())
        .number("ratio.high", own -> ratio.confHigh())
        .number("share", Selection::share)
        .number("tipping.point", Selection::tippingPoint)
        .number("difference.min", own -> values[LEAST_DIFFERENCE])
        .number("difference.max", own -> values[GREATEST_DIFFERENCE])
        .number("bound.lower", own -> values[LOWER_BOUND])
        .number("bound.upper", own -> values[UPPER_BOUND])
        .number("bound.conf.low", own -> bounds().get(0).confLow())
        .number("bound.conf.high", own -> bounds().get(1).confHigh())
        .build();
  }

  /**
   * For each covariate of the fit, the difference that it would cause alone if its imbalance is due
   * to the extra participants. It has no rows unless the numbers recruited clearly changed, since
   * the imbalance is divided by their share.
   */
  public Table covariates() {
    FittedModel estimated = FittedModel.of(fit);
    TwoWayRegression design = new TwoWayRegression(estimated.rows());
    List<Map.Entry<String, Double>> found = new ArrayList<>();
    if (recruitmentRatio().rejectsNull()) {
      for (Rows.Covariate covariate : estimated.rows().covariates()) {
        double shift = CovariateImbalance.inOutcome(estimated, covariate, design);
        if (Double.isFinite(shift)) {
          found.add(Map.entry(covariate.name(), shift / values[SIGNED_SHARE]));
        }
      }
    }
    return Table.from(found)
        .text("covariate", Map.Entry::getKey)
        .number("difference", Map.Entry::getValue)
        .build();
  }

  /** The findings and their assumption, as a paragraph for a report. */
  public String describe() {
    return SelectionNotes.describe(this, fit, level);
  }

  /** False for a difference beyond those of the very lowest and the very highest outcomes. */
  boolean allows(double difference) {
    return !(difference < values[LEAST_DIFFERENCE] || difference > values[GREATEST_DIFFERENCE]);
  }

  /** What may put the figures in doubt, at these assumed differences. */
  public List<Note> notes(double... differences) {
    List<Note> notes = new ArrayList<>(SelectionNotes.cautions(fit, recruitmentRatio()));
    notes.addAll(
        FewClusterWarnings.lone(
            fit, List.of("effect"), k -> jackknife.restsOn(EFFECT), Vcov.JACKKNIFE));
    if (!Arrays.stream(differences).allMatch(this::allows)) {
      notes.add(SelectionNotes.impossible(values[LEAST_DIFFERENCE], values[GREATEST_DIFFERENCE]));
    }
    return notes;
  }
}
