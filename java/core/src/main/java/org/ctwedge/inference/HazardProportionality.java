package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.cox.ProportionalHazards;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;

/**
 * A cluster-robust check of proportional hazards, in the marginal Cox model with a fit's columns.
 * For the effect and for each covariate, it is the score test of a log hazard ratio that changes in
 * line with the share of the events that have happened. The score's variance is taken from its
 * spread between clusters.
 */
public record HazardProportionality(List<Row> rows, List<Note> notes) {
  /**
   * One term's test.
   *
   * @param change about how much the log hazard ratio rises from the first event to the last
   */
  public record Row(String term, double change, double stdError, double df) {
    public double pValue() {
      return Distributions.twoSided(change / stdError, df);
    }
  }

  public HazardProportionality {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }

  public static HazardProportionality of(Fit fit) {
    SurvivalCurves.requireFollowUp(fit.trial());
    FittedModel cox = CoxRefit.of(fit);
    cox.optimum().successful();
    ProportionalHazards scores = Objects.requireNonNull(cox.cox()).proportionality();
    DoubleUnaryOperator rank = shareOfEvents(cox.rows());
    List<Row> rows = new ArrayList<>();
    for (NamedContrast term : terms(cox)) {
      ProportionalHazards.Score score = scores.score(term.contrast(), rank);
      double[] parts = score.byCluster();
      int clusters = parts.length;
      double sum = Arrays.stream(parts).sum();
      double squares = Arrays.stream(parts).map(part -> Math.pow(part - sum / clusters, 2)).sum();
      double error = Math.sqrt(squares * clusters / (clusters - 1));
      // With a single event time, nothing can change over follow-up.
      double information =
          score.information() > 1e-9 / cox.working().unscaledVariance(term.contrast())
              ? score.information()
              : Double.NaN;
      rows.add(
          new Row(
              term.name(),
              sum / information,
              error / information,
              Df.CLUSTERS.forClusters(clusters)));
    }
    return new HazardProportionality(rows, notes(cox, rows));
  }

  private static List<NamedContrast> terms(FittedModel cox) {
    LeastSquaresProblem problem = cox.problem();
    List<NamedContrast> terms =
        new ArrayList<>(
            problem.allTerms().overall().stream().filter(NamedContrast::finite).toList());
    for (int k = 0; k < problem.fixed().length; k++) {
      if (problem.layout().role(problem.fixed()[k]) == ColumnLayout.Role.COVARIATE) {
        terms.add(
            new NamedContrast(problem.layout().name(problem.fixed()[k]), problem.coefficient(k)));
      }
    }
    return terms;
  }

  /** The mid-rank of a time among the events, from 0 to 1. */
  private static DoubleUnaryOperator shareOfEvents(Rows rows) {
    double[] exit = Objects.requireNonNull(rows.followUp()).exit();
    double[] events =
        IntStream.range(0, rows.size())
            .filter(row -> rows.outcomes()[row] > 0)
            .mapToDouble(row -> exit[row])
            .sorted()
            .toArray();
    return time -> (upTo(events, Math.nextDown(time)) + upTo(events, time)) / (2.0 * events.length);
  }

  /** How many of some sorted values are at most this one. */
  private static int upTo(double[] sorted, double value) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static List<Note> notes(FittedModel cox, List<Row> rows) {
    List<String> effects =
        cox.problem().allTerms().overall().stream().map(NamedContrast::name).toList();
    List<String> changing =
        rows.stream()
            .filter(row -> effects.contains(row.term) && row.pValue() < 0.05)
            .map(Row::term)
            .toList();
    if (changing.isEmpty()) {
      return List.of();
    }
    return List.of(
        Note.info(
                "hazards_not_proportional",
                Note.Subject.MODEL,
                "The hazard ratio of the intervention"
                    + (effects.size() > 1 ? " (" + Prose.list(changing) + ")" : "")
                    + " seems to change over follow-up, so it is an average over time. Standardised risks also assume proportional hazards. An analysis of the binary outcome by a set time does not.")
            .forReader());
  }

  public Table table() {
    return Table.from(rows)
        .text("term", Row::term)
        .number("change", Row::change)
        .number("std.error", Row::stdError)
        .number("df", Row::df)
        .number("statistic", row -> row.change / row.stdError)
        .number("p.value", Row::pValue)
        .build();
  }
}
