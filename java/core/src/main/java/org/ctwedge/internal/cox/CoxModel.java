package org.ctwedge.internal.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.internal.working.CompactCluster;
import org.ctwedge.internal.working.RefittedModel;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * A marginal Cox model, fitted under working independence. Its columns are those of the linear
 * model, less the ones that the baseline hazards absorb. It is immutable.
 *
 * <p>CR3 comes from refits, since the one-step formula misses each cluster's pull on the baselines.
 */
public final class CoxModel implements RefittedModel {
  private final Rows rows;
  private final Model model;

  /** With every column of the linear model. */
  private final LeastSquaresProblem design;

  private final CoxData data;
  private final OptimisationResult optimum;
  private final double[][] scores;
  private final CoxHazards hazards;
  private final List<Note> notes;
  private @Nullable List<Refit> refits;

  /**
   * Fits rows that have a follow-up.
   *
   * @throws org.ctwedge.NoFiniteEstimate if no effect is finite
   */
  public static CoxModel fit(Rows rows, Model model) {
    MissingEvents.requireSome(rows);
    Model linear = model.withFamily(Family.GAUSSIAN, Approach.MIXED);
    return new CoxModel(
        rows,
        model,
        LeastSquaresProblem.ofDesign(rows, LeastSquaresProblem.reduce(rows, linear), linear));
  }

  /** The same model for other rows, with columns of their own. */
  public CoxModel refit(Rows others) {
    return fit(others, model);
  }

  /** The same columns without one cluster, less any that the others cannot estimate. */
  public CoxModel without(int cluster) {
    Rows rest = rows.without(cluster);
    MissingEvents.requireSome(rest);
    return new CoxModel(rest, model, design.on(rest));
  }

  private CoxModel(Rows rows, Model model, LeastSquaresProblem design) {
    this.rows = rows;
    this.model = model;
    this.design = design;
    BaselineStrata strata = new BaselineStrata(rows, model);
    int[] stratum = strata.of(rows);
    LeastSquaresProblem whole = design.keeping(unabsorbed(design, stratum), List.of());
    CoxData all = gather(rows, whole, stratum);
    CoxMaximum first = CoxMaximum.of(all, new double[all.columns()]);
    boolean finite = first.flat().isEmpty();
    LeastSquaresProblem problem = finite ? whole : whole.keeping(first.kept(), first.flat());
    notes = new ArrayList<>(design.notes());
    notes.addAll(MissingEvents.explain(whole, problem, first));
    CoxMaximum best =
        finite
            ? first
            : CoxMaximum.of(
                first.data().withColumns(first.kept()), new double[first.kept().length]);
    data = best.data();
    PartialLikelihood likelihood = new PartialLikelihood(data);
    double deviance = likelihood.move(best.beta());
    int p = data.columns();
    double[] factor = likelihood.squares(likelihood.expected(PartialLikelihood.CONSTANT));
    likelihood.centre(factor, PartialLikelihood.CONSTANT);
    boolean regular = Cholesky.factor(factor, p, new double[p]) == 0;
    scores = likelihood.clusterScores(firstRows(), PartialLikelihood.CONSTANT);
    optimum =
        new OptimisationResult(
            new LeastSquaresSolution(
                problem.onLinkScale(), Covariance.INDEPENDENT, factor, best.beta(), 1, deviance),
            CorrelationStructure.of(model, rows).space(problem.extent()),
            new double[0],
            first.converged() && best.converged() && regular,
            1);
    hazards = new CoxHazards(whole, strata, all, first.beta());
  }

