package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ctwedge.InputException;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.SatterthwaiteDf;
import org.ctwedge.internal.glm.MixedModelFit;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.working.WorkingModel;

/** Wald tests and intervals for the fixed effects of a fit. It is immutable. */
public final class Inference {
  private final Fit fit;
  private final FittedModel estimated;
  private final WorkingModel solution;
  private final Sandwich sandwich;
  private final Df df;
  private final double level;
  private final Hypothesis hypothesis;

  private Inference(Fit fit, Sandwich sandwich, Df df, double level, Hypothesis hypothesis) {
    this.fit = fit;
    estimated = FittedModel.of(fit);
    solution = estimated.working();
    this.sandwich = sandwich;
    this.df = df;
    this.level = level;
    this.hypothesis = hypothesis;
  }

  /**
   * At the 95% level, with the default degrees of freedom.
   *
   * @throws InputException if the fit failed
   */
  public static Inference of(Fit fit) {
    return new Inference(
        fit, new Sandwich(FittedModel.of(fit).working()), Df.DEFAULT, 0.95, Hypothesis.NO_EFFECT);
  }

  public Inference withDf(Df value) {
    return new Inference(fit, sandwich, value, level, hypothesis);
  }

  public Inference withLevel(double value) {
    return new Inference(fit, sandwich, df, Distributions.probability("level", value), hypothesis);
  }

  /**
   * For the effects and for contrasts, on the model's scale. Differences between subgroups keep the
   * two-sided test of no difference.
   */
  public Inference withHypothesis(Hypothesis value) {
    return new Inference(fit, sandwich, df, level, value);
  }

  /** The effects of the intervention, under each estimator given, or else the fit's default. */
  public Estimates effects(Vcov... vcovs) {
    return ofIntervention(effectTerms(), vcovs);
  }

  /** Every fixed effect, in the order of {@link Fit#coefficientNames}. */
  public Estimates coefficients(Vcov... vcovs) {
    return estimates(coefficientTerms(), orDefault(vcovs), Hypothesis.NO_EFFECT);
  }

  /** A weighted sum of named coefficients, such as exposure3 and exposure4 with ½ each. */
  public Estimates contrast(String name, Map<String, Double> weights, Vcov... vcovs) {
    List<NamedContrast> known = coefficientTerms();
    List<String> names = fit.coefficientNames();
    known.addAll(effectTerms().stream().filter(term -> !names.contains(term.name())).toList());
    double[] sum = new double[solution.columns()];
    // Sorting fixes the order of the additions, whatever kind of map is given.
    for (Map.Entry<String, Double> weight : new TreeMap<>(weights).entrySet()) {
      NamedContrast term = NamedContrast.find(known, weight.getKey());
      double[] contrast = (term.finite() ? term : estimated.term(term.name())).contrast();
      Arrays.setAll(sum, k -> sum[k] + weight.getValue() * contrast[k]);
    }
    if (!(solution.unscaledVariance(sum) > 0) || !Arrays.stream(sum).allMatch(Double::isFinite)) {
      throw new InputException(
          "The contrast '" + name + "' is empty. Give finite weights, not all 0.");
    }
    return withCaveats(
        estimates(List.of(new NamedContrast(name, sum)), orDefault(vcovs), hypothesis),
        effectTerms().stream().map(NamedContrast::name).filter(weights::containsKey).toList());
  }

  /** The covariance matrix of the coefficients. It is NaN where the estimator has no value. */
  public double[][] covariance(Vcov vcov) {
    return covariance(coefficientTerms(), vcov).matrix();
  }

  /** The joint test that an exposure-time or calendar-time effect is in fact constant. */
  public JointTest constantEffect(Vcov vcov) {
    List<NamedContrast> departures = estimated.problem().allTerms().departures();
    if (departures.isEmpty()) {
      throw new InputException(
          "The model has only one effect. Fit it with the effect 'exposure' or 'calendar'.");
    }
    return joint(departures, vcov, df, "the same model with a constant effect");
  }

