package org.ctwedge.power;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.planning.PlannedDesignMatrix;
import org.ctwedge.internal.planning.SamplingDistribution;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.power.internal.calculation.LimitingWorkingModel;
import org.ctwedge.power.internal.calculation.RecruitmentLayouts;
import org.ctwedge.power.internal.wording.PowerNotes;
import org.ctwedge.table.Table;

/**
 * The information content of each cluster-period (Kasza and Forbes, 2019): the variance of the
 * effect without it, over the variance with it. It is infinite where the effect is lost.
 */
public final class Information {
  private static final int USUAL_DRAWS = 10;

  private record CellInformation(int cluster, int period, boolean treated, double information) {}

  private Information() {}

  /** The columns cluster, period, trt and information, for the plan's term. */
  public static Table of(Plan plan) {
    return of(plan, new ArrayList<>());
  }

  /** The same, adding to the notes whatever of the plan has no bearing on it. */
  public static Table of(Plan plan, List<Note> notes) {
    RecruitmentLayouts layouts = RecruitmentLayouts.byRow(plan.test());
    PowerNotes.arguments(plan.test(), layouts, notes);
    if (plan.test().namesVcov()) {
      notes.add(
          Note.info(
              "unused_vcov",
              Subject.PLANNING,
              "Information is about the estimate's own variance, which no 'vcov' changes."));
    }
    DataGeneratingModel truth = layouts.truth();
    LimitingWorkingModel working =
        new LimitingWorkingModel(plan.test(), layouts, layouts.fits(), false);
    int draws = plan.draws() > 0 ? layouts.count() : Math.min(USUAL_DRAWS, layouts.count());
    double[][] content = new double[truth.clusters()][truth.periods()];
    Progress.steps(draws, k -> add(plan, truth, working, layouts.draw(k), 1.0 / draws, content));
    if (layouts.random() && plan.scenario().arrivals().real() == null) {
      pool(PlannedDesignMatrix.twins(truth, true), content);
    }
    List<CellInformation> table = new ArrayList<>();
    for (int i = 0; i < truth.clusters(); i++) {
      for (int j = 0; j < truth.periods(); j++) {
        if (truth.size()[i][j] > 0) {
          table.add(new CellInformation(i + 1, j + 1, truth.treated()[i][j], content[i][j]));
        }
      }
    }
    return Table.from(table)
        .integer("cluster", CellInformation::cluster)
        .integer("period", CellInformation::period)
        .integer("trt", cell -> cell.treated ? 1 : 0)
        .number("information", CellInformation::information)
        .build();
  }

  private static void add(
      Plan plan,
      DataGeneratingModel truth,
      LimitingWorkingModel working,
      PlannedDesignMatrix layout,
      double share,
      double[][] content) {
    SamplingDistribution sampling = working.sampling(layout);
    List<NamedContrast> terms = layout.terms();
    String term = plan.term();
    double[] contrast = layout.contrast(term == null ? terms.get(terms.size() - 1).name() : term);
    double variance = sampling.variance(contrast);
    double[][] found = new double[layout.clusters().size()][truth.periods()];
    for (int i = 0; i < truth.clusters(); i++) {
      double[] own = found[layout.twin()[i]];
      for (int j = 0; j < own.length; j++) {
        if (own[j] == 0 && truth.size()[i][j] > 0) {
          own[j] = sampling.varianceWithout(contrast, layout.twin()[i], j + 1) / variance;
        }
        content[i][j] += share * own[j];
      }
    }
  }

  /** Clusters that are alike differ only by the luck of the draws. */
  private static void pool(int[] twin, double[][] content) {
    double[][] sums = new double[twin.length][content[0].length];
    int[] copies = new int[twin.length];
    for (int i = 0; i < twin.length; i++) {
      copies[twin[i]]++;
      for (int j = 0; j < content[i].length; j++) {
        sums[twin[i]][j] += content[i][j];
      }
    }
    for (int i = 0; i < twin.length; i++) {
      for (int j = 0; j < content[i].length; j++) {
        content[i][j] = sums[twin[i]][j] / copies[twin[i]];
      }
    }
  }
}
