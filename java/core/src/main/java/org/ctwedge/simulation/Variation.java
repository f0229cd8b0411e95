package org.ctwedge.simulation;

import org.ctwedge.InputException;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.table.Numbers;

/**
 * The true correlation of a scenario.
 *
 * @param iccTreated above {@code icc} if there is an independent random intervention effect
 * @param cac under control; 1 under EXCH
 * @param sd the residual standard deviation σ
 */
public record Variation(
    Correlation correlation, double icc, double iccTreated, double cac, double sd) {
  public Variation {
    require("icc", icc, icc >= 0 && icc < 1, "a number from 0 up to, but not including, 1");
    require(
        "icc_treated",
        iccTreated,
        iccTreated >= icc && iccTreated < 1,
        "a number below 1 and not below icc, " + Numbers.text(icc));
    require("cac", cac, cac >= 0 && cac <= 1, "a number from 0 to 1");
    require(
        "cac",
        cac,
        cac == 1 || correlation != Correlation.EXCH,
        "1 under 'exch', or another correlation");
    require("sd", sd, sd > 0 && Double.isFinite(sd), "a number above 0");
  }

  /** With σ = 1 and no random intervention effect. */
  public static Variation of(Correlation correlation, double icc, double cac) {
    return new Variation(correlation, icc, icc, cac, 1);
  }

  private static void require(String name, double value, boolean holds, String range) {
    if (!holds) {
      throw new InputException(
          "'" + name + "' is " + Numbers.text(value) + ". Give " + range + ".");
    }
  }

  /** Not public API. */
  public Covariance covariance() {
    double shared = icc / (1 - icc);
    double effect = Math.sqrt(iccTreated / (1 - iccTreated) - shared);
    // A finite rate keeps λ times a gap of 0 defined when r = 0.
    return correlation.decays()
        ? new Covariance(shared, Math.min(Double.MAX_VALUE, Math.abs(Math.log(cac))), 0, 0, effect)
        : new Covariance(
            shared * (1 - cac), Double.POSITIVE_INFINITY, Math.sqrt(shared * cac), 0, effect);
  }
}