  /** The joint test that the constant or average effect is the same in every subgroup. */
  public JointTest interaction(Vcov vcov) {
    List<NamedContrast> differences = estimated.problem().allTerms().differences();
    if (differences.isEmpty()) {
      throw new InputException("The model has no subgroups. Fit it with the 'by' column.");
    }
    // With two subgroups it is the test of their difference, and should agree with that row.
    return joint(
        differences,
        vcov,
        differences.size() == 1 && df.rule() == Df.Rule.DEFAULT && !df.satterthwaite(vcov)
            ? Df.CLUSTERS
            : df,
        LikelihoodRatio.withoutInteraction(fit));
  }

  private JointTest joint(List<NamedContrast> terms, Vcov vcov, Df rule, String simplerModel) {
    for (NamedContrast term : terms) {
      if (!term.finite()) {
        throw new NoFiniteEstimate(
            "The joint test rests on "
                + term.name()
                + ", which has no finite estimate. Compare the other terms by a contrast.");
      }
    }
    ContrastCovariance variances = covariance(terms, vcov);
    double[] values =
        terms.stream().mapToDouble(term -> solution.estimate(term.contrast())).toArray();
    return JointTest.of(
        values,
        variances,
        vcov,
        vcov == Vcov.MBN && rule.rule() == Df.Rule.DEFAULT ? Df.CLUSTERS : rule,
        solution.clusters(),
        simplerModel,
        lone(terms, variances, vcov));
  }

  /** The average cluster's standardised means, with two-sided tests of no effect. */
  public Estimates margins(Vcov... vcovs) {
    return margins(MarginOptions.DEFAULT, vcovs);
  }

  /**
   * The mean risk, rate or outcome over the trial's own rows with everybody under control and with
   * everybody treated, their difference and their ratio. It warns if the average cluster's means do
   * not describe the participants.
   */
  public Estimates margins(MarginOptions options, Vcov... vcovs) {
    Vcov[] usual =
        options.population() == Population.PARTICIPANTS ? new Vcov[] {Vcov.CR3} : orDefault(vcovs);
    Estimates margins =
        new Margins(fit, options, df, level)
            .estimates(
                vcovs.length == 0 ? usual : vcovs,
                (terms, vcov) -> estimates(terms, new Vcov[] {vcov}, Hypothesis.NO_EFFECT));
    return options.population() == Population.PARTICIPANTS
        ? margins
        : withCaveats(margins, List.of("difference", "ratio"));
  }

  static boolean comparesSubgroups(String term) {
    return term.startsWith("difference:") || term.contains(":difference:");
  }

  private Vcov[] orDefault(Vcov[] vcovs) {
    return vcovs.length == 0 ? new Vcov[] {Vcov.defaultFor(fit)} : vcovs;
  }

  private Estimates ofIntervention(List<NamedContrast> terms, Vcov[] vcovs) {
    return withCaveats(
        estimates(terms, orDefault(vcovs), hypothesis),
        terms.stream().map(NamedContrast::name).toList());
  }

  /** Adds what is known to make the confidence intervals of these effects too narrow. */
  private Estimates withCaveats(Estimates estimates, List<String> effects) {
    List<Vcov> vcovs = estimates.rows().stream().map(Estimate::vcov).distinct().toList();
    List<Note> notes = new ArrayList<>(estimates.notes());
    if (estimates.rows().stream().anyMatch(row -> row.stdError() > 0)
        && vcovs.stream().anyMatch(vcov -> vcov.robust() && !df.satterthwaite(vcov))) {
      List<String> missing =
          estimates.rows().stream()
              .filter(row -> row.vcov().robust() && Double.isNaN(row.stdError()))
              .map(Estimate::term)
              .toList();
      notes.addAll(
          FewClusterWarnings.smallGroups(
              fit,
              effects.stream().filter(term -> !missing.contains(term)).toList(),
              df.forClusters(solution.clusters())));
    }
    if (!effects.isEmpty()
        && !vcovs.contains(Vcov.JACKKNIFE)
        && MixedModelFit.optimistic(fit.model(), estimated.covariance())) {
      notes.add(
          Note.info(
              "cohort_variance_too_small",
              Note.Subject.INFERENCE,
              "Participants differ much in their risk, so these standard errors can be a tenth too"
                  + " small. Use vcov 'jackknife', which is this model's default."));
    }
    return new Estimates(estimates.rows(), notes);
  }

