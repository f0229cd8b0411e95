package org.ctwedge.internal.numeric;

/**
 * One step of a stationary AR(1) process of variance θ: γ ← φγ + √(θ(1 − φ²))·z.
 *
 * <p>A step is given by its <em>loss</em> 1 − φ, which keeps its digits when two times are close.
 */
public final class Autoregression {
  private Autoregression() {}

  /** 1 − φ², the share of the variance that a step replaces. */
  public static double renewed(double loss) {
    return loss * (2 - loss);
  }

  /** √(θ(1 − φ²)). */
  public static double innovationSd(double theta, double loss) {
    return Math.sqrt(theta * loss * (2 - loss));
  }

  /** φγ + the innovation. */
  public static double next(double value, double loss, double innovation) {
    return (1 - loss) * value + innovation;
  }

  /** The next value, from a standard normal z. A loss of 1 starts the process. */
  public static double draw(double value, double theta, double loss, double z) {
    return next(value, loss, innovationSd(theta, loss) * z);
  }
}
