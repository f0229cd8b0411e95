package org.ctwedge.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.ctwedge.Note;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.model.Effect;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/** Says where a scenario may have been read in another way than it was meant. */
final class ScenarioAmbiguities {
  /** A larger trial is not drawn just to check it; the simulator checks it if it comes to that. */
  private static final int MOST_PILOTED = 1_000_000;

  /** Rounding to whole participants may move a share or a ratio by this much without a warning. */
  private static final double ROUNDING = 0.05;

  /** The same for attrition, whose share is usually small. */
  private static final double ATTRITION_ROUNDING = 0.02;

  /**
   * Times that run this many times the trial's length are more likely days or weeks than periods.
   */
  private static final int LONGEST_OVERRUN = 3;

  private final Scenario scenario;
  private final Design design;
  private final DataGeneratingModel truth;
  private final List<Note> notes = new ArrayList<>();

  private ScenarioAmbiguities(Scenario scenario) {
    this.scenario = scenario;
    design = scenario.design();
    truth = DataGeneratingModel.of(scenario.truth());
  }

  static List<Note> of(Scenario scenario) {
    ScenarioAmbiguities found = new ScenarioAmbiguities(scenario);
    found.sizes();
    found.curve("trend", scenario.ownTrend());
    found.curve("season", scenario.arrivals().season());
    found.times();
    found.means();
    found.latentIcc();
    found.churn();
    found.attrition();
    found.drawing();
    return List.copyOf(found.notes);
  }

  private void warn(String code, String text) {
    notes.add(Note.warn(code, Note.Subject.PLANNING, text));
  }

  private void inform(String code, String text) {
    notes.add(Note.info(code, Note.Subject.PLANNING, text));
  }

  private void sizes() {
    Sizes sizes = scenario.sizes();
    if (sizes == null) {
      return;
    }
    int[] values = sizes.toArray()[0];
    int longest = Scenario.slots(design, Effect.EXPOSURE).length;
    if (!sizes.isMatrix() && Arrays.stream(values).distinct().count() > 1) {
      String unit =
          values.length == design.periods()
              ? "period"
              : values.length == design.clusters() ? "cluster" : null;
      if (unit != null && !sizes.meant()) {
        warn(
            "size_reading",
            "'size' has as many values as there are "
                + unit
                + "s, but is read as the size under control and then by exposure time. Set 'size_by' to '"
                + unit
                + "' for one size a "
                + unit
                + ", or to 'exposure' to keep this reading.");
      } else if (values.length > longest + 1) {
        warn(
            "size_unused",
            "'size' has "
                + values.length
                + " values, but control and the design's exposure times use only the first "
                + (longest + 1)
                + ". Leave out the rest.");
      }
    }
    int emptied = 0;
    double[] factor = new double[design.clusters()];
    Sizes even = sizes.withCv(0);
    for (int i = 0; i < design.clusters(); i++) {
      double before = 0;
      for (int j = 1; j <= design.periods(); j++) {
        if (design.observed(i, j)) {
          emptied += sizes.at(design, i, j) > 0 && truth.size()[i][j - 1] == 0 ? 1 : 0;
          factor[i] += sizes.at(design, i, j);
          before += even.at(design, i, j);
        }
      }
      factor[i] /= before;
    }
    if (emptied > 0) {
      inform(
          "season_empties",
          "'season' leaves " + emptied + " cluster-periods without participants.");
    }
    double mean = StatUtils.mean(factor);
    double cv = Math.sqrt(StatUtils.variance(factor)) / mean;
    if (sizes.cv() > 0 && (Math.abs(cv - sizes.cv()) > ROUNDING || Math.abs(mean - 1) > ROUNDING)) {
      warn(
          "size_rounded",
          "In whole people, the sizes have a coefficient of variation of "
              + Prose.decimals(cv, 2)
              + " where 'size_cv' is "
              + Numbers.text(sizes.cv())
              + ", and "
              + Prose.decimals(mean, 2)
              + " times the mean asked for. Give a matrix of sizes to set them exactly.");
    }
  }

