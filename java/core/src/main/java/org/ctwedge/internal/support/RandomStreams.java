package org.ctwedge.internal.support;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Independent random streams, each named by a seed and a path, whichever thread asks for it. */
public final class RandomStreams {
  private RandomStreams() {}

  /** The seed of a numbered branch of a seed. */
  public static long branch(long seed, long index) {
    return new SplitMix64(new SplitMix64(seed).nextLong() + index).nextLong();
  }

  public static UniformRandomProvider of(long seed) {
    SplitMix64 mix = new SplitMix64(seed);
    return new XoShiRo256PlusPlus(mix.nextLong(), mix.nextLong(), mix.nextLong(), mix.nextLong());
  }
}
