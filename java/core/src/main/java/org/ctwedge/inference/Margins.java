package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/**
 * Standardised means under each condition, their difference and their ratio.
 *
 * <p>The average cluster's are the fit's own predictions, averaged over its random effects. The
 * participants' come from an {@link ExchangeableRefit}, in which each cluster keeps its own level.
 */
final class Margins {
  private static final List<MeanContrast> ROWS = List.of(MeanContrast.values());

  private final Fit fit;
  private final MarginOptions options;
  private final Df df;
  private final double level;
  private final boolean participants;
  private final Estimated source;
  private final Standardisation standardisation;
  private final Standardisation.Mean control;
  private final Standardisation.Mean treated;
  private @Nullable Jackknife jackknife;

  Margins(Fit fit, MarginOptions options, Df df, double level) {
    this.fit = fit;
    this.options = options;
    this.df = df;
    this.level = level;
    participants = options.population() == Population.PARTICIPANTS;
    requirePossibleDifference();
    source = participants ? ExchangeableRefit.of(Estimated.of(fit)) : Estimated.of(fit);
    standardisation = standardise(source);
    control = standardisation.mean(false);
    treated = standardisation.mean(true);
  }

  private void requirePossibleDifference() {
    double margin = options.difference().nullValue();
    if (fit.model().family().binary() && Math.abs(margin) >= 1) {
      throw new InputException(
          "The null value of the risk difference is "
              + Numbers.text(margin)
              + ". Give a proportion, such as 0.05 for 5 percentage points, or name it as the"
              + " null value of the ratio, as in ratio = 1.2.");
    }
  }

  private Standardisation standardise(Estimated from) {
    return participants ? Standardisation.conditional(from) : Standardisation.marginal(from);
  }

  private MeanContrast.Value value(MeanContrast row) {
    return row.of(fit, control.value(), treated.value());
  }

  /**
   * The table, under each estimator.
   *
   * @param delta gives the standard errors of linear terms under an estimator that needs no refit
   */
  Estimates estimates(Vcov[] vcovs, BiFunction<List<Term>, Vcov, Estimates> delta) {
    List<Estimates> errors =
        Arrays.stream(vcovs)
            .map(
                vcov ->
                    participants
                            || vcov == Vcov.JACKKNIFE
                            || (vcov == Vcov.CR3 && source.absorbsClusters())
                        ? byRefits(vcov, delta)
                        : delta.apply(gradients(), vcov))
            .toList();
    List<Estimate> rows = new ArrayList<>();
    for (MeanContrast row : ROWS) {
      for (Estimates under : errors) {
        Estimate error = under.rows().get(ROWS.indexOf(row));
        rows.add(
            new Estimate(
                error.term(),
                error.vcov(),
                value(row).estimate(),
                error.stdError(),
                error.df(),
                level,
                row.kind(fit),
                row.hypothesis(options)));
      }
    }
    List<Note> notes = new ArrayList<>(describe());
    errors.forEach(under -> notes.addAll(under.notes()));
    List<Estimate> tested = rows.stream().filter(Estimate::hasMargin).toList();
    for (Estimate row : tested) {
      String measure = MeanContrast.named(row.term()).measure(fit);
      Verdict.of(row, measure, DoubleUnaryOperator.identity(), tested).ifPresent(notes::add);
    }
    return new Estimates(rows, notes);
  }

  private List<Term> gradients() {
    List<Term> terms = new ArrayList<>();
    for (MeanContrast row : ROWS) {
      MeanContrast.Value value = value(row);
      double[] contrast = new double[control.gradient().length];
      Arrays.setAll(
          contrast,
          k ->
              value.byControl() * control.gradient()[k]
                  + value.byTreated() * treated.gradient()[k]);
      terms.add(new Term(row.toString(), contrast));
    }
    return terms;
  }