  private void curve(String name, @Nullable Curve curve) {
    double[] times = curve == null ? new double[] {0} : curve.times();
    if (times[times.length - 1] > LONGEST_OVERRUN * design.periods()) {
      warn(
          "time_unit",
          "'"
              + name
              + "' runs to time "
              + Numbers.text(times[times.length - 1])
              + ", but time is in periods and the trial ends at "
              + design.periods()
              + ". If these are days, divide them by the days in a period.");
    }
  }

  private void times() {
    RealTimes real = scenario.arrivals().real();
    double[][] times = real == null ? new double[0][] : real.toArray();
    if (times.length > 0
        && Arrays.stream(times).flatMapToDouble(Arrays::stream).allMatch(t -> t == Math.rint(t))) {
      warn(
          "time_unit",
          "'times' holds only whole numbers, so everyone arrives on the edge of a period. Give times in periods, such as 2.4.");
    }
    if (times.length > design.clusters()) {
      inform(
          "times_unused",
          "'times' has "
              + times.length
              + " clusters, and the design takes the first "
              + design.clusters()
              + ".");
    }
  }

  private void means() {
    List<Double> trend = scenario.periodTrend();
    double baseline = scenario.endpoint().baseline();
    if (!trend.isEmpty() && baseline != 0 && trend.get(0) == baseline) {
      warn(
          "trend_scale",
          "'trend' starts at the baseline, "
              + Numbers.text(baseline)
              + ", but is added to it on the "
              + truth.link()
              + " scale. Give each period's change from the baseline, starting at 0.");
    }
    Subgroups subgroups = scenario.subgroups();
    if (subgroups != null
        && subgroups.effects().stream().allMatch(effect -> effect != 0)
        && scenario.effects().stream().anyMatch(effect -> effect != 0)) {
      warn(
          "subgroup_effects_added",
          "'subgroup_effects' are added to 'effect'. If they are each subgroup's whole effect, leave out 'effect'; otherwise make one of them 0.");
    }
  }

  private void latentIcc() {
    if (truth.family().correlatesOnLinkScale() && scenario.variation().icc() > 0) {
      inform(
          "icc_latent",
          "For this outcome, 'icc' is that of the latent variable on the link scale, as a mixed model reports it. It gives a 'cluster_sd' of "
              + Prose.significant(
                  Math.sqrt(truth.covariance().intercept() + truth.covariance().theta()), 3)
              + ".");
    }
  }

  private void churn() {
    double visits = 0;
    double once = 0;
    for (int i = 0; truth.cohort() && i < design.clusters(); i++) {
      for (int j = 1; j <= design.periods(); j++) {
        visits += truth.size()[i][j - 1];
        once += truth.size()[i][j - 1] - truth.stayers(i, j);
      }
    }
    if (Math.abs(once / visits - truth.churn()) > ROUNDING) {
      warn(
          "churn_rounded",
          "In whole people, a 'churn' of "
              + Numbers.text(truth.churn())
              + " becomes "
              + Prose.decimals(once / visits, 2)
              + ". Choose a share that the sizes allow.");
    }
  }

  private void attrition() {
    double analysed =
        (double) Arrays.stream(truth.size()).flatMapToInt(Arrays::stream).asLongStream().sum();
    double lost = 1 - analysed / (double) scenario.people();
    if (Math.abs(lost - scenario.attrition()) > ATTRITION_ROUNDING) {
      warn(
          "attrition_rounded",
          "In whole people, an 'attrition' of "
              + Numbers.text(scenario.attrition())
              + " becomes "
              + Prose.decimals(lost, 2)
              + ". Give a matrix of the sizes that will be analysed to set them exactly.");
    }
  }

  private void drawing() {
    if (truth.family().binary() && scenario.people() <= MOST_PILOTED) {
      String caveat = BinarySamplerChoice.of(scenario).caveat();
      if (caveat != null) {
        inform("approximate_correlations", caveat);
      }
    }
  }
}
