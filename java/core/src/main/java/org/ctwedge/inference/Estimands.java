package org.ctwedge.inference;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.model.Family;
import org.ctwedge.table.RowKind;
import org.ctwedge.table.RowMeaning;
import org.ctwedge.table.Table;

/**
 * The effect on the average participant, cluster, period and cluster-period, by model-robust
 * standardisation of any fit. Standard errors are the jackknife's, on I − 1 degrees of freedom.
 */
public final class Estimands {
  /** What gets equal weight. */
  public enum Target {
    PARTICIPANT("Every participant counts equally, so a large cluster counts for more."),
    CLUSTER("Every cluster counts equally, whatever its size."),
    PERIOD("Every period counts equally, and within it every participant."),
    CLUSTER_PERIOD("Every period counts equally, and within it every cluster.");

    private final String meaning;

    Target(String meaning) {
      this.meaning = meaning;
    }

    /** In a sentence. */
    public String meaning() {
      return meaning;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private static final List<Target> TARGETS = List.of(Target.values());
  private static final List<MeanContrast> ROWS = List.of(MeanContrast.values());

  /** A contrast of two estimands with this share of one's variance is zero by design. */
  private static final double IDENTICAL = 1e-12;

  private final Fit fit;
  private final double[] values;
  private final Jackknife refits;
  private final Map<Target, Estimates> estimates = new LinkedHashMap<>();
  private final JointTest agreement;
  private final List<Note> notes;

  private Estimands(Fit fit, double level) {
    this.fit = fit;
    FittedModel estimated = FittedModel.of(fit);
    estimated.optimum().successful();
    ModelRobustMeans means = new ModelRobustMeans(estimated);
    if (means.periods().isEmpty()) {
      throw new InputException(
          "No period has both conditions, so there is no model-robust estimate. Only the model's own effect, which rests on its trend, can be reported.");
    }
    values = statistics(means);
    refits =
        Jackknife.of(estimated, values.length, refit -> statistics(new ModelRobustMeans(refit)));
    for (Target target : TARGETS) {
      estimates.put(
          target,
          new Estimates(
              ROWS.stream().map(row -> estimate(target, row, level)).toList(), List.of()));
    }
    agreement = testAgreement();
    notes =
        EstimandNotes.of(
            fit,
            means.periods(),
            estimates,
            agreement,
            refits.restsOn(place(Target.PARTICIPANT, MeanContrast.DIFFERENCE)));
  }

  /**
   * Refits the model without each cluster.
   *
   * @throws InputException if no period has both conditions, or the rows do not give their sizes
   */
  public static Estimands of(Fit fit, double level) {
    Family family = fit.model().family();
    if (!family.continuous() && !family.binary() && !family.counts()) {
      throw new InputException(
          "The estimands are means, which the family '"
              + family
              + "' does not have. Fit a binary outcome, such as being above a cut point or having the event by a set time.");
    }
    RowMeaning rows = fit.trial().rowMeaning();
    if (rows.kind() == RowKind.TOTAL && rows.exposure().isEmpty()) {
      throw new InputException(
          "The rows are totals, and do not say how many participants each stands for. Give that number, or the time at risk, as the 'exposure'.");
    }
    return new Estimands(fit, Distributions.probability("level", level));
  }

  private static int place(Target target, MeanContrast row) {
    return TARGETS.indexOf(target) * ROWS.size() + ROWS.indexOf(row);
  }

  /** Ratios are jackknifed as logarithms. */
  private double[] statistics(ModelRobustMeans means) {
    double[] all = new double[TARGETS.size() * ROWS.size()];
    for (Target target : TARGETS) {
      double[] own = means.means(target);
      for (MeanContrast row : ROWS) {
        double value = row.of(fit, own[0], own[1]).estimate();
        all[place(target, row)] = row == MeanContrast.RATIO ? Math.log(value) : value;
      }
    }
    return all;
  }

  private Estimate estimate(Target target, MeanContrast row, double level) {
    int k = place(target, row);
    double value = row == MeanContrast.RATIO ? Math.exp(values[k]) : values[k];
    double error = Math.sqrt(refits.covariance(k, k)) * (row == MeanContrast.RATIO ? value : 1);
    boolean mean = row == MeanContrast.CONTROL || row == MeanContrast.TREATED;
    // The residuals can carry a mean out of its range, where its usual scale has no value.
    Estimate.Kind kind =
        mean && !fit.model().family().admitsMean(value)
            ? Estimate.Kind.MEAN
            : row.kind(Estimate.Kind.ofMean(fit.model().family()));
    return new Estimate(row.toString(), Vcov.JACKKNIFE, value, error, clusters() - 1, level, kind);
  }

  private int clusters() {
    return fit.trial().clusters().size();
  }

  /** A plain F test of the other differences against the participants'. It is conservative. */
  private JointTest testAgreement() {
    int base = place(Target.PARTICIPANT, MeanContrast.DIFFERENCE);
    int[] others =
        TARGETS.stream().skip(1).mapToInt(one -> place(one, MeanContrast.DIFFERENCE)).toArray();
    int size = others.length;
    double[] gaps = Arrays.stream(others).mapToDouble(k -> values[k] - values[base]).toArray();
    double[] covariance = new double[size * size];
    Arrays.setAll(
        covariance,
        k ->
            refits.covariance(others[k / size], others[k % size])
                - refits.covariance(others[k / size], base)
                - refits.covariance(base, others[k % size])
                + refits.covariance(base, base));
    if (Double.isNaN(covariance[0])) {
      return new JointTest(Vcov.JACKKNIFE, Double.NaN, size, Double.NaN, List.of());
    }
    double[] floors = new double[size];
    Arrays.fill(floors, IDENTICAL * refits.covariance(base, base));
    int rank = size - Cholesky.factor(covariance, size, floors);
    int df = clusters() - 1;
    if (rank == 0 || df <= rank) {
      return new JointTest(Vcov.JACKKNIFE, Double.NaN, rank, Double.NaN, List.of());
    }
    double[] solved = gaps.clone();
    Cholesky.solve(covariance, size, solved);
    double f = Vectors.dot(gaps, solved) / rank;
    return new JointTest(Vcov.JACKKNIFE, f, rank, df, List.of());
  }

  /** The terms control, treated, difference and ratio. */
  public Estimates get(Target target) {
    return Objects.requireNonNull(estimates.get(target));
  }

  /**
   * The test that the four differences are equal. It has fewer degrees of freedom where the design
   * makes some equal, as in a closed cohort, and none if all sizes are the same.
   */
  public JointTest agreement() {
    return agreement;
  }

  public List<Note> notes() {
    return notes;
  }

  /** The column estimand, then an effect table, then what each row holds. */
  public Table table() {
    Map<String, Table> tables = new LinkedHashMap<>();
    estimates.forEach(
        (target, own) ->
            tables.put(
                target.toString(),
                Table.from(own.rows())
                    .columns(own.table())
                    .text("measure", row -> MeanContrast.named(row.term()).measure(fit))
                    .build()));
    return Table.stack("estimand", tables);
  }
}
