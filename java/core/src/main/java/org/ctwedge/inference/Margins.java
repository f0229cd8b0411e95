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
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/** Standardised means under each condition, their difference and their ratio, with their tests. */
final class Margins {
  /** One row of the table. */
  private record Row(int pair, MeanContrast contrast) {}

  private final Fit fit;
  private final MarginOptions options;
  private final Df df;
  private final double level;
  private final StandardisedMeans means;
  private final List<MeanPair> pairs;
  private final List<Row> rows = new ArrayList<>();
  private @Nullable Jackknife jackknife;

  Margins(Fit fit, MarginOptions options, Df df, double level) {
    this.fit = fit;
    this.options = options;
    this.df = df;
    this.level = level;
    options.check(fit);
    means =
        fit.trial().hasFollowUp()
            ? new SurvivalMeans(fit, options.population(), options.at())
            : new RegressionMeans(fit, options.population());
    pairs = means.pairs();
    for (int pair = 0; pair < pairs.size(); pair++) {
      for (MeanContrast contrast : MeanContrast.values()) {
        rows.add(new Row(pair, contrast));
      }
    }
  }

  private String term(Row row) {
    return pairs.get(row.pair).prefix() + row.contrast + pairs.get(row.pair).suffix();
  }

  private MeanContrast.Value value(Row row, List<MeanPair> from) {
    MeanPair pair = from.get(row.pair);
    return row.contrast.of(fit, pair.control().value(), pair.treated().value());
  }

  /**
   * The table, under each estimator.
   *
   * @param delta gives the standard errors of linear terms under an estimator that needs no refit
   */
  Estimates estimates(Vcov[] vcovs, BiFunction<List<NamedContrast>, Vcov, Estimates> delta) {
    List<Estimates> errors =
        Arrays.stream(vcovs)
            .map(
                vcov ->
                    means.byRefits(vcov) ? byRefits(vcov, delta) : delta.apply(gradients(), vcov))
            .toList();
    List<Estimate> table = new ArrayList<>();
    for (int k = 0; k < rows.size(); k++) {
      Row row = rows.get(k);
      for (Estimates under : errors) {
        Estimate error = under.rows().get(k);
        table.add(
            new Estimate(
                error.term(),
                error.vcov(),
                value(row, pairs).estimate(),
                error.stdError(),
                error.df(),
                level,
                row.contrast.kind(pairs.get(row.pair).kind()),
                row.pair == 0 ? row.contrast.hypothesis(options) : Hypothesis.NO_EFFECT));
      }
    }
    List<Note> notes = new ArrayList<>(describe());
    errors.forEach(under -> notes.addAll(under.notes()));
    List<Estimate> tested = table.stream().filter(Estimate::hasMargin).toList();
    for (Estimate row : tested) {
      String measure = MarginOptions.measure(fit, row.term());
      Verdict.of(row, measure, DoubleUnaryOperator.identity(), tested).ifPresent(notes::add);
    }
    return new Estimates(table, notes);
  }

  private List<NamedContrast> gradients() {
    List<NamedContrast> terms = new ArrayList<>();
    for (Row row : rows) {
      MeanContrast.Value value = value(row, pairs);
      double[] control = pairs.get(row.pair).control().gradient();
      double[] treated = pairs.get(row.pair).treated().gradient();
      double[] contrast = new double[control.length];
      Arrays.setAll(contrast, k -> value.byControl() * control[k] + value.byTreated() * treated[k]);
      terms.add(new NamedContrast(term(row), contrast));
    }
    return terms;
  }

  private Estimates byRefits(Vcov vcov, BiFunction<List<NamedContrast>, Vcov, Estimates> delta) {
    String cause =
        "These standardised means take their standard errors from refits without each cluster, so they have no ";
    if (vcov != Vcov.CR3 && vcov != Vcov.JACKKNIFE) {
      throw new InputException(cause + "vcov '" + vcov + "'. Use CR3 or jackknife.");
    }
    if (df.satterthwaite(vcov) && !means.hasGradients()) {
      throw new InputException(cause + "Satterthwaite degrees of freedom. Leave df out.");
    }
    if (jackknife == null) {
      jackknife =
          Jackknife.of(fit.trial().clusters().size(), rows.size(), i -> values(means.without(i)));
    }
    Jackknife refits = jackknife;
    Estimates oneStep = df.satterthwaite(vcov) ? delta.apply(gradients(), Vcov.CR3) : null;
    double[] values = values(pairs);
    List<Estimate> errors = new ArrayList<>();
    for (int k = 0; k < values.length; k++) {
      double variance =
          vcov == Vcov.CR3 ? refits.squaredChanges(k, values[k]) : refits.covariance(k, k);
      double freedom =
          oneStep != null
              ? oneStep.rows().get(k).df()
              : means.degreesOfFreedom(rows.get(k).contrast, df);
      boolean defined = !Double.isNaN(values[k]);
      errors.add(
          new Estimate(
              term(rows.get(k)),
              vcov,
              values[k],
              defined ? Math.sqrt(variance) : Double.NaN,
              defined ? freedom : Double.NaN,
              level));
    }
    return new Estimates(
        errors,
        FewClusterWarnings.lone(
            fit,
            rows.stream().map(this::term).toList(),
            k -> Double.isNaN(values[k]) ? List.of() : refits.restsOn(k),
            vcov));
  }

  private double[] values(List<MeanPair> from) {
    return rows.stream().mapToDouble(row -> value(row, from).estimate()).toArray();
  }

  private List<Note> describe() {
    List<Note> notes = new ArrayList<>();
    Model model = fit.model();
    if (model.effect() == Effect.EXPOSURE) {
      notes.add(
          fact(
              "margins_average_effect",
              "The effect varies with time, and everybody under intervention is given its average."));
    } else if (model.effect() == Effect.CALENDAR) {
      List<String> periods = means.periods().stream().map(fit.trial()::periodName).toList();
      notes.add(
          fact(
              "margins_periods",
              "The results are standardised over the periods that have an effect of their own ("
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
    notes.addAll(means.notes());
    return notes;
  }

  private static Note fact(String code, String text) {
    return Note.info(code, Subject.INFERENCE, text).forReader();
  }
}
