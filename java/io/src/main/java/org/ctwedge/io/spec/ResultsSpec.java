package org.ctwedge.io.spec;

import java.util.List;
import java.util.function.Supplier;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Population;
import org.ctwedge.inference.Vcov;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.results.Adjustment;
import org.ctwedge.results.Multiplicity;
import org.ctwedge.results.OutcomeAnalysis;
import org.ctwedge.results.ReportedTest;
import org.ctwedge.table.Column;
import org.jspecify.annotations.Nullable;

/**
 * The tests and the adjustment of a results table, under the names that R and analysis files share.
 */
public final class ResultsSpec {
  static final List<String> TEST_KEYS =
      List.of("vcov", "df", "level", "null", "null_difference", "alternative", "population", "at");

  /** Those of Romano and Wolf's method. */
  static final List<String> REASSIGNMENT_KEYS =
      List.of("strata", "reassignments", "seed", "statistic");

  private ResultsSpec() {}

  /** From the keys name, label, role, analysis and those of the test. */
  public static OutcomeAnalysis analysis(Fields spec, Supplier<Fit> fit) {
    String name = spec.text("name");
    return new OutcomeAnalysis(
        name,
        spec.choice("label", text -> text, name),
        spec.choice("role", text -> text, ""),
        spec.choice("analysis", text -> text, OutcomeAnalysis.MAIN),
        fit,
        test(spec));
  }

  static ReportedTest test(Fields spec) {
    return new ReportedTest(
        spec.has("vcov") ? Vcov.parse(spec.text("vcov")) : null,
        AnalysisSpec.df(spec),
        AnalysisSpec.level(spec),
        spec.has("null") ? spec.number("null") : null,
        spec.has("null_difference") ? spec.number("null_difference") : null,
        spec.choice("alternative", Alternative::parse, Alternative.TWO_SIDED),
        spec.choice("population", Population::parse, Population.CLUSTERS),
        spec.number("at", Double.NaN));
  }

  /**
   * From the keys adjust, adjust_for, reassignments and seed, with the column that "strata" names.
   */
  public static Multiplicity multiplicity(Fields spec, @Nullable Column strata) {
    Adjustment adjustment = spec.choice("adjust", Adjustment::parse, Adjustment.NONE);
    for (String key : REASSIGNMENT_KEYS) {
      if (spec.has(key) && adjustment != Adjustment.ROMANO_WOLF) {
        throw new InputException(
            "'"
                + key
                + "' is only for the adjustment 'romano-wolf'. Leave it out, or give that as 'adjust'.");
      }
    }
    return new Multiplicity(
        adjustment,
        spec.choices("adjust_for", text -> text, List.of()),
        new Reassignment(
            spec.integer("reassignments", RandomisationTest.DEFAULT_REASSIGNMENTS),
            spec.whole("seed", 1),
            strata),
        spec.choice(
            "statistic", RandomisationTest.Statistic::parse, RandomisationTest.Statistic.SCORE));
  }
}
