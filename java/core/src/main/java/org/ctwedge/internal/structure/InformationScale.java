package org.ctwedge.internal.structure;

import org.ctwedge.internal.rows.Rows;

/**
 * How much information a trial's parts hold, which sets the scale of the search. A part's weight is
 * its number of people in a linear model.
 *
 * @param perCell the mean weight of a cluster-period
 * @param periods the mean number of periods in which a cluster is seen
 * @param largest the largest variance, over σ², that is always searched
 * @param fastest the fastest decay that is searched in continuous time, per period
 */
public record InformationScale(
    int clusters,
    double perCell,
    double perCluster,
    double periods,
    double perPerson,
    double largest,
    double fastest) {
  /** In a linear model. */
  public static final double LARGEST_RATIO = 1e6;

  /** On a link scale, where a standard deviation of 10 already makes every risk 0 or 1. */
  public static final double LARGEST_ON_LINK = 100;

  public InformationScale upTo(double variance) {
    return new InformationScale(
        clusters, perCell, perCluster, periods, perPerson, variance, fastest);
  }

  public InformationScale decayingUpTo(double rate) {
    return new InformationScale(clusters, perCell, perCluster, periods, perPerson, largest, rate);
  }

  public static InformationScale of(Rows rows, double weight, double persons, double largest) {
    int cells = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        cells += s == rows.clusterSpell()[i] || rows.period()[s] != rows.period()[s - 1] ? 1 : 0;
      }
    }
    return new InformationScale(
        rows.clusters(),
        weight / cells,
        weight / rows.clusters(),
        (double) cells / rows.clusters(),
        weight / persons,
        largest,
        CovarianceSearchSpace.FASTEST_DECAY);
  }
}
