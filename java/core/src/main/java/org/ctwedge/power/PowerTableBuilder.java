package org.ctwedge.power;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Approach;
import org.ctwedge.model.ClusterEffects;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.power.internal.calculation.LimitingWorkingModel;
import org.ctwedge.power.internal.calculation.PlannedTest;
import org.ctwedge.power.internal.calculation.PowerCalculation;
import org.ctwedge.power.internal.calculation.RecruitmentLayouts;
import org.ctwedge.power.internal.calculation.TermPower;
import org.ctwedge.power.internal.calculation.TrialCounts;
import org.ctwedge.power.internal.wording.ApproximationWarning;
import org.ctwedge.power.internal.wording.PowerNotes;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Study;

/** Sets a plan's power beside that of the true structure and of CR3, and checks that it holds. */
final class PowerTableBuilder {
  /** They give a power of 80% a Monte Carlo error of 0.6 points, and the fewest 1.3. */
  private static final int TRIALS = 4000;

  private static final int FEWEST_TRIALS = 1000;

  /** The budget of a simulation that the user did not ask for. */
  private static final double MOST_SIMULATED_PEOPLE = 2e8;

  /** With fewer, the correlation is so ill determined that a t test's formula is rough. */
  private static final int FEWEST_CLUSTERS = 6;

  /** A fit in continuous time costs about this many times as much for each person. */
  private static final int CONTINUOUS_COST = 10;

  private PowerTableBuilder() {}

  static Power of(Plan given, RecruitmentLayouts layouts, boolean maySimulate) {
    PlannedTest plan = given.test();
    Model model = plan.analysis().model();
    PowerCalculation own = new PowerCalculation(plan, layouts, true);
    PowerCalculation best =
        LimitingWorkingModel.canBeTrue(plan, layouts.truth())
            ? own
            : new PowerCalculation(plan.with(withTrueStructure(plan)), layouts, true);
    PowerCalculation cr3 =
        plan.vcov() == Vcov.MODEL
            ? new PowerCalculation(plan.with(model, Vcov.CR3), layouts, true)
            : null;
    List<Power.Row> rows = new ArrayList<>();
    for (int t = 0; t < own.terms().size(); t++) {
      TermPower term = own.terms().get(t);
      rows.add(
          row(
              term,
              best != own && marginalOnly(model)
                  ? Double.NaN
                  : best.terms().get(t).variance() / term.variance(),
              best.terms().get(t).power(),
              cr3 == null ? Double.NaN : cr3.terms().get(t).power()));
    }
    List<Note> notes = PowerNotes.of(plan, layouts, own);
    if (plan.vcov().robust()
        && !Double.isNaN(own.main().power())
        && restsOnOneCluster(plan, layouts)) {
      notes.add(PowerNotes.understated(plan, own.main().name()));
    }
    String vcov = own.robust() ? Power.ROBUST : plan.vcov().toString();
    ApproximationWarning doubt = ApproximationWarning.of(plan, layouts.truth(), own);
    int trials = doubt != null && doubt.grave() && maySimulate ? affordable(plan) : 0;
    if (doubt != null) {
      notes.add(doubt.note(trials));
    } else if (layouts.truth().clusters() < FEWEST_CLUSTERS && Double.isFinite(plan.df())) {
      notes.add(PowerNotes.handful(layouts.truth().clusters()));
    }
    if (trials > 0) {
      // Only a real estimator can be simulated.
      Vcov tested = own.robust() ? Vcov.CR3 : plan.vcov();
      vcov = tested.toString();
      simulate(plan, tested, trials, best == own, rows, notes);
    }
    return new Power(
        given,
        rows,
        own.working().icc(),
        own.working().cac(),
        layouts.random() && trials == 0 ? layouts.count() : 0,
        notes,
        vcov,
        trials);
  }

  /** CR3 then has no value. Only a cluster that is alone in its sequence can be the cause. */
  private static boolean restsOnOneCluster(PlannedTest plan, RecruitmentLayouts layouts) {
    return plan.vcov() != Vcov.CR3
        && TrialCounts.sequences(plan.scenario().design()).stream().anyMatch(own -> own.size() == 1)
        && Double.isNaN(
            new PowerCalculation(plan.with(plan.analysis().model(), Vcov.CR3), layouts, false)
                .main()
                .power());
  }

  /** Whether only a mixed model, whose effect is on another scale, can have the true structure. */
  private static boolean marginalOnly(Model model) {
    return !model.family().takesCorrelation(model.approach());
  }

  private static Model withTrueStructure(PlannedTest plan) {
    Model truth = Plan.trueModel(plan.scenario());
    Model model = plan.analysis().model();
    return (marginalOnly(model)
            ? model.withFamily(model.family(), model.link(), Approach.MIXED)
            : model)
        .with(ClusterEffects.RANDOM)
        .withFixed(Fixed.NONE)
        .with(RandomIntervention.NONE)
        .with(truth.correlation())
        .with(truth.randomIntervention());
  }

  static Power.Row row(TermPower term, double efficiency, double best, double cr3) {
    return new Power.Row(
        term.name(),
        term.effect(),
        term.expected(),
        Math.sqrt(term.variance()),
        term.df(),
        term.power(),
        term.mcse(),
        efficiency,
        best,
        cr3);
  }

  private static int affordable(PlannedTest plan) {
    boolean continuous = plan.analysis().model().correlation().continuous();
    double most =
        MOST_SIMULATED_PEOPLE
            / plan.scenario().people()
            / (continuous ? CONTINUOUS_COST : 1)
            / (plan.vcov() == Vcov.JACKKNIFE ? plan.scenario().design().clusters() : 1);
    return most < FEWEST_TRIALS ? 0 : (int) Math.min(TRIALS, most) / FEWEST_TRIALS * FEWEST_TRIALS;
  }

  /** Replaces the calculated rows. */
  private static void simulate(
      PlannedTest plan,
      Vcov vcov,
      int trials,
      boolean isBest,
      List<Power.Row> rows,
      List<Note> notes) {
    Model model = plan.analysis().model();
    PlannedTest run =
        vcov == Vcov.MODEL ? plan.with(model, vcov, Vcov.CR3) : plan.with(model, vcov);
    List<Performance> found =
        Study.of(List.of(plan.scenario()), List.of(run.analysis()), trials, plan.seed())
            .run(Parallel.spare())
            .performance();
    rows.replaceAll(
        row -> {
          Performance own = find(found, row.term(), vcov);
          if (own.used() < trials) {
            notes.add(PowerNotes.unanswered(row.term(), trials - own.used(), trials));
          }
          return new Power.Row(
              row.term(),
              row.effect(),
              own.truth() + own.bias().value(),
              own.sd().value(),
              row.df(),
              own.power().value(),
              own.power().mcse(),
              row.efficiency(),
              isBest ? own.power().value() : row.bestPower(),
              vcov == Vcov.MODEL ? find(found, row.term(), Vcov.CR3).power().value() : Double.NaN);
        });
  }

  private static Performance find(List<Performance> all, String term, Vcov vcov) {
    return all.stream()
        .filter(one -> one.term().equals(term) && one.vcov().equals(vcov.toString()))
        .findFirst()
        .orElseThrow();
  }
}
