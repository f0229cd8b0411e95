package org.ctwedge.io.read;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.ctwedge.table.Prose;

/** Cleans and compares the text of cells and names. */
final class CellText {
  private static final int QUOTED_LENGTH = 60;

  /** East Asian keyboards type digits, and the marks among them, in full width. */
  private static final Pattern FULL_WIDTH_NUMBER = Pattern.compile("[-+.,/: 0-9\\uFF0B-\\uFF1A]+");

  private CellText() {}

  /** Removes differences that nobody can see, which would otherwise split a cluster in two. */
  static String clean(String text) {
    StringBuilder out = new StringBuilder(text.length());
    boolean mayCompose = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isSpaceChar(c)) {
        out.append(' ');
      } else if (c != 0x200B && c != 0xFEFF) {
        out.append(c);
        mayCompose |= c >= 0x300;
      }
    }
    String trimmed = out.toString().trim();
    if (!mayCompose) {
      return trimmed;
    }
    boolean wideNumber = FULL_WIDTH_NUMBER.matcher(trimmed).matches();
    return Normalizer.normalize(trimmed, wideNumber ? Normalizer.Form.NFKC : Normalizer.Form.NFC);
  }

  /** Equal for names that differ only in letter case and stray spaces. */
  static String key(String name) {
    StringBuilder out = new StringBuilder();
    String lower = clean(name).toLowerCase(Locale.ROOT);
    for (int i = 0; i < lower.length(); i++) {
      if (lower.charAt(i) > ' ') {
        out.append(lower.charAt(i));
      } else if (lower.charAt(i - 1) > ' ') {
        out.append(' ');
      }
    }
    return out.toString();
  }

  /** A user's text for a message: short, and unable to drive a terminal. */
  static String quote(String text) {
    StringBuilder out = new StringBuilder("'");
    text.codePoints()
        .limit(QUOTED_LENGTH)
        .forEach(c -> out.appendCodePoint(Character.isISOControl(c) ? '?' : c));
    return out.append(out.length() <= text.length() ? "...'" : "'").toString();
  }

  /** The first few of some names, quoted. */
  static String list(List<String> names, int most) {
    return Prose.list(names.stream().map(CellText::quote).toList(), most);
  }

  static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /** Whether a cell is a number, with either decimal mark, or a date. */
  static boolean isValue(String cell) {
    return !Double.isNaN(NumberParser.parse(cell, '.'))
        || !Double.isNaN(NumberParser.parse(cell, ','))
        || DateText.parse(cell) != null;
  }

  /** The Levenshtein distance, between the starts of very long texts. */
  static int distance(String a, String b) {
    int[] cost = new int[Math.min(b.length(), QUOTED_LENGTH) + 1];
    Arrays.setAll(cost, j -> j);
    for (int i = 0; i < Math.min(a.length(), QUOTED_LENGTH); i++) {
      int diagonal = cost[0]++;
      for (int j = 1; j < cost.length; j++) {
        int replace = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
        diagonal = cost[j];
        cost[j] = Math.min(replace, Math.min(cost[j], cost[j - 1]) + 1);
      }
    }
    return cost[cost.length - 1];
  }
}
