package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;

/**
 * Notices numbers that are not measurements: codes for missing values, and ids that lost digits.
 */
public final class MissingCodeChecks {
  private static final Pattern CODE = Pattern.compile("-9+|-88+|99+|99+8|888+|777+");
  private static final Pattern NO_ANSWER =
      Pattern.compile(
          ".*\\b(missing|refused|declined|unknown|(not|don.?t|do not) (know|known|applicable|recorded|answered|done|available)|no answer|n/a)\\b.*");
  private static final Pattern NOT_SD =
      Pattern.compile("(^|.*[^a-z])(se|sem|stderr|std.?error|var|variance)($|[^a-z].*)");

  /** Registries number categories from 0 or 1, and seldom have more than this many. */
  private static final int MOST_CODES = 9;

  private static final int LARGEST_CODE = 20;

  private MissingCodeChecks() {}

  static void check(SortedTrial trial, TrialColumns given, List<Note> notes) {
    Rows rows = trial.rows();
    if (given.outcome instanceof Numbers own
        && !own.valueLabels().isEmpty()
        && given.event == null
        && given.followUp == null
        && trial.origin().outcome().categories().isEmpty()) {
      notes.addAll(screen(Numbers.of(own.name(), rows.outcomes()).labelled(own.valueLabels())));
    } else if (rows.outcome() != null && rows.count() == null) {
      noteCodes(trial.origin().outcome().name(), rows.outcomes(), notes);
    }
    FollowUp followUp = rows.followUp();
    if (followUp != null && given.followUp instanceof Numbers lengths) {
      noteCodes(lengths.name(), followUp.exit(), notes);
    }
    for (Rows.Covariate covariate : rows.covariates()) {
      if (covariate.levels().isEmpty()) {
        noteCodes(covariate.name(), covariate.values(), notes);
        noteFewValues(covariate, notes);
      }
    }
    if (given.sd != null && NOT_SD.matcher(given.sd.name().toLowerCase(Locale.ROOT)).matches()) {
      notes.add(
          Note.warn(
              "sd_misnamed",
              Subject.DATA,
              ("Column '%s' is given as 'sd', the standard deviation of the participants in a "
                      + "row. If it is a standard error or a variance, convert it.")
                  .formatted(given.sd.name())));
    }
    List<Column> ids = new ArrayList<>(given.cluster);
    ids.addAll(given.person);
    for (Column id : ids) {
      if (id instanceof Numbers numbers && !numbers.integer() && tooLong(numbers)) {
        notes.add(
            Note.warn(
                "ids_too_long",
                Subject.DATA,
                ("Column '%s' has numbers too long to be held exactly, so different ones "
                        + "may have merged. Read it as text.")
                    .formatted(id.name())));
      }
    }
  }

  /** Two values give the same fit as numbers or as categories. */
  private static void noteFewValues(Rows.Covariate covariate, List<Note> notes) {
    BitSet seen = new BitSet();
    for (double value : covariate.values()) {
      if (value < 0 || value > LARGEST_CODE || value != (int) value) {
        return;
      }
      seen.set((int) value);
    }
    if (seen.cardinality() > 2 && seen.cardinality() <= MOST_CODES) {
      notes.add(
          Note.info(
              "covariate_few_values",
              Subject.DATA,
              ("The covariate '%s' has only the values %s, and is fitted as a number with one slope."
                      + " If these are codes for categories, make it a factor.")
                  .formatted(
                      covariate.name(),
                      Prose.list(seen.stream().mapToObj(Integer::toString).toList()))));
    }
  }

  private static boolean tooLong(Numbers numbers) {
    for (int row = 0; row < numbers.size(); row++) {
      if (Math.abs(numbers.get(row)) > 0x1p53) {
        return true;
      }
    }
    return false;
  }

  /** For a variable that a caller will transform, which would hide its codes. */
  public static List<Note> screen(Numbers column) {
    List<Note> notes = new ArrayList<>();
    double[] values = column.toArray();
    for (Map.Entry<Double, String> label : new TreeMap<>(column.valueLabels()).entrySet()) {
      double code = label.getKey();
      if (NO_ANSWER.matcher(label.getValue().toLowerCase(Locale.ROOT)).matches()
          && Arrays.stream(values).anyMatch(value -> value == code)) {
        notes.add(
            Note.warn(
                "missing_value_code",
                Subject.DATA,
                ("The value %s of '%s' is labelled '%s', but is not declared missing, so "
                        + "it enters as a number. Mark it as missing.")
                    .formatted(Numbers.text(code), column.name(), label.getValue())));
      }
    }
    if (notes.isEmpty()) {
      noteCodes(column.name(), values, notes);
    }
    return notes;
  }

  /** A code such as 999 or −99 stands alone at one end of the column. */
  private static void noteCodes(String name, double[] values, List<Note> notes) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    for (double end : new double[] {high, low}) {
      if (end == Math.rint(end)
          && CODE.matcher(Numbers.text(end)).matches()
          && apart(end, values)) {
        notes.add(
            Note.warn(
                "missing_value_code",
                Subject.DATA,
                ("Column '%s' has the value %s in %s of its rows, far from all others. If "
                        + "that is a code for a missing value, mark it as missing.")
                    .formatted(
                        name,
                        Numbers.text(end),
                        Arrays.stream(values).filter(value -> value == end).count())));
      }
    }
  }

  private static boolean apart(double end, double[] values) {
    double[] rest =
        Arrays.stream(values).filter(value -> value > end || value < end).sorted().toArray();
    long uses = Arrays.stream(values).filter(value -> value == end).count();
    if (rest.length < 10 || rest[0] == rest[rest.length - 1]) {
      return false;
    }
    double range = rest[rest.length - 1] - rest[0];
    double gap = end > rest[0] ? end - rest[rest.length - 1] : rest[0] - end;
    if (end < 0 && rest[0] >= 0 && (uses > 1 || end < -9)) {
      return true;
    }
    // A long tail may end on 99 by chance, but hardly more than once.
    return uses >= 5 ? gap > range / 4 : gap > range && (uses > 1 || Math.abs(end) % 1000 == 999);
  }
}
