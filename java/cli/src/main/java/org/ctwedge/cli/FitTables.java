package org.ctwedge.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.frontend.Work;
import org.ctwedge.inference.Correlations;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Influence;
import org.ctwedge.inference.JointTest;
import org.ctwedge.inference.LikelihoodRatio;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Effect;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.table.Table;

/**
 * The tables that "fit --show" offers.
 *
 * @param brief whether the fit's own table should be short enough for a terminal
 */
record FitTables(
    Df df,
    double level,
    Vcov[] vcovs,
    Map<String, Double> contrast,
    Reassignment plan,
    boolean brief) {
  enum Kind {
    EFFECTS,
    FIT,
    ICC,
    COMPONENTS,
    COEFFICIENTS,
    CONSTANCY,
    LRT,
    RANDOMISATION,
    INFLUENCE;

    static Kind parse(String text) {
      return Inputs.choice("table", text, values());
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Table of(Fit fit, Kind kind, List<Note> notes) {
    return switch (kind) {
      case EFFECTS ->
          noted(
              contrast.isEmpty()
                  ? inference(fit).effects(vcovs)
                  : inference(fit).contrast("contrast", contrast, vcovs),
              notes);
      case COEFFICIENTS -> noted(inference(fit).coefficients(vcovs), notes);
      case FIT ->
          brief
              ? fit.summary()
                  .select(
                      "status",
                      "nobs",
                      "clusters",
                      "periods",
                      "icc",
                      "cac",
                      "sigma",
                      "deviance",
                      "AIC")
              : fit.summary();
      case COMPONENTS -> fit.components().table(fit.model());
      case CONSTANCY -> constancy(fit, notes);
      case ICC -> {
        Correlations correlations = Correlations.of(fit, level);
        notes.addAll(correlations.notes());
        yield correlations.table();
      }
      case LRT -> {
        Arguments.require(
            fit.model().effect() != Effect.CONSTANT,
            "--show lrt tests against a constant effect. Give --effect exposure or calendar.");
        LikelihoodRatio test =
            LikelihoodRatio.of(Fit.of(fit.trial(), fit.model().with(Effect.CONSTANT)), fit);
        notes.addAll(test.notes());
        yield test.table();
      }
      case RANDOMISATION -> {
        Arguments.require(
            vcovs.length == 1,
            "--show randomisation scales its statistic by one --vcov. Give one.");
        RandomisationTest.Result result =
            new RandomisationTest(fit, null, vcovs[0], plan, Work.cores()).test(level);
        notes.addAll(result.notes());
        yield result.table();
      }
      case INFLUENCE -> {
        Influence influence = Influence.of(fit, null);
        notes.addAll(influence.notes());
        yield influence.table();
      }
    };
  }

  private Inference inference(Fit fit) {
    return Inference.of(fit).withDf(df).withLevel(level);
  }

  private static Table noted(Estimates estimates, List<Note> notes) {
    notes.addAll(estimates.notes());
    return estimates.table();
  }

  private Table constancy(Fit fit, List<Note> notes) {
    Map<String, Table> tests = new LinkedHashMap<>();
    for (Vcov vcov : vcovs) {
      JointTest test = inference(fit).constantEffect(vcov);
      notes.addAll(test.notes());
      tests.put(vcov.toString(), test.table());
    }
    return Table.stack("vcov", tests);
  }
}
