package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.estimation.ModelDf;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.variance.Estimator;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.variance.Variances;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Family;

/** Wald tests and intervals for the fixed effects of a fit. It is immutable. */
public final class Inference {
  private final Fit fit;
  private final Estimated estimated;
  private final WorkingModel solution;
  private final Sandwich sandwich;
  private final Df df;
  private final double level;

  private Inference(Fit fit, Sandwich sandwich, Df df, double level) {
    this.fit = fit;
    estimated = Estimated.of(fit);
    solution = estimated.working();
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
    return new Inference(fit, new Sandwich(Estimated.of(fit).working()), Df.DEFAULT, 0.95);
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
    List<String> names = fit.coefficientNames();
    known.addAll(effectTerms().stream().filter(term -> !names.contains(term.name())).toList());
    double[] sum = new double[solution.columns()];
    // Sorting fixes the order of the additions, whatever kind of map is given.
    for (Map.Entry<String, Double> weight : new TreeMap<>(weights).entrySet()) {
      Term term = Term.find(known, weight.getKey());
      double[] contrast = (term.finite() ? term : estimated.term(term.name())).contrast();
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
    List<Term> departures = estimated.problem().allTerms().departures();
    if (departures.isEmpty()) {
      throw new InputException(
          "The model has only one effect. Fit it with the effect 'exposure' or 'calendar'.");
    }
    return joint(departures, vcov, df);
  }

  /** The joint test that the constant or average effect is the same in every subgroup. */
  public JointTest interaction(Vcov vcov) {
    List<Term> differences = estimated.problem().allTerms().differences();
    if (differences.isEmpty()) {
      throw new InputException("The model has no subgroups. Fit it with the 'by' column.");
    }
    // With two subgroups it is the test of their difference, and should agree with that row.
    return joint(
        differences,
        vcov,
        differences.size() == 1 && df.rule() == Df.Rule.DEFAULT && !df.satterthwaite(vcov)
            ? Df.CLUSTERS
            : df);
  }

  private JointTest joint(List<Term> terms, Vcov vcov, Df rule) {
    for (Term term : terms) {
      if (!term.finite()) {
        throw new NoFiniteEstimate(
            "The joint test rests on "
                + term.name()
                + ", which has no finite estimate. Compare the other terms by a contrast.");
      }
    }
    Variances variances = new Variances(solution, sandwich, vcov, contrasts(terms));
    double[] values =
        terms.stream().mapToDouble(term -> solution.estimate(term.contrast())).toArray();
    return JointTest.of(
        values,
        variances,
        vcov,
        vcov == Vcov.MBN && rule.rule() == Df.Rule.DEFAULT ? Df.CLUSTERS : rule,
        solution.clusters(),
        lone(terms, vcov));
  }

  /**
   * The mean risk, rate or outcome of the trial's own rows with everybody under control and with
   * everybody treated, their difference and their ratio, by the delta method. An effect that varies
   * with time enters as its average. In a mixed model each mean is first averaged over the random
   * effects, whose variances count as known.
   */
  public Estimates margins(Vcov... vcovs) {
    Margins margins = Margins.of(estimated);
    Estimates linear = estimates(margins.gradients(), vcovs);
    return new Estimates(
        linear.rows().stream().map(margins::complete).toList(),
        Stream.concat(margins.notes().stream(), linear.notes().stream()).toList());
  }

  private List<Term> effectTerms() {
    return estimated.terms();
  }

  private List<Term> coefficientTerms() {
    List<Term> terms = new ArrayList<>();
    for (String name : fit.coefficientNames()) {
      terms.add(new Term(name, solution.coefficient(terms.size())));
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
    List<Term> finite =
        terms.stream().allMatch(Term::finite)
            ? terms
            : terms.stream().filter(Term::finite).toList();
    double[][] contrasts = contrasts(finite);
    Estimate[] rows = new Estimate[terms.size() * vcovs.length];
    List<Note> notes = new ArrayList<>();
    for (int v = 0; v < vcovs.length; v++) {
      Variances variances = new Variances(solution, sandwich, vcovs[v], contrasts);
      double[] dfs = degreesOfFreedom(variances, vcovs[v], contrasts);
      int k = 0;
      for (int t = 0; t < terms.size(); t++) {
        String name = terms.get(t).name();
        rows[t * vcovs.length + v] =
            terms.get(t).finite()
                ? new Estimate(
                    name,
                    vcovs[v],
                    solution.estimate(contrasts[k]),
                    variances.stdError(k),
                    dfs[k++],
                    level)
                : new Estimate(name, vcovs[v], Double.NaN, Double.NaN, Double.NaN, level);
      }
      notes.addAll(lone(finite, vcovs[v]));
    }
    return new Estimates(Arrays.asList(rows), notes);
  }

  private double[] degreesOfFreedom(Variances variances, Vcov vcov, double[][] contrasts) {
    if (df.satterthwaite(vcov) && vcov == Vcov.MODEL) {
      if (fit.model().family() != Family.GAUSSIAN) {
        throw new InputException(
            "The model-based variance has Satterthwaite degrees of freedom only for a continuous outcome. Use df 'clusters', or vcov CR2.");
      }
      return ModelDf.of(estimated.optimum(), fit.model().method(), contrasts);
    }
    double[] dfs = new double[contrasts.length];
    for (int k = 0; k < dfs.length; k++) {
      if (!df.satterthwaite(vcov)) {
        dfs[k] = df.forClusters(solution.clusters());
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
                  + fit.trial().clusters().get(estimated.clusters()[entry.getKey()])
                  + "' there is no estimate of "
                  + String.join(", ", entry.getValue())
                  + ", so "
                  + vcov
                  + (Estimator.of(vcov).leavesOut() ? " is NA there." : " is too small there.")
                  + " Use the model-based variance for these, or a contrast of the other terms."));
    }
    return notes;
  }
}
