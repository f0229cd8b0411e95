package org.ctwedge.power;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Components;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Effect;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Variation;

/** A fitted trial as a scenario: its design, sizes, variance components and effect. */
public record NextTrial(Scenario scenario, List<Note> notes) {
  public NextTrial {
    notes = List.copyOf(notes);
  }

  public static NextTrial from(Fit fit) {
    fit.optimum().successful();
    if (fit.model().randomIntervention() == RandomIntervention.CORRELATED) {
      throw new InputException(
          "A scenario has no correlated random intervention effect. Refit with 'independent'.");
    }
    Rows rows = Rows.of(fit.trial());
    double[][] matrix = new double[rows.clusters()][fit.trial().periods()];
    int[][] sizes = new int[rows.clusters()][fit.trial().periods()];
    for (int i = 0; i < matrix.length; i++) {
      Arrays.fill(matrix[i], Double.NaN);
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int j = rows.period()[s] - rows.firstPeriod();
        if (sizes[i][j] > 0) {
          throw new InputException(
              "Cluster '"
                  + fit.trial().clusters().get(i)
                  + "' changes condition within a period, which a design"
                  + " cannot hold. Build the scenario from the fit's ICC and CAC.");
        }
        matrix[i][j] = rows.treated()[s] ? 1 : 0;
        sizes[i][j] = (int) rows.people(rows.spellRow()[s], rows.spellRow()[s + 1]);
      }
    }
    Components at = fit.components();
    if (Double.isNaN(at.icc()) || (Double.isNaN(at.cac()) && at.icc() > 0)) {
      throw new InputException(
          "The fit does not identify its ICC or CAC. Build the scenario from assumed values.");
    }
    Variation variation =
        new Variation(
            fit.model().correlation(),
            at.icc(),
            at.iccTreated(),
            at.icc() == 0 ? 1 : at.cac(),
            Math.sqrt(at.residual()));
    Scenario scenario = Scenario.of(Design.of(matrix), Sizes.ofMatrix(sizes), variation);
    double[] effects =
        Arrays.copyOfRange(fit.coefficients(), 1, 1 + fit.optimum().solution().problem().effects());
    Note uncertain =
        Note.info(
            "The scenario takes the estimates as true, and has no trend. Try the limits of their intervals too.");
    if (effects.length == Scenario.slots(scenario.design(), fit.model().effect()).length) {
      return new NextTrial(scenario.withEffect(fit.model().effect(), effects), List.of(uncertain));
    }
    return new NextTrial(
        scenario.withEffect(Effect.CONSTANT, Arrays.stream(effects).average().orElseThrow()),
        List.of(
            uncertain,
            Note.warn(
                "Some of the effects were not estimated, so the scenario has their average as a constant effect.")));
  }
}
