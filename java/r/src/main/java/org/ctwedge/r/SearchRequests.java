package org.ctwedge.r;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.frontend.Work;
import org.ctwedge.io.spec.DesignSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.io.spec.SearchSpec;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.option.Option;
import org.ctwedge.power.Power;
import org.ctwedge.search.Allocation;
import org.ctwedge.search.Found;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;

/** Requests that make a design, search for one, or allocate clusters to one. */
final class SearchRequests {
  private SearchRequests() {}

  static Fields answer(String name, Fields request, List<Note> notes) {
    if (name.equals("run")) {
      return search(request, notes);
    }
    if (name.equals("options")) {
      Fields options = Fields.empty().with("type", FitRequests.describe(DesignSpec.TYPE));
      for (Option option : SearchSpec.OPTIONS) {
        options = options.with(option.name(), FitRequests.describe(option));
      }
      return Fields.empty().with("options", options);
    }
    Design design = ScenarioSpec.design(request, notes);
    if (name.equals("design")) {
      return Fields.empty().with("design", Arrays.asList(design.toMatrix()));
    }
    List<String> strata =
        request.has("strata") ? request.choices("strata", text -> text, List.of()) : null;
    notes.addAll(Allocation.notes(strata));
    return Fields.empty()
        .with(
            "table",
            Allocation.of(
                design,
                request.choices("clusters", text -> text, List.of()),
                strata,
                request.whole("seed", 1)));
  }

  private static Fields search(Fields request, List<Note> notes) {
    Found found =
        SearchSpec.read(request, notes)
            .runWithDefaultTest(request.integer("threads", Work.cores()));
    notes.addAll(found.notes());
    Scenario scenario = found.scenario();
    Power worst = found.worst();
    Found robust = found.defaultTest();
    double[][] sizes = new double[scenario.design().clusters()][scenario.design().periods()];
    for (int i = 0; i < sizes.length; i++) {
      int cluster = i;
      Arrays.setAll(sizes[i], j -> scenario.size(cluster, j + 1));
    }
    return Fields.empty()
        .with("scenario", ScenarioSpec.write(scenario))
        .with("analysis", StudySpec.write(found.power().plan().analysis(), scenario))
        .with("sizes", Arrays.asList(sizes))
        .with("kept", found.kept().stream().map(row -> row + 1).toList())
        .with("power", found.power().main().power())
        .with("term", found.power().main().term())
        .with("worst", worst == null ? null : worst(worst))
        .with("default_test", found.defaultTestTable())
        .with("default_scenario", robust == null ? null : ScenarioSpec.write(robust.scenario()))
        .with("comparison", found.comparison())
        .with("description", found.describe())
        .with("caveats", found.caveats());
  }

  private static Fields worst(Power power) {
    Variation at = power.plan().scenario().variation();
    return Fields.empty()
        .with(at.conditional() ? "cluster_sd" : "icc", at.conditional() ? at.clusterSd() : at.icc())
        .with("cac", at.cac())
        .with("power", power.main().power());
  }
}
