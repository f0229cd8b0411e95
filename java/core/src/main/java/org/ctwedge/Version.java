package org.ctwedge;

/** The release, which results record. A test keeps it equal to the POM's and the R package's. */
public final class Version {
  private Version() {}

  public static String current() {
    return "0.2.0";
  }
}
