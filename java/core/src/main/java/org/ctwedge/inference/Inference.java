package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.variance.ModelDf;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.variance.Variances;

/** Wald tests and intervals for the fixed effects of a fit. It is immutable. */
public final class Inference {
  private final Fit fit;
  private final Solution solution;
  private final Sandwich sandwich;
  private final Df df;
  private final double level;

  private Inference(Fit fit, Sandwich sandwich, Df df, double level) {
    this.fit = fit;
    this.solution = fit.optimum().solution();
    this.sandwich = sandwich;
    this.df = df;
    this.level = level;
  }

  /**
   * At the 95% level, with the default degrees of freedom.
   *
   * @throws InputException if the fit failed
   */
  public static Inference of(Fit fit) {
    return new Inference(
        fit, new Sandwich(fit.optimum().successful().solution()), Df.DEFAULT, 0.95);
  }

  public Inference withDf(Df value) {
    return new Inference(fit, sandwich, value, level);
  }

  public Inference withLevel(double value) {
    return new Inference(fit, sandwich, df, Distributions.probability("level", value));
  }

  /** The effects of the intervention, under each estimator given, or under CR3 if none is. */
  public Estimates effects(Vcov... vcovs) {
    return estimates(effectTerms(), vcovs);
  }

  /** Every fixed effect, in the order of {@link Fit#coefficientNames}. */
  public Estimates coefficients(Vcov... vcovs) {
    return estimates(coefficientTerms(), vcovs);
  }

  /** A weighted sum of named coefficients, such as exposure3 and exposure4 with ½ each. */
  public Estimates contrast(String name, Map<String, Double> weights, Vcov... vcovs) {
    List<Term> known = coefficientTerms();
    known.addAll(effectTerms().subList(solution.problem().effects(), effectTerms().size()));
    double[] sum = new double[solution.beta().length];
    // Sorting fixes the order of the additions, whatever kind of map is given.
    for (Map.Entry<String, Double> weight : new TreeMap<>(weights).entrySet()) {
      double[] contrast = Term.find(known, weight.getKey()).contrast();
      Arrays.setAll(sum, k -> sum[k] + weight.getValue() * contrast[k]);
    }
    if (!(solution.unscaledVariance(sum) > 0) || !Arrays.stream(sum).allMatch(Double::isFinite)) {
      throw new InputException(
          "The contrast '" + name + "' is empty. Give finite weights, not all 0.");
    }
    return estimates(List.of(new Term(name, sum)), vcovs);
  }

  /** The covariance matrix of the coefficients. It is NaN where the estimator has no value. */
  public double[][] covariance(Vcov vcov) {
    return new Variances(solution, sandwich, vcov, contrasts(coefficientTerms())).matrix();
  }

  /** The joint test that an exposure-time or calendar-time effect is in fact constant. */
  public JointTest constantEffect(Vcov vcov) {
    List<Term> effects = effectTerms();
    int count = solution.problem().effects();
    if (count < 2) {
      throw new InputException(
          "The model has only one effect. Fit it with the effect 'exposure' or 'calendar'.");
    }
    List<Term> differences = new ArrayList<>();
    for (int k = 1; k < count; k++) {
      double[] contrast = effects.get(k).contrast().clone();
      contrast[1] = -1;
      differences.add(new Term(effects.get(k).name(), contrast));
    }
    Variances variances = new Variances(solution, sandwich, vcov, contrasts(differences));
    double[] values =
        differences.stream().mapToDouble(term -> solution.estimate(term.contrast())).toArray();
    return JointTest.of(
        values, variances, vcov, df, fit.trial().clusters().size(), lone(differences, vcov));
  }

  private List<Term> effectTerms() {
    return Term.effects(solution.problem(), fit.model().effect());
  }

  private List<Term> coefficientTerms() {
    List<Term> terms = new ArrayList<>();
    for (String name : fit.coefficientNames()) {
      terms.add(new Term(name, solution.problem().coefficient(terms.size())));
    }
    return terms;
  }

  private static double[][] contrasts(List<Term> terms) {
    double[][] contrasts = new double[terms.size()][];
    for (int k = 0; k < contrasts.length; k++) {
      contrasts[k] = terms.get(k).contrast();
    }
    return contrasts;
  }

  private Estimates estimates(List<Term> terms, Vcov[] wanted) {
    Vcov[] vcovs = wanted.length == 0 ? new Vcov[] {Vcov.CR3} : wanted;
    double[][] contrasts = contrasts(terms);
    Estimate[] rows = new Estimate[terms.size() * vcovs.length];
    List<Note> notes = new ArrayList<>();
    for (int v = 0; v < vcovs.length; v++) {
      Variances variances = new Variances(solution, sandwich, vcovs[v], contrasts);
      double[] dfs = degreesOfFreedom(variances, vcovs[v], contrasts);
      for (int k = 0; k < contrasts.length; k++) {
        rows[k * vcovs.length + v] =
            new Estimate(
                terms.get(k).name(),
                vcovs[v],
                solution.estimate(contrasts[k]),
                variances.stdError(k),
                dfs[k],
                level);
      }
      notes.addAll(lone(terms, vcovs[v]));
    }
    return new Estimates(Arrays.asList(rows), notes);
  }

  private double[] degreesOfFreedom(Variances variances, Vcov vcov, double[][] contrasts) {
    if (df.satterthwaite(vcov) && vcov == Vcov.MODEL) {
      return ModelDf.of(fit.optimum(), fit.model().method(), contrasts);
    }
    double[] dfs = new double[contrasts.length];
    for (int k = 0; k < dfs.length; k++) {
      if (!df.satterthwaite(vcov)) {
        dfs[k] = df.forClusters(fit.trial().clusters().size());
      } else {
        dfs[k] =
            Double.isNaN(variances.stdError(k)) ? Double.NaN : variances.degreesOfFreedom(k, k + 1);
      }
    }
    return dfs;
  }

  /** Warns of terms that rest on one cluster, whose variation a sandwich cannot see. */
  private List<Note> lone(List<Term> terms, Vcov vcov) {
    Map<Integer, List<String>> byCluster = new LinkedHashMap<>();
    for (Term term : vcov == Vcov.MODEL ? List.<Term>of() : terms) {
      for (int cluster : sandwich.restsOn(term.contrast())) {
        byCluster.computeIfAbsent(cluster, key -> new ArrayList<>()).add(term.name());
      }
    }
    List<Note> notes = new ArrayList<>();
    for (Map.Entry<Integer, List<String>> entry : byCluster.entrySet()) {
      notes.add(
          Note.warn(
              "Without cluster '"
                  + fit.trial().clusters().get(entry.getKey())
                  + "' there is no estimate of "
                  + String.join(", ", entry.getValue())
                  + ", so "
                  + vcov
                  + (vcov == Vcov.CR3 || vcov == Vcov.KC ? " is NA there." : " is too small there.")
                  + " Use the model-based variance for these, or a contrast of the other terms."));
    }
    return notes;
  }
}
