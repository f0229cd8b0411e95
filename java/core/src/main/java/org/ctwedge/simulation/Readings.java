package org.ctwedge.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;
import org.ctwedge.Note;
import org.ctwedge.internal.truth.Truth;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Says where a scenario may have been read in another way than it was meant. */
final class Readings {
  /** A larger trial is not drawn just to check it; the simulator checks it if it comes to that. */
  private static final int MOST_PILOTED = 1_000_000;

  private final Scenario scenario;
  private final Design design;
  private final Truth truth;
  private final List<Note> notes = new ArrayList<>();

  private Readings(Scenario scenario) {
    this.scenario = scenario;
    design = scenario.design();
    truth = Truth.of(scenario.truth());
  }

  static List<Note> of(Scenario scenario) {
    Readings readings = new Readings(scenario);
    readings.sizes();
    readings.curve("trend", scenario.ownTrend());
    readings.curve("season", scenario.arrivals().season());
    readings.times();
    readings.means();
    readings.churn();
    readings.drawing();
    return List.copyOf(readings.notes);
  }

  private void warn(String text) {
    notes.add(Note.warn(text));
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
            "'size' has as many values as there are "
                + unit
                + "s, but is read as the size under control and then by exposure time. Set 'size_by' to '"
                + unit
                + "' for one size a "
                + unit
                + ", or to 'exposure' to keep this reading.");
      } else if (values.length > longest + 1) {
        warn(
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
      notes.add(Note.info("'season' leaves " + emptied + " cluster-periods without people."));
    }
    double mean = StatUtils.mean(factor);
    double cv = Math.sqrt(StatUtils.variance(factor)) / mean;
    if (sizes.cv() > 0 && (Math.abs(cv - sizes.cv()) > 0.05 || Math.abs(mean - 1) > 0.05)) {
      warn(
          String.format(
              Locale.ROOT,
              "In whole people, the sizes have a coefficient of variation of %.2f where 'size_cv' is %s, and %.2f times the mean asked for. Give a matrix of sizes to set them exactly.",
              cv,
              Numbers.text(sizes.cv()),
              mean));
    }
  }

  private void curve(String name, @Nullable Curve curve) {
    double[] times = curve == null ? new double[] {0} : curve.times();
    if (times[times.length - 1] > 3 * design.periods()) {
      warn(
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
          "'times' holds only whole numbers, so everyone arrives on the edge of a period. Give times in periods, such as 2.4.");
    }
    if (times.length > design.clusters()) {
      notes.add(
          Note.info(
              "'times' has "
                  + times.length
                  + " clusters, and the design takes the first "
                  + design.clusters()
                  + "."));
    }
  }

  private void means() {
    List<Double> trend = scenario.periodTrend();
    double baseline = scenario.endpoint().baseline();
    if (!trend.isEmpty() && baseline != 0 && trend.get(0) == baseline) {
      warn(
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
          "'subgroup_effects' are added to 'effect'. If they are each subgroup's whole effect, leave out 'effect'; otherwise make one of them 0.");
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
    if (Math.abs(once / visits - truth.churn()) > 0.05) {
      warn(
          String.format(
              Locale.ROOT,
              "In whole people, a 'churn' of %s becomes %.2f. Choose a share that the sizes allow.",
              Numbers.text(truth.churn()),
              once / visits));
    }
  }

  private void drawing() {
    if (truth.family() == Family.BINOMIAL && scenario.people() <= MOST_PILOTED) {
      String caveat = Pilot.of(scenario).caveat();
      if (caveat != null) {
        notes.add(Note.info(caveat));
      }
    }
  }
}
