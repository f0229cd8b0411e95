package org.ctwedge.r;

import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.PlanSpec;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.model.Correlation;
import org.ctwedge.power.Power;
import org.ctwedge.power.Protocol;
import org.ctwedge.power.SampleSize;
import org.ctwedge.power.Translation;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;

/** Requests about plans: for a trial that is yet to be run, and for an analysis. */
final class PowerRequests {
  private PowerRequests() {}

  static Fields answer(String name, Fields request, List<Note> notes) {
    Fields result = Fields.empty();
    return switch (name) {
      case "scenario" -> {
        Scenario scenario = ScenarioSpec.read(request.fields("scenario"), notes);
        yield result
            .with("scenario", ScenarioSpec.write(scenario))
            .with("description", Protocol.describe(scenario));
      }
      case "simulate" ->
          result.with(
              "table",
              new Simulator(ScenarioSpec.read(request.fields("scenario"), notes))
                  .table(request.whole("seed", 1), request.integer("replicate")));
      case "results" -> ResultRequests.results(request, notes);
      case "printed" -> ResultRequests.printed(request);
      case "file" -> ResultRequests.file(request);
      case "checksum" -> ResultRequests.checksum(request);
      case "rehearsal" -> ResultRequests.rehearsal(request, notes);
      case "information" -> result.with("table", PlanSpec.information(request, notes));
      case "curve" ->
          result.with(
              "table",
              request.has("values")
                  ? PlanSpec.curve(
                      request, request.text("parameter"), request.numbers("values"), notes)
                  : PlanSpec.curveAround(
                      request, request.text("parameter"), request.number("power"), notes));
      case "power" -> {
        Power power = Power.of(PlanSpec.read(request, notes));
        notes.addAll(power.notes());
        yield solved(power).with("table", power.table()).with("description", power.describe());
      }
      case "size" -> {
        SampleSize size =
            SampleSize.solve(
                PlanSpec.read(request, notes),
                SampleSize.Unknown.parse(request.text("solve")),
                request.number("power"));
        notes.addAll(size.notes());
        yield solved(size.power())
            .with("table", size.table())
            .with("description", size.describe())
            .with(
                "scenario",
                size.reached() ? ScenarioSpec.write(size.power().plan().scenario()) : null);
      }
      default -> result.with("table", translate(request, notes).table());
    };
  }

  private static Fields solved(Power power) {
    return Fields.empty()
        .with("analysis", StudySpec.write(power.plan().analysis(), power.plan().scenario()));
  }

  private static Translation translate(Fields request, List<Note> notes) {
    Translation given =
        new Translation(
            Correlation.parse(request.text("from")), request.number("icc"), request.number("cac"));
    Correlation target = Correlation.parse(request.text("to"));
    double length = request.number("length");
    int periods = request.integer("periods", 0);
    int after = request.integer("new_periods", 0);
    Translation found = given.to(target, length, periods, after);
    notes.addAll(given.notes(target, length, periods, after));
    return found;
  }
}
