package org.ctwedge.results;

import java.util.function.Supplier;
import org.ctwedge.fit.Fit;

/**
 * One analysis of one outcome.
 *
 * @param outcome a short name, which all the analyses of an outcome share
 * @param label the words that a table shows
 * @param role such as "primary" or "secondary"; empty if none is stated
 * @param analysis {@link #MAIN}, or the name of a subgroup or sensitivity analysis
 * @param fit fits the model. An {@code InputException} from it is shown in the outcome's row.
 */
public record OutcomeAnalysis(
    String outcome,
    String label,
    String role,
    String analysis,
    Supplier<Fit> fit,
    ReportedTest test) {
  public static final String MAIN = "main";
  public static final String PRIMARY = "primary";

  /** The main analysis of an outcome, with the default test. */
  public static OutcomeAnalysis of(String outcome, Fit fit) {
    return new OutcomeAnalysis(outcome, outcome, "", MAIN, () -> fit, ReportedTest.DEFAULT);
  }

  public OutcomeAnalysis with(ReportedTest value) {
    return new OutcomeAnalysis(outcome, label, role, analysis, fit, value);
  }

  boolean main() {
    return analysis.equals(MAIN);
  }

  boolean primary() {
    return role.equals(PRIMARY);
  }

  /** As a message names it. */
  String title() {
    return main() ? outcome : outcome + " (" + analysis + ")";
  }
}
