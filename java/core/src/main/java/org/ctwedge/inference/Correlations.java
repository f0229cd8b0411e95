package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.ctwedge.Note;
import org.ctwedge.fit.Components;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.CorrelationScales;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/**
 * The ICC, CAC and IAC, with profile likelihood intervals: the values whose least deviance is
 * within the χ² quantile of the fit's own. A REML fit is profiled by REML.
 *
 * <p>A binary or count mixed model is profiled on the link scale, in the rows whose names end in
 * _link. Its other rows carry those limits to the outcome's own scale.
 */
public record Correlations(List<Interval> rows, List<Note> notes) {
  /** One correlation. Its limits are NaN if it is not estimated. */
  public record Interval(String parameter, double estimate, double confLow, double confHigh) {}

  private enum Kind {
    ICC,
    CAC,
    IAC
  }

  private record Parameter(Kind kind, boolean treated) {
    String name() {
      return kind.name().toLowerCase(Locale.ROOT) + (treated ? "_treated" : "");
    }

    double reported(Components at) {
      return switch (kind) {
        case ICC -> treated ? at.iccTreated() : at.icc();
        case CAC -> treated ? at.cacTreated() : at.cac();
        case IAC -> at.iac();
      };
    }

    double on(CorrelationScale scale, Covariance at) {
      return switch (kind) {
        case ICC -> scale.icc(at, treated);
        case CAC -> scale.cac(at, treated);
        case IAC -> scale.iac(at);
      };
    }
  }

  public Correlations {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }

  /**
   * The rows icc and cac; with a random intervention effect, icc_treated and cac_treated; in a
   * cohort, iac; and for a negative binomial outcome, theta.
   */
  public static Correlations of(Fit fit, double level) {
    double z =
        Distributions.critical(Distributions.probability("level", level), Double.POSITIVE_INFINITY);
    FittedModel estimated = FittedModel.of(fit);
    estimated.optimum().successful();
    List<Parameter> parameters = parameters(estimated.structure());
    if (fit.trial().periods() == 1 && !estimated.structure().continuous()) {
      parameters.removeIf(one -> one.kind == Kind.CAC);
    }
    Components at = fit.components();
    CorrelationScales scales = estimated.scales();
    boolean conditional = fit.model().conditional();
    double[] estimates =
        parameters.stream()
            .mapToDouble(
                one ->
                    !conditional || Double.isNaN(one.reported(at))
                        ? one.reported(at)
                        : one.on(scales.link(), estimated.covariance()))
            .toArray();
    boolean absorbed = Double.isNaN(at.icc()) && estimated.absorbsClusters();
    double[] limits = new double[2 * estimates.length];
    Arrays.fill(limits, Double.NaN);
    if (estimated.optimum().space() instanceof CovarianceSearchSpace space
        && !estimated.strained()) {
      ProfileLikelihoodLimits profiles = new ProfileLikelihoodLimits(estimated, space, z);
      Parallel.forEach(
          limits.length,
          Parallel.spare(),
          k ->
              limits[k] =
                  absorbed && parameters.get(k / 2).kind != Kind.IAC
                      ? Double.NaN
                      : limit(
                          profiles,
                          fit.model().correlation(),
                          parameters.get(k / 2),
                          estimates[k / 2],
                          k % 2));
    }
    List<Interval> rows = new ArrayList<>();
    List<Interval> onLink = new ArrayList<>();
    for (int k = 0; k < estimates.length; k++) {
      Parameter one = parameters.get(k);
      DoubleUnaryOperator carry =
          value -> conditional ? carry(one, value, estimated.covariance(), scales) : value;
      rows.add(
          new Interval(
              one.name(),
              one.reported(at),
              carry.applyAsDouble(limits[2 * k]),
              carry.applyAsDouble(limits[2 * k + 1])));
      boolean exchangeable = one.kind == Kind.CAC && !fit.model().correlation().hasProcess();
      onLink.add(
          new Interval(
              one.name() + "_link",
              exchangeable ? one.reported(at) : estimates[k],
              limits[2 * k],
              limits[2 * k + 1]));
    }
    List<Note> notes = CorrelationNotes.of(fit, rows, absorbed);
    // Categories and times to an event have correlations only on the link scale.
    rows.addAll(conditional && !estimated.family().correlatesOnLinkScale() ? onLink : List.of());
    if (fit.model().family().hasTheta()) {
      Table theta = fit.familyParameters(level);
      ToDoubleFunction<String> cell = name -> ((Numbers) theta.column(name)).get(0);
      rows.add(
          new Interval(
              "theta",
              cell.applyAsDouble("estimate"),
              cell.applyAsDouble("conf.low"),
              cell.applyAsDouble("conf.high")));
    }
    return new Correlations(rows, notes);
  }

  private static List<Parameter> parameters(CorrelationStructure structure) {
    List<Parameter> parameters =
        new ArrayList<>(List.of(new Parameter(Kind.ICC, false), new Parameter(Kind.CAC, false)));
    if (structure.random() != RandomIntervention.NONE) {
      parameters.addAll(List.of(new Parameter(Kind.ICC, true), new Parameter(Kind.CAC, true)));
    }
    if (structure.cohort()) {
      parameters.add(new Parameter(Kind.IAC, false));
    }
    return parameters;
  }

  private static double limit(
      ProfileLikelihoodLimits limits,
      Correlation structure,
      Parameter one,
      double estimate,
      int bound) {
    if ((one.kind == Kind.CAC && !structure.hasProcess())
        || (one.kind == Kind.ICC && !structure.clustered())) {
      return Double.NaN;
    }
    if (Double.isNaN(estimate)) {
      return bound;
    }
    return switch (one.kind) {
      case ICC -> limits.icc(one.treated, estimate, bound);
      case CAC -> limits.cac(one.treated, estimate, bound);
      case IAC -> limits.iac(estimate, bound);
    };
  }

  /**
   * A value on the link scale as one of the outcome, with the other variances at their estimates.
   */
  private static double carry(
      Parameter one, double value, Covariance at, CorrelationScales scales) {
    if (!(value > 0 && value < 1)) {
      return value;
    }
    double odds = value / (1 - value);
    Covariance moved =
        switch (one.kind) {
          case ICC ->
              new Covariance(odds * (at.person() + scales.residual()), 0, 0, 0, 0, at.person());
          case CAC ->
              new Covariance(at.shared(one.treated), -Math.log(value), 0, 0, 0, at.person());
          case IAC -> at.withPerson(odds * scales.residual());
        };
    return one.on(scales.outcome(), moved);
  }

  public Table table() {
    return Table.from(rows)
        .text("parameter", Interval::parameter)
        .number("estimate", Interval::estimate)
        .number("conf.low", Interval::confLow)
        .number("conf.high", Interval::confHigh)
        .build();
  }
}