  /**
   * Each refit is standardised over its own rows, so the mix of clusters counts as sampled, and a
   * cluster's own fixed effect leaves with it.
   */
  private Estimates byRefits(Vcov vcov, BiFunction<List<Term>, Vcov, Estimates> delta) {
    if (vcov != Vcov.CR3 && vcov != Vcov.JACKKNIFE) {
      throw new InputException(
          "The participants' means take their standard errors from refits without each cluster, so"
              + " they have no vcov '"
              + vcov
              + "'. Use CR3 or jackknife.");
    }
    if (jackknife == null) {
      jackknife = Jackknife.of(source, ROWS.size(), this::values);
    }
    Jackknife refits = jackknife;
    Estimates approximation =
        participants || !df.satterthwaite(vcov) ? null : delta.apply(gradients(), Vcov.CR3);
    List<Estimate> rows = new ArrayList<>();
    List<MeanContrast> defined =
        ROWS.stream().filter(row -> !Double.isNaN(value(row).estimate())).toList();
    for (MeanContrast row : ROWS) {
      int k = ROWS.indexOf(row);
      double estimate = value(row).estimate();
      double variance =
          vcov == Vcov.CR3 ? refits.squaredChanges(k, estimate) : refits.covariance(k, k);
      double freedom =
          approximation != null
              ? approximation.rows().get(k).df()
              : participants
                  ? ExchangeableRefit.degreesOfFreedom(source, row, df)
                  : df.forClusters(source.rows().clusters());
      rows.add(
          new Estimate(
              row.toString(),
              vcov,
              estimate,
              defined.contains(row) ? Math.sqrt(variance) : Double.NaN,
              defined.contains(row) ? freedom : Double.NaN,
              level));
    }
    return new Estimates(
        rows,
        FewClusterWarnings.lone(
            fit,
            defined.stream().map(MeanContrast::toString).toList(),
            k -> refits.restsOn(ROWS.indexOf(defined.get(k))),
            vcov));
  }

  private double[] values(Estimated refit) {
    Standardisation rest = standardise(refit);
    double underControl = rest.mean(false).value();
    double underIntervention = rest.mean(true).value();
    return ROWS.stream()
        .mapToDouble(row -> row.of(fit, underControl, underIntervention).estimate())
        .toArray();
  }

  private List<Note> describe() {
    List<Note> notes = new ArrayList<>();
    Model model = fit.model();
    String means = model.family().meanWord() + "s";
    if (model.effect() == Effect.EXPOSURE) {
      notes.add(
          fact(
              "margins_average_effect",
              "The effect varies with time, and everybody under intervention is given its average."));
    } else if (model.effect() == Effect.CALENDAR) {
      List<String> periods =
          standardisation.periods().stream().map(fit.trial()::periodName).toList();
      notes.add(
          fact(
              "margins_periods",
              "The "
                  + means
                  + " are standardised over the periods that have an effect of their own ("
                  + (periods.size() <= 6
                      ? Prose.list(periods)
                      : periods.size()
                          + " periods from "
                          + periods.get(0)
                          + " to "
                          + periods.get(periods.size() - 1))
                  + "), each with that effect."));
    }
    if (!Double.isNaN(LogOutcome.logOfBase(fit))) {
      notes.add(
          fact(
              "margins_log_outcome",
              "The means and their difference are those of "
                  + fit.trial().outcomeName()
                  + ". The ratio is that of the geometric means."));
    } else if (LogOutcome.lacksTrueZero(fit)) {
      notes.add(
          fact(
              "margins_no_ratio",
              "There is no ratio of means, since on the scale of "
                  + fit.trial().outcomeName()
                  + " it would depend on the unit of measurement."));
    }
    if (!participants && model.correlation().clustered()) {
      notes.addAll(MarginChecks.of(source));
    }
    return notes;
  }

  private static Note fact(String code, String text) {
    return Note.info(code, Subject.INFERENCE, text).forReader();
  }
}
