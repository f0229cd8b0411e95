package org.ctwedge.io.read;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Finds the delimiter from the start of a text. */
final class DelimiterDetector {
  /** A tie goes to the earlier, since commas are the likeliest to occur within cells. */
  private static final String CANDIDATES = "\t;|,";

  private static final int SAMPLE_ROWS = 200;

  private DelimiterDetector() {}

  /** The delimiter that a first line such as {@code sep=;} declares, if there is one. */
  static char declared(String sample) {
    int at = sample.startsWith("\"") ? 1 : 0;
    if (!sample.regionMatches(true, at, "sep=", 0, 4) || sample.length() < at + 5) {
      return ReadOptions.UNSET;
    }
    char mark = sample.charAt(at + 4);
    return ReadOptions.canDelimit(mark) ? mark : ReadOptions.UNSET;
  }

  /** The candidate that splits the most rows, and the longest run of rows, into equal counts. */
  static char detect(String sample) {
    char best = ',';
    int bestScore = 0;
    for (int i = 0; i < CANDIDATES.length(); i++) {
      int score = score(counts(sample, CANDIDATES.charAt(i)));
      if (score > bestScore) {
        best = CANDIDATES.charAt(i);
        bestScore = score;
      }
    }
    return best;
  }

  private static int score(List<Integer> counts) {
    int best = 0;
    for (int count : new HashSet<>(counts)) {
      int rows = 0;
      int run = 0;
      int longest = 0;
      for (int other : counts) {
        run = other == count ? run + 1 : 0;
        rows += other == count ? 1 : 0;
        longest = Math.max(longest, run);
      }
      best = count == 0 ? best : Math.max(best, rows + longest);
    }
    return best;
  }

  /** How often a mark occurs outside quotes in each of the first rows with text. */
  private static List<Integer> counts(String sample, char mark) {
    List<Integer> counts = new ArrayList<>();
    int count = 0;
    boolean quoted = false;
    boolean mayOpen = true;
    boolean hasText = false;
    for (int i = 0; i <= sample.length() && counts.size() < SAMPLE_ROWS; i++) {
      char c = i < sample.length() ? sample.charAt(i) : '\n';
      if (c == '"' && (quoted || mayOpen)) {
        quoted = !quoted;
        mayOpen = true;
        hasText = true;
      } else if (!quoted && (c == '\n' || c == '\r')) {
        if (hasText) {
          counts.add(count);
        }
        count = 0;
        hasText = false;
        mayOpen = true;
      } else if (!quoted && c != ' ') {
        count += c == mark ? 1 : 0;
        mayOpen = CANDIDATES.indexOf(c) >= 0;
        hasText |= !mayOpen;
      }
    }
    return counts;
  }
}
