package org.ctwedge.bench;

import java.util.concurrent.TimeUnit;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.trial.Trial;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The stages of a fit of the base trial. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class Stages {
  private final Trial trial = Kernels.BASE.trial(1, 1);

  @Param({"exch", "ne", "dtd", "ctd"})
  public String correlation = "exch";

  private Fit fit = Fit.of(trial, Model.of(Correlation.EXCH));

  @Setup
  public void choose() {
    fit = Fit.of(trial, Model.of(Correlation.parse(correlation)));
  }

  @Benchmark
  public LeastSquaresProblem reduce() {
    Rows rows = Rows.of(trial);
    return LeastSquaresProblem.of(
        rows, LeastSquaresProblem.reduce(rows, fit.model()), fit.model(), "y");
  }

  @Benchmark
  public OptimisationResult search() {
    return OptimisationResult.find(FittedModel.of(fit).problem(), fit.model());
  }

  @Benchmark
  public Estimates sandwiches() {
    return Inference.of(fit).effects(Vcov.MODEL, Vcov.CR0, Vcov.CR3);
  }
}
