package org.ctwedge.study;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.Choices;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;

/**
 * What is done with each simulated trial.
 *
 * @param reassignments how many the randomisation tests use
 * @param extras what is measured besides the Wald intervals of the effect
 */
public record Analysis(
    Model model, List<Vcov> vcovs, Df df, double level, List<Extra> extras, int reassignments) {
  /** With 199 reassignments a test at 5% is exact, and a study stays quick. */
  public static final int DEFAULT_REASSIGNMENTS = 199;

  /** Further things that a study can measure. */
  public enum Extra {
    /** The randomisation test and interval of the constant or average effect. */
    RANDOMISATION,
    /** The profile intervals of the ICC and CAC. */
    ICC,
    /** The tests of a shift in recruitment. */
    RECRUITMENT,
    /** The joint test that the effect is constant. */
    CONSTANCY;

    /** Reads the name that R and scenario files use. */
    public static Extra parse(String text) {
      return Choices.parse("extra", text, values());
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Analysis {
    vcovs = List.copyOf(vcovs);
    extras = List.copyOf(extras);
    Distributions.probability("level", level);
    if (vcovs.isEmpty()
        || new HashSet<>(vcovs).size() < vcovs.size()
        || new HashSet<>(extras).size() < extras.size()) {
      throw new InputException(
          "Give at least one 'vcov', and each 'vcov' or 'extras' value only once.");
    }
    if (reassignments < 1) {
      throw new InputException("'reassignments' is " + reassignments + ". Give a number from 1.");
    }
    if (extras.contains(Extra.CONSTANCY) && model.effect() == Effect.CONSTANT) {
      throw new InputException("The extra 'constancy' needs the effect 'exposure' or 'calendar'.");
    }
  }

  /** Model-based, CR0 and CR3 intervals at 95%. */
  public static Analysis of(Model model) {
    return new Analysis(
        model,
        List.of(Vcov.MODEL, Vcov.CR0, Vcov.CR3),
        Df.DEFAULT,
        0.95,
        List.of(),
        DEFAULT_REASSIGNMENTS);
  }

  public Analysis withVcovs(Vcov... values) {
    return new Analysis(model, List.of(values), df, level, extras, reassignments);
  }

  public Analysis withExtras(Extra... values) {
    return new Analysis(model, vcovs, df, level, List.of(values), reassignments);
  }

  public Analysis with(Df value) {
    return new Analysis(model, vcovs, value, level, extras, reassignments);
  }
}
