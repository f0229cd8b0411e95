package org.ctwedge.power;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Components;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.glm.Moments;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Prose;

/**
 * A fitted trial as a scenario: its design, sizes, outcome, variance components, effect and
 * subgroups. Whatever a scenario cannot hold is taken as nearly as it can be, with a warning.
 */
public record NextTrial(Scenario scenario, List<Note> notes) {
  private static final double OVERDISPERSED = 1.2;

  public NextTrial {
    notes = List.copyOf(notes);
  }

  public static NextTrial from(Fit fit) {
    Estimated found = Estimated.of(fit);
    found.working();
    List<Note> notes = new ArrayList<>();
    notes.add(
        Note.info(
            "The scenario takes the estimates as true, and has no trend. Try the limits of their intervals too."));
    if (!fit.covariates().isEmpty()) {
      notes.add(
          Note.info(
              "The scenario has no covariates. Its correlations are those left after adjusting, so"
                  + " it plans for an analysis that adjusts as well."));
    }
    if (fit.model().correlation().continuous()) {
      notes.add(
          Note.info("The scenario recruits uniformly. Give the fit as 'times' to use its own."));
    }
    ObservedDesign past = new ObservedDesign(fit.trial(), notes);
    Scenario plain =
        Scenario.of(past.design, past.sizes, Variation.of(fit.model().correlation(), 0, 1));
    Scenario effects = withEffects(plain, fit, past, notes);
    Variation variation = variation(fit, past, notes);
    Endpoint endpoint = endpoint(fit, effects, past, notes);
    return new NextTrial(
        new Scenario(
            past.design,
            past.sizes,
            variation,
            effects.effect(),
            effects.effects(),
            effects.trend(),
            null,
            effects.arrivals(),
            endpoint,
            List.of(),
            effects.subgroups()),
        notes);
  }

  private static Variation variation(Fit fit, ObservedDesign past, List<Note> notes) {
    Model model = fit.model();
    Components at = fit.components();
    Covariance link = Estimated.of(fit).covariance();
    if (Double.isNaN(at.icc())) {
      throw new InputException(
          "The fit does not identify its ICC. Build the scenario from assumed values.");
    }
    boolean lasts = link.shared(false) == 0 || !model.correlation().hasProcess();
    if (!lasts && Double.isNaN(at.cac())) {
      notes.add(
          Note.warn("The fit does not identify its CAC, so the scenario has 1. Give a 'cac'."));
      lasts = true;
    }
    if (model.randomIntervention() == RandomIntervention.CORRELATED) {
      notes.add(
          Note.warn(
              "A scenario's random intervention effect is independent of the cluster's level. It"
                  + " keeps the fit's ICC under intervention, or that under control if it is larger."));
    }
    double cac = lasts ? 1 : link.cac(false);
    double churn = fit.trial().cohort() ? past.churn() : 0;
    double none = Double.NaN;
    if (model.conditional()) {
      return new Variation(
          model.correlation(),
          none,
          none,
          cac,
          1,
          Math.sqrt(link.shared(false)),
          Math.sqrt(Math.max(0, link.shared(true) - link.shared(false))),
          fit.trial().cohort() ? Math.sqrt(link.person()) : none,
          none,
          churn);
    }
    double sd = model.family() == Family.GAUSSIAN ? Math.sqrt(at.residual() + at.person()) : 1;
    double treated = Math.max(at.icc(), at.iccTreated());
    return new Variation(
        model.correlation(), at.icc(), treated, cac, sd, none, none, none, at.iac(), churn);
  }

