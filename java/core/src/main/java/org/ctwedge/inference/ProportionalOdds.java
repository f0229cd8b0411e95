package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.OutcomeCoding;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * A cluster-robust check that an ordinal outcome's odds ratio is the same at every cut point. Each
 * cut point gets a logistic regression with the fit's columns, under working independence. The CR3
 * covariance of their effects then gives Hotelling's test that they are equal.
 *
 * @param cuts the marginal log odds ratio of lying above each cut point, which names the term
 */
public record ProportionalOdds(Estimates cuts, JointTest test) {
  private static final double SINGULAR = 1e-10;

  /** An effect, and each of the trial's clusters' pull on it. */
  private record Cut(double estimate, double[] byCluster) {}

  /** For one term or, if it is null, for {@link Fit#mainTerm}. */
  public static ProportionalOdds of(Fit fit, @Nullable String name, double level) {
    if (!fit.model().family().ordered()) {
      throw new InputException(
          "Proportional odds are an assumption of the family 'ordinal', which this fit does not have.");
    }
    Distributions.probability("level", level);
    FittedModel ordinal = FittedModel.of(fit);
    String term = ordinal.term(name).name();
    OutcomeCoding.Meaning outcome = SortedTrial.of(fit.trial()).origin().outcome();
    double[] categories = ordinal.family().categories();
    int clusters = ordinal.rows().clusters();
    List<Estimate> rows = new ArrayList<>();
    List<Cut> found = new ArrayList<>();
    List<String> lost = new ArrayList<>();
    for (int k = 0; k + 1 < categories.length; k++) {
      String label =
          outcome.categoryName(categories[k]) + "|" + outcome.categoryName(categories[k + 1]);
      Cut cut = cut(ordinal, categories[k], term);
      if (cut == null) {
        lost.add(label);
        rows.add(new Estimate(label, Vcov.CR3, Double.NaN, Double.NaN, Double.NaN, level));
      } else {
        found.add(cut);
        double error = Math.sqrt(Vectors.dot(cut.byCluster, cut.byCluster));
        rows.add(
            new Estimate(
                label, Vcov.CR3, cut.estimate, error, Df.CLUSTERS.forClusters(clusters), level));
      }
    }
    JointTest test = test(found, clusters);
    return new ProportionalOdds(new Estimates(rows, notes(test, lost)), test);
  }

  /** Null if the effect is not finite, or rests on one cluster. */
  private static @Nullable Cut cut(FittedModel ordinal, double category, String name) {
    Model model = ordinal.model();
    Model logistic =
        Model.of(Correlation.INDEPENDENCE)
            .withFamily(Family.BINOMIAL, Approach.MIXED)
            .withEffect(model.effectName())
            .with(model.trend())
            .withSharedTrend(model.sharedTrend());
    Rows rows = ordinal.rows();
    double[] above = Arrays.stream(rows.outcomes()).map(y -> y > category ? 1 : 0).toArray();
    try {
      FittedModel binary = FittedModel.of(rows.withOutcome(above).withPerson(null), logistic);
      NamedContrast term = binary.term(name);
      Sandwich sandwich = new Sandwich(binary.working());
      if (!sandwich.restsOn(term.contrast()).isEmpty()) {
        return null;
      }
      double[] own = sandwich.leaveOneOut(term.contrast());
      int[] place = binary.clusters();
      double[] byCluster = new double[rows.clusters()];
      for (int i = 0; i < own.length; i++) {
        byCluster[place[i]] = binary.working().scale() * own[i];
      }
      return new Cut(binary.working().estimate(term.contrast()), byCluster);
    } catch (InputException notEstimable) {
      return null;
    }
  }

  private static JointTest test(List<Cut> cuts, int clusters) {
    int q = Math.max(0, cuts.size() - 1);
    double[] gaps = new double[q];
    double[][] pulls = new double[q][clusters];
    for (int k = 0; k < q; k++) {
      Cut low = cuts.get(k);
      Cut high = cuts.get(k + 1);
      gaps[k] = high.estimate - low.estimate;
      Arrays.setAll(pulls[k], i -> high.byCluster[i] - low.byCluster[i]);
    }
    double[] covariance = new double[q * q];
    Arrays.setAll(covariance, k -> Vectors.dot(pulls[k / q], pulls[k % q]));
    int df = clusters - 1 - q;
    if (q == 0
        || df < 1
        || Cholesky.factor(covariance, q, Cholesky.floors(covariance, q, SINGULAR)) > 0) {
      return new JointTest(Vcov.CR3, Double.NaN, q, Double.NaN, List.of());
    }
    double[] solved = gaps.clone();
    Cholesky.solve(covariance, q, solved);
    return new JointTest(
        Vcov.CR3, Vectors.dot(gaps, solved) * df / (q * (clusters - 2.0)), q, df, List.of());
  }

  private static List<Note> notes(JointTest test, List<String> lost) {
    double p = test.pValue();
    String text =
        Double.isNaN(p)
            ? "There are too few clusters or cut points to test proportional odds. Compare the odds ratios by eye."
            : "The test that the odds ratio is the same at every cut point gives p "
                + (p < 0.001 ? "< 0.001" : "= " + Prose.significant(p, 2))
                + (p < 0.05
                    ? ". The common odds ratio is then an average, and the model's probabilities of single categories may be wrong."
                    : ". It has little power with few clusters, so compare the odds ratios too.");
    if (!lost.isEmpty()) {
      text +=
          " Too few outcomes lie on one side of "
              + Prose.list(lost)
              + " to estimate an odds ratio there.";
    }
    return List.of(Note.info("proportional_odds", Note.Subject.MODEL, text).forReader());
  }

  /** An effect table of odds ratios, with the column cut in place of term. */
  public Table table() {
    Table ratios = cuts.exponentiated();
    return Table.from(cuts.rows())
        .text("cut", Estimate::term)
        .columns(ratios.select(ratios.names().stream().skip(1).toArray(String[]::new)))
        .text("measure", row -> "marginal odds ratio")
        .build();
  }
}
