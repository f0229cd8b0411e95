package org.ctwedge.inference;

import java.util.List;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.model.Model;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The scale on which a fit's effects are shown: the model's own, or as ratios. The effect on a
 * continuous outcome that is named as a logarithm, such as log(days), is a ratio of geometric
 * means.
 */
public final class EffectScale {
  static final String GEOMETRIC = "ratio of geometric means";

  private final String measure;
  private final boolean ratio;
  private final double logOfBase;

  /** Whether the values shown are logarithms of ratios. */
  private final boolean logRatio;

  private final boolean riskDifference;

  private EffectScale(
      String measure, boolean ratio, boolean hasRatio, double logOfBase, boolean riskDifference) {
    logRatio = hasRatio && !ratio;
    this.riskDifference = riskDifference;
    this.measure = measure;
    this.ratio = ratio;
    this.logOfBase = logOfBase;
  }

  /**
   * The scale of a fit's effects.
   *
   * @throws InputException if ratios are asked for and the fit has none
   */
  public static EffectScale of(Fit fit, boolean exponentiate) {
    double logOfBase = LogOutcome.logOfBase(fit);
    return exponentiate && !Double.isNaN(logOfBase)
        ? new EffectScale(GEOMETRIC, true, true, logOfBase, false)
        : new EffectScale(
            fit.measure(exponentiate),
            exponentiate,
            hasRatio(fit),
            1,
            givesRiskDifference(fit) && fit.model().link().additive());
  }

  /** The scale of a model's effects on an outcome that is not a logarithm. */
  public static EffectScale of(Model model, boolean exponentiate) {
    return new EffectScale(
        model.measure(exponentiate),
        exponentiate,
        model.link().givesRatio(),
        1,
        model.family().binary() && model.link().additive());
  }

  /** Whether a difference of the outcome's means is one of risks. */
  static boolean givesRiskDifference(Fit fit) {
    return fit.model().family().binary()
        || fit.trial().hasFollowUp()
        || (fit.model().family().continuous() && fit.trial().binary());
  }

  static void requireRiskDifference(double nullValue, String forRatio) {
    if (Math.abs(nullValue) >= 1) {
      throw new InputException(
          "The null value of the risk difference is "
              + Numbers.text(nullValue)
              + ". Give a proportion, such as 0.05 for 5 percentage points, or "
              + forRatio);
    }
  }

  /** Whether the fit's effects can be shown as ratios. */
  public static boolean hasRatio(Fit fit) {
    return fit.model().link().givesRatio() || !Double.isNaN(LogOutcome.logOfBase(fit));
  }

  /** What an effect is, such as "conditional odds ratio". */
  public String measure() {
    return measure;
  }

  public boolean ratio() {
    return ratio;
  }

  /** What a term is. The intercept and a difference between subgroups are not effects. */
  public String measure(String term) {
    boolean geometric = measure.equals(GEOMETRIC);
    if (term.startsWith("(Intercept)")) {
      return geometric
          ? "geometric mean"
          : measure.replace(" ratio", "").replace(" difference", "");
    }
    if (!Inference.comparesSubgroups(term)) {
      return measure;
    }
    return geometric
        ? "ratio of ratios of geometric means"
        : (ratio ? "ratio of " : "difference of ") + measure + "s";
  }

  /** A value on the model's scale, as it is shown. */
  public double shown(double value) {
    return ratio ? Math.exp(logOfBase * value) : value;
  }

  /**
   * A hypothesis on the model's scale.
   *
   * @param nullValue on this scale; null for no effect
   */
  public Hypothesis hypothesis(@Nullable Double nullValue, Alternative alternative) {
    if (nullValue != null && riskDifference) {
      requireRiskDifference(
          nullValue, "test the risk ratio of the standardised risks (sw_margins).");
    }
    if (nullValue == null || !ratio) {
      return new Hypothesis(nullValue == null ? 0 : nullValue, alternative);
    }
    return new Hypothesis(
        Hypothesis.ofRatio(nullValue, alternative).nullValue() / logOfBase, alternative);
  }

  /** The effect table. The standard error of a ratio is that of its natural logarithm. */
  public Table table(Estimates estimates) {
    return ratio ? inNaturalLogs(estimates).exponentiated() : estimates.table();
  }

  /** Under a scale of ratios, estimates whose exponentials are those ratios. */
  public Estimates inNaturalLogs(Estimates estimates) {
    return new Estimates(
        estimates.rows().stream().map(row -> row.times(logOfBase)).toList(), estimates.notes());
  }

  /**
   * The conclusion in words, for each overall effect that is tested against a margin, after a
   * warning if that margin seems to be on the wrong scale.
   */
  public List<Note> verdicts(Estimates estimates) {
    List<Estimate> tested = estimates.rows().stream().filter(Estimate::hasMargin).toList();
    boolean averaged = tested.stream().anyMatch(row -> row.term().startsWith("average"));
    Stream<Note> doubts =
        tested.stream()
            .map(Estimate::hypothesis)
            .distinct()
            .filter(one -> logRatio && one.looksLikeRatio())
            .map(this::looksLikeRatio);
    Stream<Note> verdicts =
        tested.stream()
            .filter(row -> !averaged || row.term().startsWith("average"))
            .flatMap(
                row -> {
                  String which = row.term().equals("effect") ? "" : " (" + row.term() + ")";
                  return Verdict.of(row, measure + which, this::shown, tested).stream();
                });
    return Stream.concat(doubts, verdicts).toList();
  }

  private Note looksLikeRatio(Hypothesis hypothesis) {
    return Note.warn(
        "null_looks_like_ratio",
        Note.Subject.INFERENCE,
        "'null' is "
            + Numbers.text(hypothesis.nullValue())
            + " on the log scale, which is a far wider margin than a ratio of "
            + Numbers.text(hypothesis.nullValue())
            + ". If the margin is that ratio, the verdict does not hold: set 'exponentiate'.");
  }
}
