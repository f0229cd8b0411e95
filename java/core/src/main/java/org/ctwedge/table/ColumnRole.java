package org.ctwedge.table;

import java.util.Locale;

/**
 * The roles that a column can have in a trial, apart from a covariate's. R, the command line and
 * the app list them from here.
 */
public enum ColumnRole {
  OUTCOME("the outcome", Content.ANY, "The outcome."),
  CLUSTER(
      "the cluster",
      Content.NESTED_LABELS,
      "The unit that was randomised. Give two columns if wards are numbered within hospitals."),
  TREATMENT(
      "the treatment",
      Content.LABELS,
      "The allocated condition: 0/1, TRUE/FALSE, no/yes or control/intervention."),
  PERIOD(
      "the period",
      Content.ANY,
      "The period. A parallel trial of one period needs neither this nor a time."),
  TIME(
      "the time of recruitment",
      Content.TIMES,
      "When each participant was recruited: a date, or a time counted in periods."),
  FOLLOW_UP(
      "the follow-up",
      Content.TIMES,
      "For a time to an event: the time from recruitment to the event or to censoring, or the date of exit. The outcome is then the status."),
  FOLLOW_UP_START(
      "the start of follow-up",
      Content.NUMBERS,
      "For late entry, or several rows for a participant: the time from recruitment at which the row's follow-up starts."),
  TRIALS("the trials", Content.NUMBERS, "The number of trials. The outcome is then the events."),
  COUNT(
      "the size of a summary",
      Content.NUMBERS,
      "The number of participants that each row summarises. The outcome is then their mean."),
  SD(
      "the standard deviation",
      Content.NUMBERS,
      "The standard deviation of the outcomes that each row summarises."),
  FREQUENCY(
      "the frequency",
      Content.NUMBERS,
      "The number of identical participants that each row stands for."),
  WEIGHTS(
      "the weights",
      Content.NUMBERS,
      "Sampling or inverse-probability weights. They need the correlation independence."),
  EXPOSURE("the exposure", Content.NUMBERS, "The time at risk, whose log is the offset."),
  OFFSET("the offset", Content.NUMBERS, "A term that is added to the linear predictor as it is."),
  PERSON(
      "the person",
      Content.NESTED_LABELS,
      "In a cohort, what identifies a participant. Give two columns if children are numbered"
          + " within households."),
  BY("the subgroups", Content.ANY, "Subgroups, each with an effect of its own."),
  TREND_BY("the trend's strata", Content.ANY, "Batches or strata, each with a trend of its own."),
  START(
      "the start",
      Content.ANY,
      "Each cluster's first intervention period, where the periods around it were not observed."),
  CLUSTER_START(
      "the cluster start",
      Content.TIMES,
      "The date from which each cluster counts periods of one length.");

  /** What a role's column holds. */
  public enum Content {
    NUMBERS,
    LABELS,
    /** Labels, which several columns may give together, the outermost first. */
    NESTED_LABELS,
    /** Dates, or numbers. */
    TIMES,
    ANY;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final String words;
  private final Content content;
  private final String help;

  ColumnRole(String words, Content content, String help) {
    this.words = words;
    this.content = content;
    this.help = help;
  }

  /** The role as it stands in a sentence. */
  public String words() {
    return words;
  }

  public Content content() {
    return content;
  }

  /** Whole sentences, for a help page or a control. */
  public String help() {
    return help;
  }

  /** The name on the command line. */
  public String flag() {
    return "--" + toString().replace('_', '-');
  }

  /** The name in R. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
