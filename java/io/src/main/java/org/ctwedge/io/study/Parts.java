package org.ctwedge.io.study;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.fit.Status;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.study.Part;
import org.ctwedge.study.Range;

/** A part of a study, as checkpoints and workers exchange it. */
public final class Parts {
  private Parts() {}

  public static Fields write(Part part) {
    return Fields.empty()
        .with("format", part.totals().stream().anyMatch(totals -> totals.infinite() > 0) ? 2 : 1)
        .with("first", part.range().first())
        .with("last", part.range().last())
        .with("totals", part.totals().stream().map(Parts::write).toList());
  }

  private static Fields write(Part.Totals totals) {
    List<Fields> kept =
        totals.kept().stream()
            .map(
                row ->
                    Fields.empty()
                        .with("replicate", row.replicate())
                        .with("status", row.status().toString())
                        .with("values", row.values())
                        .with("infinite", row.infinite() ? Boolean.TRUE : null))
            .toList();
    return Fields.empty()
        .with("converged", totals.converged())
        .with("boundary", totals.boundary())
        .with("failed", totals.failed())
        .with("first_failed", totals.firstFailed())
        .with("failure", totals.failure())
        .with("sums", totals.sums())
        .with("kept", kept)
        .with("infinite", totals.infinite() == 0 ? null : Integer.valueOf(totals.infinite()));
  }

  public static Part read(Fields part) {
    StudySpec.versioned(part);
    return new Part(
        new Range(part.integer("first"), part.integer("last")),
        part.each("totals").stream().map(Parts::totals).toList());
  }

  private static Part.Totals totals(Fields totals) {
    return new Part.Totals(
        totals.integer("converged"),
        totals.integer("boundary"),
        totals.integer("failed"),
        totals.integer("first_failed"),
        totals.text("failure"),
        Arrays.stream(totals.matrix("sums")).map(Parts::boxed).toList(),
        totals.each("kept").stream()
            .map(
                row ->
                    new Part.Kept(
                        row.integer("replicate"),
                        Inputs.choice("status", row.text("status"), Status.values()),
                        boxed(row.numbers("values")),
                        row.flag("infinite")))
            .toList(),
        totals.integer("infinite", 0));
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