  private List<NamedContrast> effectTerms() {
    return estimated.terms();
  }

  private List<NamedContrast> coefficientTerms() {
    List<NamedContrast> terms = new ArrayList<>();
    for (String name : fit.coefficientNames()) {
      terms.add(new NamedContrast(name, solution.coefficient(terms.size())));
    }
    return terms;
  }

  private static double[][] contrasts(List<NamedContrast> terms) {
    double[][] contrasts = new double[terms.size()][];
    for (int k = 0; k < contrasts.length; k++) {
      contrasts[k] = terms.get(k).contrast();
    }
    return contrasts;
  }

  private ContrastCovariance covariance(List<NamedContrast> terms, Vcov vcov) {
    return ContrastCovariance.of(estimated, sandwich, vcov, contrasts(terms));
  }

  private Estimates estimates(List<NamedContrast> terms, Vcov[] vcovs, Hypothesis tested) {
    List<NamedContrast> finite =
        terms.stream().allMatch(NamedContrast::finite)
            ? terms
            : terms.stream().filter(NamedContrast::finite).toList();
    double[][] contrasts = contrasts(finite);
    Estimate[] rows = new Estimate[terms.size() * vcovs.length];
    List<Note> notes = new ArrayList<>();
    for (int v = 0; v < vcovs.length; v++) {
      ContrastCovariance variances = covariance(finite, vcovs[v]);
      double[] dfs = degreesOfFreedom(variances, vcovs[v], contrasts);
      int k = 0;
      for (int t = 0; t < terms.size(); t++) {
        String name = terms.get(t).name();
        rows[t * vcovs.length + v] =
            terms.get(t).finite()
                ? new Estimate(
                    name,
                    vcovs[v],
                    solution.estimate(Arrays.copyOf(contrasts[k], solution.columns())),
                    variances.stdError(k),
                    dfs[k++],
                    level,
                    Estimate.Kind.DIFFERENCE,
                    comparesSubgroups(name) ? Hypothesis.NO_EFFECT : tested)
                : new Estimate(name, vcovs[v], Double.NaN, Double.NaN, Double.NaN, level);
      }
      notes.addAll(lone(finite, variances, vcovs[v]));
    }
    return new Estimates(Arrays.asList(rows), notes);
  }

  private double[] degreesOfFreedom(ContrastCovariance variances, Vcov vcov, double[][] contrasts) {
    if (df.satterthwaite(vcov) && vcov == Vcov.MODEL) {
      if (!fit.model().family().continuous()) {
        throw new InputException(
            "The model-based variance has Satterthwaite degrees of freedom only for a continuous outcome. Use df 'clusters', or vcov CR2.");
      }
      return SatterthwaiteDf.of(estimated.optimum(), fit.model().method(), contrasts);
    }
    double[] dfs = new double[contrasts.length];
    for (int k = 0; k < dfs.length; k++) {
      if (!df.satterthwaite(vcov)) {
        dfs[k] = df.forClusters(solution.clusters());
      } else {
        dfs[k] =
            Double.isNaN(variances.stdError(k)) ? Double.NaN : variances.reference(k, k + 1).df();
      }
    }
    return dfs;
  }

  private List<Note> lone(List<NamedContrast> terms, ContrastCovariance variances, Vcov vcov) {
    return FewClusterWarnings.lone(
        fit, terms.stream().map(NamedContrast::name).toList(), variances::restsOn, vcov);
  }
}
