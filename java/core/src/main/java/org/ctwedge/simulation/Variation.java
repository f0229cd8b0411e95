package org.ctwedge.simulation;

import org.ctwedge.InputException;
import org.ctwedge.internal.truth.TrueVarianceModel;
import org.ctwedge.model.Correlation;
import org.ctwedge.table.Numbers;

/**
 * The true correlation of a scenario. It is given either by ICCs, on the outcome's own scale, or by
 * standard deviations on the link scale. Whatever is not given is NaN.
 *
 * @param iccTreated above {@code icc} if there is an independent random intervention effect
 * @param cac under control, and on the link scale if {@code clusterSd} is given; 1 under EXCH
 * @param sd the standard deviation within a cluster-period of a continuous outcome: the residual's,
 *     together with the person's in a cohort
 * @param clusterSd of a cluster's level at one time
 * @param effectSd of the random intervention effect, beside {@code clusterSd}
 * @param personSd of a person's own intercept, beside {@code clusterSd} and in place of {@code iac}
 * @param iac in a cohort, the correlation of a person's outcomes a period apart, leaving aside what
 *     the cluster shares
 * @param churn the share of a cluster-period's people who are seen in no other period
 */
public record Variation(
    Correlation correlation,
    double icc,
    double iccTreated,
    double cac,
    double sd,
    double clusterSd,
    double effectSd,
    double personSd,
    double iac,
    double churn) {
  private static final double NONE = Double.NaN;
  private static final String BELOW_ONE = "a number from 0 up to, but not including, 1";
  private static final String FROM_ZERO = "a number of 0 or more";

  public Variation {
    if (Double.isNaN(clusterSd)) {
      require("icc", icc, icc >= 0 && icc < 1, BELOW_ONE);
      require(
          "icc_treated",
          iccTreated,
          iccTreated >= icc && iccTreated < 1,
          "a number below 1 and not below icc, " + Numbers.text(icc));
      require(
          "effect_sd", effectSd, Double.isNaN(effectSd), "it with 'cluster_sd', or 'icc_treated'");
      require("person_sd", personSd, Double.isNaN(personSd), "it with 'cluster_sd', or 'iac'");
    } else {
      require(
          "icc",
          icc,
          Double.isNaN(icc),
          "either 'icc' (marginal, from 0 to 1) or 'cluster_sd' (conditional, here "
              + Numbers.text(clusterSd)
              + "), not both");
      require("icc_treated", iccTreated, Double.isNaN(iccTreated), "it with 'icc', or 'effect_sd'");
      require("cluster_sd", clusterSd, clusterSd >= 0 && Double.isFinite(clusterSd), FROM_ZERO);
      require("effect_sd", effectSd, effectSd >= 0 && Double.isFinite(effectSd), FROM_ZERO);
      require("person_sd", personSd, !(personSd < 0) && !Double.isInfinite(personSd), FROM_ZERO);
    }
    require("cac", cac, cac >= 0 && cac <= 1, "a number from 0 to 1");
    require(
        "cac",
        cac,
        cac == 1 || correlation.hasProcess(),
        "1 under '" + correlation + "', or another correlation");
    if (!correlation.clustered() && (iccTreated > 0 || clusterSd + effectSd > 0)) {
      throw new InputException(
          "Under '"
              + correlation
              + "' clusters do not differ. Give an 'icc' of 0, or another correlation.");
    }
    require("sd", sd, sd > 0 && Double.isFinite(sd), "a number above 0");
    require("iac", iac, !(iac < 0 || iac >= 1), BELOW_ONE);
    require("iac", iac, Double.isNaN(iac + personSd), "either 'iac' or 'person_sd', not both");
    require("churn", churn, churn >= 0 && churn <= 1, "a number from 0 to 1");
    require(
        "churn",
        churn,
        churn == 0 || !Double.isNaN(iac) || !Double.isNaN(personSd),
        "'iac' too, from 0 to below 1, since only a cohort has churn");
  }

  /** By ICCs, for people who are seen once. */
  public Variation(Correlation correlation, double icc, double iccTreated, double cac, double sd) {
    this(correlation, icc, iccTreated, cac, sd, NONE, NONE, NONE, NONE, 0);
  }

  /** With σ = 1 and no random intervention effect. */
  public static Variation of(Correlation correlation, double icc, double cac) {
    return new Variation(correlation, icc, icc, cac, 1);
  }

  /** By standard deviations on the link scale, as a mixed model has them. */
  public static Variation ofSd(
      Correlation correlation, double clusterSd, double cac, double effectSd) {
    return new Variation(correlation, NONE, NONE, cac, 1, clusterSd, effectSd, NONE, NONE, 0);
  }

  /** The same, with people followed from period to period. */
  public Variation withCohort(double newIac, double newChurn) {
    return new Variation(
        correlation, icc, iccTreated, cac, sd, clusterSd, effectSd, NONE, newIac, newChurn);
  }

  /** Whether it is given by standard deviations, so that baseline and effect are conditional. */
  public boolean conditional() {
    return !Double.isNaN(clusterSd);
  }

  public boolean cohort() {
    return !Double.isNaN(iac) || !Double.isNaN(personSd);
  }

  /** Whether the effect differs between clusters. */
  public boolean randomIntervention() {
    return iccTreated > icc || effectSd > 0;
  }

  TrueVarianceModel scatter(Endpoint endpoint, int days) {
    TrueVarianceModel.Origin origin =
        new TrueVarianceModel.Origin(
            endpoint.family(),
            endpoint.link(),
            endpoint.linked(endpoint.baseline()) * endpoint.exposure(),
            correlation,
            endpoint.distribution(),
            endpoint.events(days));
    return conditional()
        ? TrueVarianceModel.ofSds(origin, clusterSd, effectSd, cac, personSd, iac, sd)
        : TrueVarianceModel.ofIccs(origin, icc, iccTreated, cac, cohort() ? iac : 0, sd);
  }

  static void require(String name, double value, boolean holds, String range) {
    if (!holds) {
      throw new InputException(
          "'" + name + "' is " + Numbers.text(value) + ". Give " + range + ".");
    }
  }
}