  /** The places of the columns that vary within a stratum, and of the effect's in any case. */
  private static int[] unabsorbed(LeastSquaresProblem design, int[] stratum) {
    boolean[] varies = new boolean[design.fixed().length];
    double[][] seen = new double[Arrays.stream(stratum).max().orElse(0) + 1][];
    design.forEachRow(
        (row, x) -> {
          if (seen[stratum[row]] == null) {
            seen[stratum[row]] = x.clone();
          }
          for (int c = 0; c < x.length; c++) {
            varies[c] |= x[c] != seen[stratum[row]][c];
          }
        });
    List<ColumnLayout.Role> effects =
        List.of(ColumnLayout.Role.EFFECT, ColumnLayout.Role.DIFFERENCE);
    return IntStream.range(0, varies.length)
        .filter(c -> varies[c] || effects.contains(design.layout().role(design.fixed()[c])))
        .toArray();
  }

  private static CoxData gather(Rows rows, LeastSquaresProblem problem, int[] stratum) {
    int p = problem.fixed().length;
    double[] x = new double[Math.multiplyExact(rows.size(), p)];
    problem.forEachRow((row, own) -> System.arraycopy(own, 0, x, row * p, p));
    boolean[] event = new boolean[rows.size()];
    double[] weight = new double[event.length];
    double[] offset = new double[event.length];
    double[] given = rows.offset();
    for (int row = 0; row < event.length; row++) {
      event[row] = rows.outcomes()[row] > 0;
      weight[row] = rows.weight(row);
      offset[row] = given == null ? 0 : given[row] - given[0];
    }
    FollowUp followUp = Objects.requireNonNull(rows.followUp());
    return new CoxData(
        RiskSets.of(followUp.entry(), followUp.exit(), event, stratum), x, p, weight, offset);
  }

  private int[] firstRows() {
    return IntStream.rangeClosed(0, rows.clusters()).map(rows::firstRow).toArray();
  }

  /** The columns, their names and terms, and −2 log partial likelihood as the deviance. */
  public OptimisationResult optimum() {
    return optimum;
  }

  public List<Note> notes() {
    return List.copyOf(notes);
  }

  public CoxHazards hazards() {
    return hazards;
  }

  /** A workspace for the check of proportional hazards. */
  public ProportionalHazards proportionality() {
    return new ProportionalHazards(data, optimum.solution(), firstRows(), scores);
  }

  @Override
  public synchronized List<Refit> refits() {
    if (refits == null) {
      double[] beta = optimum.solution().beta();
      List<Refit> found = new ArrayList<>();
      Progress.steps(
          rows.clusters(),
          i -> {
            CoxMaximum rest =
                CoxMaximum.of(data.withoutRows(rows.firstRow(i), rows.firstRow(i + 1)), beta);
            double[] change = new double[beta.length];
            Arrays.setAll(change, c -> rest.converged() ? beta[c] - rest.beta()[c] : Double.NaN);
            found.add(new Refit(change, rest.flat()));
          });
      refits = List.copyOf(found);
    }
    return refits;
  }

  @Override
  public int clusters() {
    return rows.clusters();
  }

  @Override
  public double observations() {
    return design.people();
  }

  @Override
  public int columns() {
    return data.columns();
  }

  @Override
  public double[] factor() {
    return optimum.solution().factor();
  }

  @Override
  public double variance() {
    return 1;
  }

  @Override
  public double scale() {
    return 1;
  }

  @Override
  public double estimate(double[] contrast) {
    return optimum.solution().estimate(contrast);
  }

  @Override
  public double[] coefficient(int index) {
    return optimum.solution().coefficient(index);
  }

  @Override
  public double[] score(int cluster) {
    return scores[cluster].clone();
  }

  @Override
  public ClusterSums sums() {
    throw notLinear();
  }

  @Override
  public int compactSize(int cluster) {
    throw notLinear();
  }

  @Override
  public CompactCluster compact(int cluster) {
    throw notLinear();
  }

  private static InputException notLinear() {
    return new InputException(
        "CR2, KC, FG and Satterthwaite's degrees of freedom need each cluster's own information, which a Cox model lacks because clusters share risk sets. Use the vcov 'CR3' or 'jackknife' with the default degrees of freedom.");
  }
}
