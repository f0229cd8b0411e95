package org.ctwedge.inference;

import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;

/**
 * How the degrees of freedom of a t distribution are chosen.
 *
 * @param value the number, under the rule FIXED; infinity means the normal distribution
 */
public record Df(Rule rule, double value) {
  public static final Df DEFAULT = new Df(Rule.DEFAULT, 0);
  public static final Df CLUSTERS = new Df(Rule.CLUSTERS, 0);
  public static final Df SATTERTHWAITE = new Df(Rule.SATTERTHWAITE, 0);

  /** The rules. */
  public enum Rule {
    /** Satterthwaite's for CR2, Kenward and Roger's for KR, and otherwise {@link #CLUSTERS}. */
    DEFAULT,
    /** The number of clusters minus 2. */
    CLUSTERS,
    /** As lmerTest for the model-based variance, and as clubSandwich for the others. */
    SATTERTHWAITE,
    /** A given number. */
    FIXED
  }

  public Df {
    if (rule == Rule.FIXED && !(value > 0)) {
      throw new InputException("df is " + Numbers.text(value) + ". Give a number above 0, or Inf.");
    }
  }

  public static Df of(double value) {
    return new Df(Rule.FIXED, value);
  }

  /** Reads a rule's name, a number, or Inf. */
  public static Df parse(String text) {
    String key = text.toLowerCase(Locale.ROOT);
    return switch (key) {
      case "default" -> DEFAULT;
      case "clusters" -> CLUSTERS;
      case "satterthwaite" -> SATTERTHWAITE;
      case "inf" -> of(Double.POSITIVE_INFINITY);
      case "kr", "kenward-roger" ->
          throw new InputException(
              "Kenward and Roger's degrees of freedom come with their variance. Use vcov 'KR', and leave df out.");
      default -> {
        if (!key.matches("-?[0-9]*[.]?[0-9]+(e[-+]?[0-9]+)?")) {
          throw new InputException(
              "Unknown df '" + text + "'. Use clusters, satterthwaite, a number or Inf.");
        }
        yield of(Double.parseDouble(key));
      }
    };
  }

  /** Whether each term gets degrees of freedom of its own, which under KR are that method's. */
  public boolean satterthwaite(Vcov vcov) {
    return rule == Rule.SATTERTHWAITE
        || (rule == Rule.DEFAULT && (vcov == Vcov.CR2 || vcov == Vcov.KR));
  }

  /** The degrees of freedom where they are not Satterthwaite's. */
  public double forClusters(int clusters) {
    return rule == Rule.FIXED ? value : clusters - 2;
  }

  @Override
  public String toString() {
    return rule == Rule.FIXED ? Numbers.text(value) : rule.name().toLowerCase(Locale.ROOT);
  }
}
