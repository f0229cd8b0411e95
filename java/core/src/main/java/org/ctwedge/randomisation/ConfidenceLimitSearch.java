package org.ctwedge.randomisation;

import java.util.stream.IntStream;
import org.ctwedge.internal.support.Progress;

/**
 * Finds where a randomisation test starts to reject, by bracketing and bisection. Effects are
 * counted in standard errors from the estimate.
 */
final class ConfidenceLimitSearch {
  /** The Wald limit is seldom further from the limit than this factor, so one step brackets it. */
  private static final double WIDENING = 1.3;

  private static final double FARTHEST = 1000;
  private static final double ACCURACY = 1e-4;

  /** The first pass's share of the work for one limit. */
  private static final double FIRST_PASS = 0.4;

  /** Keeps 0.05 times 200 from being rounded down to 9. */
  private static final double ROUNDING = 1e-9;

  /** The test. */
  interface Extremes {
    /** Which of some allocations are as extreme as the real one, if the effect is as given. */
    boolean[] at(double errors, int[] allocations);
  }

  private final Extremes test;
  private final int[] all;

  /** An effect is rejected if no more allocations than this are as extreme as the real one. */
  private final int allowed;

  ConfidenceLimitSearch(Extremes test, int allocations, double level) {
    this.test = test;
    all = IntStream.range(0, allocations).toArray();
    allowed = (int) Math.floor((1 - level) * allocations + ROUNDING);
  }

  /** The limit on the side of a first guess. It may be infinite. */
  double limit(double guess) {
    if (allowed < 1) {
      return guess * Double.POSITIVE_INFINITY;
    }
    double at = guess;
    boolean[] extreme = Progress.span(0, FIRST_PASS, () -> test.at(guess, all));
    boolean inside = accepts(extreme);
    // Nobody knows how many passes it will take, so each gets half of the share that is left.
    for (double left = 1 - FIRST_PASS;
        Math.abs(at) < FARTHEST && Math.abs(at) > ACCURACY;
        left /= 2) {
      double next = inside ? at * WIDENING : at / WIDENING;
      boolean[] there = Progress.span(1 - left, 1 - left / 2, () -> test.at(next, all));
      if (accepts(there) != inside) {
        return inside ? bisect(at, extreme, next, there) : bisect(next, there, at, extreme);
      }
      at = next;
      extreme = there;
    }
    return inside ? guess * Double.POSITIVE_INFINITY : 0;
  }

  private boolean accepts(boolean[] extreme) {
    return IntStream.range(0, extreme.length).filter(k -> extreme[k]).count() > allowed;
  }

  /** Only the allocations that differ between the two ends are tried again. */
  private double bisect(double from, boolean[] near, double to, boolean[] far) {
    double inside = from;
    double outside = to;
    while (Math.abs(outside - inside) > ACCURACY) {
      double middle = (inside + outside) / 2;
      int[] open = IntStream.range(0, all.length).filter(k -> near[k] != far[k]).toArray();
      boolean[] decided = Progress.counted(silent -> test.at(middle, open));
      boolean[] extreme = near.clone();
      for (int k = 0; k < open.length; k++) {
        extreme[open[k]] = decided[k];
      }
      boolean kept = accepts(extreme);
      System.arraycopy(extreme, 0, kept ? near : far, 0, extreme.length);
      inside = kept ? middle : inside;
      outside = kept ? outside : middle;
    }
    return outside;
  }
}
