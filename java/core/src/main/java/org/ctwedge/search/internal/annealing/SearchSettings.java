package org.ctwedge.search.internal.annealing;

/**
 * How hard to search, and with what random numbers and threads.
 *
 * @param effort a multiple of the usual number of steps
 * @param enumerates whether a small problem may have all its designs tried, which can take seconds
 */
public record SearchSettings(double effort, long seed, int threads, boolean enumerates) {
  public SearchSettings times(double share) {
    return new SearchSettings(effort * share, seed, threads, enumerates);
  }
}
