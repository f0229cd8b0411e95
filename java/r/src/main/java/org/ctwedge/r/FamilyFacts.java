package org.ctwedge.r;

import org.ctwedge.io.spec.Fields;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;

/** What R and the app need to know about families and links, so that they never test a name. */
final class FamilyFacts {
  private FamilyFacts() {}

  /** The facts of every family under each of its links, by their names. */
  static Fields all() {
    Fields families = Fields.empty();
    for (Family family : Family.values()) {
      Fields links = Fields.empty();
      for (Link link : family.links()) {
        links = links.with(link.toString(), of(family, link));
      }
      families = families.with(family.toString(), links);
    }
    return families;
  }

  static Fields of(Family family, Link link) {
    return Fields.empty()
        .with("family", family.toString())
        .with("link", link.toString())
        .with("continuous", family.continuous())
        .with("binary", family.binary())
        .with("counts", family.counts())
        .with("ordinal", family.ordered())
        .with("time_to_event", family.timeToEvent())
        .with("quasi", family.quasi())
        .with("theta", family.hasTheta())
        .with("outcome", family.outcomeWord())
        .with("mean", family.meanWord())
        .with("canonical", family.canonical(link))
        .with("additive", link.additive())
        .with("ratio", link.givesRatio())
        .with("ratio_of", link.ratioOf(family))
        .with("exposure", link.takesExposure())
        .with("scale", link.scale());
  }
}
