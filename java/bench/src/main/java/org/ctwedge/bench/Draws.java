package org.ctwedge.bench;

import java.util.concurrent.atomic.DoubleAdder;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.RandomStreams;

/** The floor under any simulation: a uniform time and two normal draws for each person. */
public final class Draws {
  private static final int BATCH = 10_000;

  private Draws() {}

  /** Takes the number of people, and the number of threads. */
  public static void main(String[] args) {
    DoubleAdder total = new DoubleAdder();
    Parallel.forEach(
        (int) (Double.parseDouble(args[0]) / BATCH),
        Integer.parseInt(args[1]),
        batch -> {
          UniformRandomProvider random = RandomStreams.of(batch);
          ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
          double sum = 0;
          for (int k = 0; k < BATCH; k++) {
            sum += random.nextDouble() + normal.sample() + normal.sample();
          }
          total.add(sum);
        });
    System.out.println(total.sum());
  }
}
