package org.ctwedge.internal.rows.codes;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What labels say: 1 for the intervention or the event, 0 for its absence, or {@link #UNKNOWN}. */
public final class LabelVocabulary {
  public static final int UNKNOWN = -1;

  private static final Pattern GAPS = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Set<String> NO = Set.of("0", "false", "no", "n");
  private static final Set<String> YES = Set.of("1", "true", "yes", "y");
  private static final Set<String> NEGATIONS = Set.of("no", "not", "non", "without", "none");
  private static final Set<String> CONTROL =
      Set.of(
          ("control controls ctrl comparator comparison usual standard routine placebo "
                  + "untreated unexposed before pre preintervention baseline off tau")
              .split(" ", -1));
  private static final Set<String> TREATED =
      Set.of(
          ("intervention treated treatment exposed experimental active after post "
                  + "postintervention on")
              .split(" ", -1));
  private static final Set<String> FILLERS =
      Set.of("care of as arm group condition period phase practice".split(" ", -1));

  private LabelVocabulary() {}

  /** A label with its case, its outer spaces and a whole number's decimals taken off. */
  public static String key(String label) {
    String key = label.strip().toLowerCase(Locale.ROOT);
    // Some programs write whole numbers as 1.0.
    return key.length() > 2 && key.matches("[0-9]+[.,]0+") ? key.replaceAll("[.,].*", "") : key;
  }

  /** Which condition a label names or hints at. "Standard treatment" is the control. */
  static int condition(String key) {
    if (NO.contains(key) || YES.contains(key)) {
      return YES.contains(key) ? 1 : 0;
    }
    List<String> words = words(key);
    if (!Collections.disjoint(words, CONTROL) || !Collections.disjoint(words, NEGATIONS)) {
      return 0;
    }
    return Collections.disjoint(words, TREATED) ? UNKNOWN : 1;
  }

  /** Whether a label names a condition and nothing else, unlike "infection control bundle". */
  static boolean plainCondition(String key) {
    return condition(key) != UNKNOWN
        && words(key).stream()
            .allMatch(
                word ->
                    List.of(NO, YES, NEGATIONS, CONTROL, TREATED, FILLERS).stream()
                        .anyMatch(known -> known.contains(word)));
  }

  /** Which of two labels is the event, as 0 or 1; "not tested" makes "tested" the event. */
  public static int event(String first, String second) {
    int one = event(first);
    int other = event(second);
    if (one != UNKNOWN && other != UNKNOWN) {
      return one == other ? UNKNOWN : other;
    }
    return denies(first, second) ? 1 : denies(second, first) ? 0 : UNKNOWN;
  }

  public static int event(String key) {
    if (YES.contains(key) || List.of("event", "positive", "present").contains(key)) {
      return 1;
    }
    return NO.contains(key) || List.of("negative", "absent").contains(key) ? 0 : UNKNOWN;
  }

  private static boolean denies(String denial, String claim) {
    List<String> words = words(denial);
    return NEGATIONS.contains(words.get(0)) && words.subList(1, words.size()).equals(words(claim));
  }

  private static List<String> words(String key) {
    return List.of(GAPS.matcher(key).replaceAll(" ").strip().split(" ", -1));
  }
}
