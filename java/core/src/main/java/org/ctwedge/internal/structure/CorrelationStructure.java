package org.ctwedge.internal.structure;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;

/**
 * The random part of a model: its cells, its parameters with their bounds and starts, its
 * boundaries, and which of its correlations a design identifies.
 */
public record CorrelationStructure(
    Correlation correlation, RandomIntervention random, boolean cohort) {
  /**
   * Which correlations a design says anything about.
   *
   * @param icc false if nobody shares a cell with anyone, in a structure that needs that
   * @param cac false if no cluster is seen at two times
   */
  public record Identified(boolean icc, boolean cac) {}

  public static CorrelationStructure of(Model model, Rows rows) {
    return new CorrelationStructure(
        model.correlation(), model.randomIntervention(), rows.person() != null);
  }

  /** Whether a cell is a moment, and not a period. */
  public boolean continuous() {
    return correlation.continuous();
  }

  public CovarianceSearchSpace space(InformationScale extent) {
    return new CovarianceSearchSpace(this, extent);
  }

  /** What is searched, once any correlations that are given on a scale are held. */
  public ParameterBounds box(InformationScale extent, Fixed fixed, CorrelationScale scale) {
    return fixed.any()
        ? new FixedCorrelationSpace(this, space(extent), fixed, scale)
        : space(extent);
  }

  /**
   * From the variance shared under control, the rate at which it is lost, and the variances of an
   * independent intervention effect and of a person.
   */
  public Covariance covariance(double shared, double lambda, double effect, double person) {
    if (correlation.decays()) {
      // A finite rate keeps λ times a gap of 0 defined when r = 0.
      return new Covariance(
          shared,
          continuous() ? Math.min(Double.MAX_VALUE, lambda) : lambda,
          0,
          0,
          Math.sqrt(effect),
          person);
    }
    double lasting = correlation.hasProcess() ? shared * Math.exp(-lambda) : shared;
    return new Covariance(
        shared - lasting,
        Double.POSITIVE_INFINITY,
        Math.sqrt(lasting),
        0,
        Math.sqrt(effect),
        person);
  }

  /** Whether every covariance of this structure is one of another's, given the same cells. */
  public boolean within(CorrelationStructure other) {
    boolean simpler =
        !correlation.hasProcess() && (other.correlation.clustered() || !correlation.clustered());
    return (correlation == other.correlation || simpler)
        && random.compareTo(other.random) <= 0
        && (other.cohort || !cohort);
  }

  public Identified identified(Rows rows) {
    boolean sharedPeriod = false;
    boolean twoTimes = false;
    for (int i = 0; i < rows.clusters(); i++) {
      int first = rows.clusterSpell()[i];
      int last = rows.clusterSpell()[i + 1] - 1;
      twoTimes |=
          continuous()
              ? rows.times()[rows.firstRow(i)] < rows.times()[rows.firstRow(i + 1) - 1]
              : rows.period()[first] < rows.period()[last];
      for (int s = first; s <= last && !sharedPeriod; s++) {
        sharedPeriod =
            rows.people(rows.spellRow()[s], rows.spellRow()[s + 1]) > 1
                || (s > first && rows.period()[s] == rows.period()[s - 1]);
      }
    }
    boolean icc = sharedPeriod || (twoTimes && (correlation.decays() || !correlation.hasProcess()));
    return new Identified(icc, !correlation.hasProcess() || (icc && twoTimes));
  }

  /** The boundaries on which an estimate lies, in words. A value that was given is on none. */
  public List<String> edges(Covariance at, Fixed fixed) {
    List<String> edges = new ArrayList<>();
    boolean sized = fixed.has("icc") || fixed.has("icc_link");
    boolean free = !fixed.has("cac") && !(sized && at.shared(false) == 0);
    boolean zero = !sized && at.shared(false) == 0;
    if (correlation.hasIntercept() && at.l11() == 0 && (free || zero)) {
      edges.add("the variance between clusters is 0");
    }
    if (correlation.hasIntercept() && correlation.hasProcess() && at.theta() == 0 && free) {
      edges.add("the variance between a cluster's periods is 0");
    }
    if (correlation.decays() && zero) {
      edges.add("the ICC under control is 0, so the CAC is not identified");
    } else if (correlation.decays() && free) {
      if (at.lambda() == 0) {
        edges.add("the correlation does not decay");
      } else if (Double.isInfinite(at.lambda())) {
        edges.add("different periods are uncorrelated");
      } else if (continuous() && at.lambda() >= CovarianceSearchSpace.FASTEST_DECAY) {
        edges.add(
            "the decay is the fastest searched, where the ICC can hardly be told apart from residual variance");
      }
    }
    if (random != RandomIntervention.NONE && at.l22() == 0 && !fixed.has("icc_treated")) {
      edges.add(
          at.l21() == 0
              ? "the effect does not vary between clusters"
              : "the random effects are perfectly correlated");
    }
    if (cohort && at.person() == 0 && !fixed.has("iac")) {
      edges.add("the variance between a cluster's people is 0");
    }
    return edges;
  }
}
