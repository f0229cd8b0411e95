package org.ctwedge.r;

import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.frontend.Work;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.write.Effects;
import org.ctwedge.randomisation.RandomisationTest;

/** The request for a fit's randomisation test. */
final class RandomisationRequests {
  private RandomisationRequests() {}

  static Fields answer(Fit fit, Fields request, List<Note> notes) {
    String term = request.textOrNull("term");
    boolean exponentiate = request.flag("exponentiate");
    // Refuses a ratio that means nothing before the long work, and not after it.
    Hypothesis hypothesis =
        EffectScale.of(fit, exponentiate)
            .hypothesis(
                request.has("null") ? Double.valueOf(request.number("null")) : null,
                Alternative.parse(request.text("alternative")));
    RandomisationTest test =
        new RandomisationTest(
            fit,
            term,
            RandomisationTest.Statistic.parse(request.text("statistic")),
            request.has("vcov") ? Vcov.parse(request.text("vcov")) : null,
            RecruitmentRequests.reassignment(request, RandomisationTest.DEFAULT_REASSIGNMENTS),
            request.integer("threads", Work.cores()));
    RandomisationTest.Result result =
        request.flag("interval")
            ? test.test(hypothesis, request.number("level"))
            : test.test(hypothesis);
    notes.addAll(result.notes());
    return Fields.empty().with("table", Effects.ofTerm(result.table(), fit, term, exponentiate));
  }
}
