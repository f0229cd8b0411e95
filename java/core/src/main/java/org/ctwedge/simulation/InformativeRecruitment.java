package org.ctwedge.simulation;

/**
 * How the number of participants goes with their outcomes. Differences are on the link scale. The
 * scenario's own baseline and effect are those of a cluster of average log size, among the
 * participants who would be recruited under either condition.
 *
 * @param baselineBySize what each doubling of a cluster's size adds to its baseline
 * @param effectBySize what each doubling adds to its effect
 * @param ratio the number recruited under intervention over that under control
 * @param extraDifference how the extra participants, in the condition that recruits more, differ
 *     from the others there
 */
public record InformativeRecruitment(
    double baselineBySize, double effectBySize, double ratio, double extraDifference) {
  /** Numbers say nothing of outcomes. */
  public static final InformativeRecruitment NONE = new InformativeRecruitment(0, 0, 1, 0);

  public InformativeRecruitment {
    Variation.require(
        "baseline_by_size", baselineBySize, Double.isFinite(baselineBySize), "a finite number");
    Variation.require(
        "effect_by_size", effectBySize, Double.isFinite(effectBySize), "a finite number");
    Variation.require(
        "recruitment_ratio",
        ratio,
        ratio > 0 && Double.isFinite(ratio),
        "a number above 0, such as 1.25 for a quarter more under intervention");
    Variation.require(
        "extra_difference",
        extraDifference,
        Double.isFinite(extraDifference) && (extraDifference == 0 || ratio != 1),
        "a finite number, with a 'recruitment_ratio' other than 1 so that there are extra participants");
  }

  /** Whether a cluster's size goes with its baseline or its effect. */
  public boolean informativeSizes() {
    return baselineBySize != 0 || effectBySize != 0;
  }

  InformativeRecruitment withoutSizes() {
    return new InformativeRecruitment(0, 0, ratio, extraDifference);
  }

  /** The share of the participants under a condition who would not have come under the other. */
  public double extraShare(boolean treated) {
    return Math.max(0, treated ? 1 - 1 / ratio : 1 - ratio);
  }
}
