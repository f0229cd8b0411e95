package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** The likelihood that is maximised. */
public enum Method {
  /** Restricted maximum likelihood. */
  REML,
  /** Maximum likelihood. */
  ML,
  /** Restricted pseudo-likelihood, or penalised quasi-likelihood. It has no true likelihood. */
  PQL;

  /** Reads the name that R and the command line use. */
  public static Method parse(String text) {
    return OptionValueParser.parse("method", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
