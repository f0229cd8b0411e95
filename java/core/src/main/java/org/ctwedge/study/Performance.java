package org.ctwedge.study;

import org.ctwedge.study.RunningTotals.Total;

/**
 * How one term fared under one analysis and one method of inference. Each figure is over the
 * replicates that have it, so a failed fit counts neither for nor against coverage or power.
 *
 * @param analysisNumber the analysis's place among its scenario's, from 1
 * @param sd the standard deviation of the estimates, with divisor n
 * @param se the mean standard error
 * @param converged the share of fits that reached an optimum, on a boundary or not
 * @param used the replicates with an interval or, failing that, a test
 * @param estimand what {@code truth} is the true value of
 * @param infinite the trials with no finite estimate of the term, which enter no other figure
 */
public record Performance(
    String scenario,
    int analysisNumber,
    Analysis analysis,
    String term,
    String vcov,
    double truth,
    Figure bias,
    Figure sd,
    Figure se,
    Figure coverage,
    Figure power,
    Figure converged,
    double boundary,
    int failed,
    int used,
    String estimand,
    int infinite) {

  /** Of a continuous outcome. */
  public Performance(
      String scenario,
      int analysisNumber,
      Analysis analysis,
      String term,
      String vcov,
      double truth,
      Figure bias,
      Figure sd,
      Figure se,
      Figure coverage,
      Figure power,
      Figure converged,
      double boundary,
      int failed,
      int used) {
    this(
        scenario,
        analysisNumber,
        analysis,
        term,
        vcov,
        truth,
        bias,
        sd,
        se,
        coverage,
        power,
        converged,
        boundary,
        failed,
        used,
        "mean difference",
        0);
  }

  /** A value and its Monte Carlo standard error (Morris, White and Crowther, 2019). */
  public record Figure(double value, double mcse) {
    static Figure share(double count, double n) {
      return new Figure(count / n, Math.sqrt(count / n * (1 - count / n) / n));
    }
  }

  static Performance of(Runner.AnalysisOfCase cell, int m, RunningTotals tally, Part.Totals fits) {
    PerformanceTarget measure = cell.measures().get(m);
    double n = tally.get(m, Total.ESTIMATES);
    double bias = tally.get(m, Total.ERROR) / n;
    double sd = spread(bias, tally.get(m, Total.ERROR_SQUARED) / n);
    double errors = tally.get(m, Total.STD_ERRORS);
    double se = tally.get(m, Total.STD_ERROR) / errors;
    double seSpread = spread(se, tally.get(m, Total.STD_ERROR_SQUARED) / errors);
    double all = fits.converged() + fits.boundary() + fits.failed();
    double intervals = tally.get(m, Total.INTERVALS);
    double tests = tally.get(m, Total.TESTS);
    return new Performance(
        cell.owner().name(),
        cell.number(),
        cell.analysis(),
        measure.term(),
        measure.vcov(),
        measure.truth(),
        Double.isNaN(measure.truth())
            ? new Figure(Double.NaN, Double.NaN)
            : new Figure(bias, sd / Math.sqrt(n - 1)),
        new Figure(sd, sd / Math.sqrt(2 * (n - 1))),
        new Figure(se, seSpread / Math.sqrt(errors - 1)),
        Figure.share(tally.get(m, Total.COVERED), intervals),
        Figure.share(tally.get(m, Total.REJECTED), tests),
        Figure.share(all - fits.failed(), all),
        fits.boundary() / all,
        fits.failed(),
        (int) Math.max(intervals, tests),
        measure.estimand(),
        fits.infinite() + (measure.wald() ? fits.converged() + fits.boundary() - (int) n : 0));
  }

  private static double spread(double mean, double meanSquare) {
    return Math.sqrt(Math.max(0, meanSquare - mean * mean));
  }
}
