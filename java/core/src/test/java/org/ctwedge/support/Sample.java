package org.ctwedge.support;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ctwedge.fit.Fit;
import org.ctwedge.model.Family;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.TrialBuilder;

/**
 * A test trial of any family, which may be a cohort.
 *
 * @param person null unless it is one
 */
public record Sample(Data data, double[] person, double[] offset, Family family) {
  /** People are given their numbers at random within each cluster-period, so visits are missed. */
  public static Sample draw(long seed, Data source, Family family, int people) {
    Random random = new Random(seed);
    Map<List<Double>, List<Integer>> unused = new HashMap<>();
    double[] person =
        source.column(
            row -> {
              List<Integer> free =
                  unused.computeIfAbsent(
                      List.of(source.cluster()[row], source.period()[row]),
                      key -> new ArrayList<>(IntStream.range(0, people).boxed().toList()));
              return free.isEmpty() ? people + row : free.remove(random.nextInt(free.size()));
            });
    Map<List<Double>, Double> own = new HashMap<>();
    double[] latent =
        source.column(
            row ->
                source.y()[row]
                    - 1.5
                    + (people == 0
                        ? 0
                        : own.computeIfAbsent(
                            List.of(source.cluster()[row], person[row]),
                            key -> 0.8 * random.nextGaussian())));
    double[] offset = source.column(row -> family.counts() ? Math.log(1 + random.nextInt(3)) : 0);
    Data data =
        source.withOutcome(
            row ->
                family.continuous()
                    ? latent[row]
                    : family.binary()
                        ? (latent[row] > 0.6 ? 1 : 0)
                        : Math.floor(Math.exp(0.5 * latent[row] + offset[row])));
    return new Sample(data, people == 0 ? null : person, offset, family);
  }

  public TrialBuilder builder() {
    TrialBuilder builder = data.builder();
    if (person != null) {
      builder.person(Numbers.of("id", person));
    }
    return family.counts() ? builder.offset(Numbers.of("offset", offset)) : builder;
  }

  public Textbook textbook(Fit fit) {
    return new Textbook(data, person, offset, fit);
  }
}
