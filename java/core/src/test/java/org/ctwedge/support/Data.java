package org.ctwedge.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;

/** Test trials, drawn without the project's own generator. */
public record Data(
    double[] cluster,
    double[] period,
    double[] time,
    double[] trt,
    double[] y,
    double[] age,
    double[] site) {
  /** Ways to be untidy. */
  public enum Quirk {
    UNBALANCED,
    INCOMPLETE,
    TIED,
    MID_PERIOD,
    RANDOM_EFFECT
  }

  public static Data draw(
      long seed, int clusters, int periods, int size, double icc, double cac, Quirk... wanted) {
    List<Quirk> quirks = List.of(wanted);
    Random random = new Random(new SplittableRandom(seed).nextLong());
    double tau = Math.sqrt(icc / (1 - icc));
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < clusters; i++) {
      double change = 1 + i % (periods - 1) + (quirks.contains(Quirk.MID_PERIOD) ? 0.4 : 0);
      double response = quirks.contains(Quirk.RANDOM_EFFECT) ? 0.5 * random.nextGaussian() : 0;
      double process = random.nextGaussian();
      double before = 0;
      int skipped =
          quirks.contains(Quirk.INCOMPLETE) && i >= periods - 1 ? 1 + random.nextInt(periods) : 0;
      for (int j = 1; j <= periods; j++) {
        int n =
            j == skipped
                ? 0
                : quirks.contains(Quirk.UNBALANCED) ? 1 + random.nextInt(2 * size) : size;
        for (double u : random.doubles(n).sorted().toArray()) {
          double t = j - 1 + (quirks.contains(Quirk.TIED) ? (Math.floor(5 * u) + 0.5) / 5 : u);
          double phi = t == before ? 1 : Math.pow(cac, t - before);
          process = phi * process + Math.sqrt(1 - phi * phi) * random.nextGaussian();
          before = t;
          double z = t > change ? 1 : 0;
          double age = 60 + 10 * random.nextGaussian();
          int site = random.nextInt(3);
          double y =
              0.2 * t
                  + (0.3 + response) * z
                  + 0.01 * age
                  + 0.1 * site
                  + tau * process
                  + random.nextGaussian();
          rows.add(new double[] {i + 1, j, t, z, y, age, site});
        }
      }
    }
    Collections.shuffle(rows, random);
    double[][] c = new double[7][];
    Arrays.setAll(c, k -> rows.stream().mapToDouble(row -> row[k]).toArray());
    return new Data(c[0], c[1], c[2], c[3], c[4], c[5], c[6]);
  }

  /** A middling trial of 8 clusters over 5 periods. */
  public static Data usual(long seed, Quirk... quirks) {
    return draw(seed, 8, 5, 8, 0.2, 0.5, quirks);
  }

  public int size() {
    return y.length;
  }

  public double[] column(IntToDoubleFunction value) {
    return IntStream.range(0, size()).mapToDouble(value).toArray();
  }

  public Data where(IntPredicate keep) {
    return pick(IntStream.range(0, size()).filter(keep).toArray());
  }

  public Data pick(int[] rows) {
    UnaryOperator<double[]> take = c -> Arrays.stream(rows).mapToDouble(row -> c[row]).toArray();
    return new Data(
        take.apply(cluster),
        take.apply(period),
        take.apply(time),
        take.apply(trt),
        take.apply(y),
        take.apply(age),
        take.apply(site));
  }

  public Data withOutcome(IntToDoubleFunction value) {
    return new Data(cluster, period, time, trt, column(value), age, site);
  }

  public Data withTreatment(IntToDoubleFunction value) {
    return new Data(cluster, period, time, column(value), y, age, site);
  }

  public Data withTime(IntToDoubleFunction value) {
    return new Data(cluster, period, column(value), trt, y, age, site);
  }

  public TrialBuilder untimed() {
    return Trial.builder()
        .cluster(Numbers.of("cluster", cluster))
        .period(Numbers.of("period", period))
        .treatment(Numbers.of("trt", trt))
        .outcome(Numbers.of("y", y));
  }

  public TrialBuilder builder() {
    return untimed().time(Numbers.of("time", time));
  }

  public Trial trial() {
    return builder().build();
  }

  /** With age and a site of three levels. */
  public Trial adjusted() {
    String[] sites = Arrays.stream(site).mapToObj(code -> "s" + (int) code).toArray(String[]::new);
    return builder().covariate(Numbers.of("age", age)).covariate(Labels.of("site", sites)).build();
  }
}
