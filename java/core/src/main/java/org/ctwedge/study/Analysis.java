package org.ctwedge.study;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.OptionValueParser;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * What is done with each simulated trial.
 *
 * @param reassignments how many the randomisation tests use
 * @param extras what is measured besides the Wald intervals of the effect
 * @param level of the two-sided confidence intervals. A one-sided test rejects at half of 1 −
 *     level.
 * @param hypothesis what the effects are tested against
 * @param crossover for follow-up that passes a switch; null for that of the scenario
 */
public record Analysis(
    Model model,
    List<Vcov> vcovs,
    Df df,
    double level,
    List<Extra> extras,
    int reassignments,
    Hypothesis hypothesis,
    @Nullable Crossover crossover) {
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
    CONSTANCY,
    /** The randomisation test and interval by the score statistic. */
    SCORE,
    /** The four model-robust estimands as differences, and the test that they agree. */
    ESTIMANDS,
    /** The effect corrected for the extra participants, at the difference that they truly have. */
    SELECTION;

    /** Reads the name that R and scenario files use. */
    public static Extra parse(String text) {
      return OptionValueParser.parse("extra", text, values());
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

  /** With the two-sided test of no effect. */
  public Analysis(
      Model model, List<Vcov> vcovs, Df df, double level, List<Extra> extras, int reassignments) {
    this(model, vcovs, df, level, extras, reassignments, Hypothesis.NO_EFFECT, null);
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
    return new Analysis(
        model, List.of(values), df, level, extras, reassignments, hypothesis, crossover);
  }

  public Analysis withExtras(Extra... values) {
    return new Analysis(
        model, vcovs, df, level, List.of(values), reassignments, hypothesis, crossover);
  }

  /**
   * The same analysis for a scenario's kind of outcome, if it is still that of a continuous one. A
   * link that no mixed model takes makes it GEE.
   */
  public Analysis under(Scenario scenario) {
    Endpoint endpoint = scenario.endpoint();
    if (!model.family().continuous() || endpoint.family().continuous()) {
      return this;
    }
    Approach approach =
        endpoint.family().defaultLink().equals(endpoint.link())
                || endpoint.link().keepsRisksInRange()
            ? model.approach()
            : Approach.GEE;
    Model own = model.withFamily(endpoint.family(), endpoint.link(), approach);
    return with(own);
  }

  /** Where it may have been meant otherwise. */
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    boolean reassigns =
        extras.contains(Extra.RANDOMISATION)
            || extras.contains(Extra.SCORE)
            || extras.contains(Extra.RECRUITMENT);
    if (level < 0.5) {
      notes.add(
          Note.warn(
              "level_low",
              Note.Subject.PLANNING,
              "'level' is "
                  + Numbers.text(level)
                  + ", and is that of the confidence intervals. For tests at 5%, give 0.95."));
    }
    if (!reassigns && reassignments != DEFAULT_REASSIGNMENTS) {
      notes.add(
          Note.warn(
              "reassignments_unused",
              Note.Subject.PLANNING,
              "'reassignments' is used only by the extras 'randomisation', 'score' and 'recruitment'. Add one of them to 'extras'."));
    }
    if (reassigns
        && !ReplicateResult.rejects(1 / (reassignments + 1.0), alpha(hypothesis.alternative()))) {
      notes.add(
          Note.warn(
              "few_allocations",
              Note.Subject.PLANNING,
              "With "
                  + reassignments
                  + " 'reassignments', a test at this level can never reject. Give more."));
    }
    return notes;
  }

  /** Where it may not do for a scenario what was meant. */
  List<Note> notes(Scenario scenario) {
    boolean another =
        scenario.ownTrend() != null
            || !scenario.periodTrend().isEmpty()
            || scenario.trend() == TrueTrend.DISCRETE;
    List<Note> notes = new ArrayList<>();
    if (model.trend().kind() == Trend.Kind.ORACLE && another) {
      notes.add(
          Note.warn(
              "oracle_mismatch",
              Note.Subject.PLANNING,
              "the trend 'oracle' fits the terms of the true trend 'continuous', which this scenario does not have."));
    }
    if (extras.contains(Extra.SELECTION) && scenario.informative().ratio() == 1) {
      notes.add(
          Note.warn(
              "no_extra_participants",
              Note.Subject.PLANNING,
              "the extra 'selection' has no row, since the scenario has no extra participants. Give it a 'recruitment_ratio'."));
    }
    return notes;
  }

  /** Refuses a model that no trial of a scenario can support. */
  void check(Scenario scenario) {
    Family truth = scenario.endpoint().family();
    Family own = model.family();
    boolean suits =
        own.continuous()
            ? scenario.endpoint().exposure() == 1 && !truth.timeToEvent()
            : own.counts()
                ? truth.counts() || truth.binary()
                : own.outcomeWord().equals(truth.outcomeWord());
    if (!suits) {
      throw new InputException(
          "An analysis of the family '"
              + model.family()
              + "' with the link '"
              + model.link()
              + "' cannot fit this scenario's '"
              + truth
              + "' outcome. Leave out its 'family' and 'link', which then come from the scenario.");
    }
    boolean ofMeans = extras.contains(Extra.ESTIMANDS) || extras.contains(Extra.SELECTION);
    if (ofMeans && (own.ordered() || own.timeToEvent())) {
      throw new InputException(
          "The extras 'estimands' and 'selection' compare means, which the family '"
              + own
              + "' does not have. Leave them out.");
    }
    if (crossover != null && !truth.timeToEvent()) {
      throw new InputException(
          "'crossover' is for a time to an event, and the scenario has another outcome. Leave it out.");
    }
    if (crossover != null && crossover != Crossover.ENTRY && scenario.arrivals().days() == 0) {
      throw new InputException(
          "The crossover '"
              + crossover
              + "' needs the length of a period. Give the scenario 'days', with 'follow_up' in days too.");
    }
    if (model.sharedTrend() && scenario.subgroups() == null) {
      throw new InputException(
          "'shared_trend' is for subgroups, and the scenario has none. Leave it out.");
    }
    if (model.fixed().has("iac") && !scenario.variation().cohort()) {
      throw new InputException(
          "'fixed' holds iac, and the scenario is no cohort. Give it an 'iac', or leave that out.");
    }
  }

  public Analysis with(Df value) {
    return new Analysis(model, vcovs, value, level, extras, reassignments, hypothesis, crossover);
  }

  public Analysis with(Model value) {
    return new Analysis(value, vcovs, df, level, extras, reassignments, hypothesis, crossover);
  }

  public Analysis with(Hypothesis value) {
    return new Analysis(model, vcovs, df, level, extras, reassignments, value, crossover);
  }

  public Analysis withCrossover(@Nullable Crossover value) {
    return new Analysis(model, vcovs, df, level, extras, reassignments, hypothesis, value);
  }

  public Analysis withLevel(double value) {
    return new Analysis(model, vcovs, df, value, extras, reassignments, hypothesis, crossover);
  }

  /** What a term is tested against. A difference between subgroups keeps the usual test. */
  Hypothesis hypothesisOf(String term) {
    return term.startsWith("difference:") ? Hypothesis.NO_EFFECT : hypothesis;
  }

  /** The p-value at or below which a test on this side rejects. */
  double alpha(Alternative side) {
    return side == Alternative.TWO_SIDED ? 1 - level : (1 - level) / 2;
  }
}