  /** The first subgroup's effects, and what each other adds to them on average. */
  private static Scenario withEffects(
      Scenario plain, Fit fit, ObservedDesign past, List<Note> notes) {
    Estimated found = Estimated.of(fit);
    List<String> levels = fit.trial().subgroups();
    List<List<Double>> byLevel = new ArrayList<>();
    for (int g = 0; g < Math.max(1, levels.size()); g++) {
      String suffix = levels.isEmpty() ? "" : ":" + levels.get(g);
      byLevel.add(
          found.terms().stream()
              .filter(Term::finite)
              .filter(
                  term ->
                      term.name()
                          .replaceFirst("^(effect|exposure|calendar)[0-9]*", "")
                          .equals(suffix))
              .map(term -> found.working().estimate(term.contrast()))
              .toList());
      if (byLevel.get(g).isEmpty()) {
        throw new InputException(
            "The fit has no finite estimate of 'effect"
                + suffix
                + "'. Refit without 'by', and give the subgroups in the scenario.");
      }
    }
    List<Double> first = byLevel.get(0);
    Effect kind = fit.model().effect();
    boolean whole = first.size() == Scenario.slots(plain.design(), kind).length;
    if (!whole) {
      notes.add(
          Note.warn(
              "Some of the effects were not estimated, so the scenario has their average as a constant effect."));
    }
    Scenario scenario =
        whole
            ? plain.withEffect(kind, first.stream().mapToDouble(Double::doubleValue).toArray())
            : plain.withEffect(Effect.CONSTANT, mean(first));
    if (levels.isEmpty()) {
      return scenario;
    }
    List<Double> added = byLevel.stream().map(own -> mean(own) - mean(first)).toList();
    return scenario.withSubgroups(new Subgroups(levels, past.shares(), added, past.byCluster()));
  }

  private static double mean(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
  }

  /**
   * The baseline is that at which the trial, with these effects, expects the events that it had.
   */
  private static Endpoint endpoint(
      Fit fit, Scenario effects, ObservedDesign past, List<Note> notes) {
    Model model = fit.model();
    if (model.family() == Family.GAUSSIAN) {
      return Endpoint.CONTINUOUS;
    }
    Rows rows = Rows.of(fit.trial());
    if (model.family() == Family.POISSON && fit.dispersion() > OVERDISPERSED) {
      notes.add(
          Note.warn(
              "The counts vary "
                  + Prose.significant(Math.rint(10 * fit.dispersion()) / 10, 4)
                  + " times as much as a scenario's Poisson counts, so its power is too high."));
    }
    Covariance random =
        model.conditional() ? Estimated.of(fit).covariance() : Covariance.INDEPENDENT;
    Link link = model.link();
    double[][] effect = effects.effectByCell();
    int[][] size = past.sizes.toArray();
    Subgroups groups = effects.subgroups();
    List<Double> shares = groups == null ? List.of(1.0) : groups.shares();
    DoubleFunction<Double> expected =
        level -> {
          double sum = 0;
          for (int i = 0; i < size.length; i++) {
            for (int j = 0; j < size[i].length; j++) {
              boolean treated = past.design.treated(i, j + 1);
              for (int g = 0; size[i][j] > 0 && g < shares.size(); g++) {
                double own =
                    effect[i][j] + (treated && groups != null ? groups.effects().get(g) : 0);
                sum +=
                    size[i][j]
                        * shares.get(g)
                        * Moments.mean(link, level + own, random.total(treated));
              }
            }
          }
          return sum;
        };
    double[] y = rows.outcomes();
    double events = 0;
    for (int row = 0; row < y.length; row++) {
      events += rows.weight(row) * y[row];
    }
    double seen = events;
    double level =
        new BrentSolver(1e-12).solve(500, at -> expected.apply(at) / seen - 1, -60, 60, 0);
    double[] offset = rows.offset();
    if (offset == null || model.family() != Family.POISSON) {
      return new Endpoint(model.family(), link, link.mean(level), 1);
    }
    double exposure = Arrays.stream(offset).map(Math::exp).average().orElseThrow();
    notes.add(
        Note.info(
            "In the scenario every row has the mean exposure, "
                + Prose.significant(exposure, 4)
                + "."));
    return Endpoint.count(link.mean(level) / exposure, exposure);
  }
}
