package org.ctwedge.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Inference;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.junit.jupiter.api.function.Executable;

/** Assertions that many tests share. */
public final class Checks {
  private Checks() {}

  /** Every structure with every random intervention effect that it allows. */
  public static Stream<Model> covarianceModels() {
    return Stream.of(Correlation.values())
        .flatMap(
            c ->
                Stream.of(RandomIntervention.values())
                    .filter(
                        r ->
                            r == RandomIntervention.NONE
                                || (r == RandomIntervention.CORRELATED
                                    ? c.hasIntercept()
                                    : c.clustered()))
                    .map(r -> Model.of(c).with(r)));
  }

  /** Those of them that have correlations to estimate. */
  public static Stream<Model> clusteredModels() {
    return covarianceModels().filter(model -> model.correlation().clustered());
  }

  public static void close(double expected, double actual, double relative) {
    assertTrue(Double.isFinite(expected), "The reference value is " + expected);
    assertEquals(expected, actual, relative * Math.abs(expected));
  }

  public static void refused(Executable work, String... words) {
    String message = assertThrows(InputException.class, work).getMessage();
    for (String word : words) {
      assertTrue(message.contains(word), message + " lacks " + word);
    }
  }

  public static void noted(List<Note> notes, String words) {
    assertTrue(
        notes.stream().anyMatch(note -> note.text().contains(words)), notes + " lacks " + words);
  }

  /** The constant or average effect, with CR3. */
  public static Estimate effect(Fit fit) {
    List<Estimate> rows = Inference.of(fit).effects().rows();
    return rows.get(rows.size() - 1);
  }

  public static void sameFit(Fit expected, Fit actual) {
    assertEquals(expected.deviance(), actual.deviance(), 1e-6);
    assertEquals(effect(expected).estimate(), effect(actual).estimate(), 1e-6);
    close(effect(expected).stdError(), effect(actual).stdError(), 1e-5);
    assertEquals(effect(expected).df(), effect(actual).df());
  }
}
