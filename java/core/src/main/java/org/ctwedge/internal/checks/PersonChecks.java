package org.ctwedge.internal.checks;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.InputRowDesign;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/** Whether the person column identifies participants, and whether a cohort lacks one. */
final class PersonChecks {
  /** Rows for each participant and occasion: worth a note, and more than a cohort usually has. */
  private static final double SEVERAL_ROWS = 1.5;

  private static final double MANY_ROWS = 3;

  private PersonChecks() {}

  /**
   * How the values of an identifier repeat within clusters.
   *
   * @param people its different values
   * @param again the rows whose value an earlier row has
   * @param together those of them that share that row's period, and its time if there is one
   * @param example two sorted rows with one value
   */
  private record Repeats(int people, int again, int together, int @Nullable [] example) {
    /** {@code codes} is by given row, from 0 to the number of rows, and −1 where missing. */
    static Repeats of(SortedTrial trial, int[] codes) {
      Rows rows = trial.rows();
      double[] time = rows.time();
      int[] latest = new int[codes.length + 1];
      Arrays.fill(latest, -1);
      int[] period = new int[latest.length];
      int people = 0;
      int again = 0;
      int together = 0;
      int[] example = null;
      for (int i = 0; i < rows.clusters(); i++) {
        int first = rows.firstRow(i);
        for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
          for (int k = rows.spellRow()[s]; k < rows.spellRow()[s + 1]; k++) {
            int code = codes[trial.sourceRow(k)];
            if (code < 0) {
              continue;
            }
            if (latest[code] < first) {
              people++;
            } else {
              again++;
              boolean atOnce = time == null || time[k] == time[latest[code]];
              together += period[code] == rows.period()[s] && atOnce ? 1 : 0;
              example = example != null ? example : new int[] {latest[code], k};
            }
            latest[code] = k;
            period[code] = rows.period()[s];
          }
        }
      }
      return new Repeats(people, again, together, example);
    }

    double rowsAnOccasion() {
      return (people + again) / (double) (people + again - together);
    }
  }

  static void requireCohort(SortedTrial trial) {
    Rows rows = trial.rows();
    if (rows.person() == null) {
      return;
    }
    int people = rows.cohortSize();
    InputRowDesign source = trial.origin().source();
    String name = source == null || source.person() == null ? "person" : source.person().name();
    if (people >= rows.size()) {
      throw new InputException(
          ("No value of '%s' repeats within a cluster, so nobody is seen twice and there "
                  + "is no cohort. Leave out 'person', or name the column that follows participants"
                  + " from visit to visit.")
              .formatted(name));
    }
    if (people == rows.clusters()) {
      throw new InputException(
          ("Column '%s' has one value in each cluster, so participants cannot be told apart from"
                  + " clusters. Leave out 'person', or name the column of participants.")
              .formatted(name));
    }
  }

  /** For a trial with a person column. */
  static void checkCohort(
      SortedTrial trial, Labels person, List<UnusedColumn> unused, List<Note> notes) {
    boolean restarts = noteSharedLabels(trial, person, notes);
    int[] codes = new UnusedColumn(ColumnNameHint.PERSON, person).codes();
    double rows = Repeats.of(trial, codes).rowsAnOccasion();
    UnusedColumn partner = rows > 1 ? partner(trial, codes, unused, true) : null;
    if (partner == null && rows < SEVERAL_ROWS) {
      return;
    }
    String text =
        ("Each value of '%s' has on average %s rows in one cluster%s, and they are fitted as one"
                + " participant. If they are different participants, as when children are numbered"
                + " within households, give %s as the 'person'.")
            .formatted(
                person.name(),
                Prose.significant(rows, 2),
                trial.rows().time() == null ? "-period" : " at one time",
                partner == null ? "both columns" : both(partner.name(), person.name()));
    // Numbers that are unique in the whole trial cannot be those within a household.
    notes.add(
        partner != null || (restarts && rows >= MANY_ROWS)
            ? Note.warn("person_many_rows", Subject.DATA, text)
            : Note.info("person_many_rows", Subject.DATA, text));
  }

  /** For a trial without one: looks for a column that follows participants from visit to visit. */
  static void checkOverlooked(SortedTrial trial, List<UnusedColumn> unused, List<Note> notes) {
    for (UnusedColumn id : unused) {
      Note note = id.hint() == ColumnNameHint.PERSON ? overlooked(trial, id, unused) : null;
      if (note != null) {
        notes.add(note);
        return;
      }
    }
  }

  private static @Nullable Note overlooked(
      SortedTrial trial, UnusedColumn id, List<UnusedColumn> unused) {
    // Here any two rows of one cluster-period count as one occasion.
    SortedTrial untimed =
        new SortedTrial(
            trial.rows().withTimes(null), trial.source(), trial.sourceSize(), trial.origin());
    int[] codes = id.codes();
    Repeats repeats = Repeats.of(untimed, codes);
    UnusedColumn household = repeats.together > 0 ? partner(untimed, codes, unused, false) : null;
    if (household != null) {
      repeats = Repeats.of(untimed, paired(codes, household.codes()));
    }
    int[] example = repeats.example;
    // An id of clusters, periods or staff has few values, or many rows in each cluster-period.
    if (example == null
        || repeats.people < 2 * trial.rows().clusters()
        || repeats.rowsAnOccasion() > 5) {
      return null;
    }
    RowErrors problems = trial.origin().problems();
    String text =
        ("Column '%s' repeats within a cluster in %s of %s rows, as in rows %s and %s. They are"
                + " fitted as different participants. If they are the same participants seen"
                + " again, give %s as the 'person'.%s")
            .formatted(
                id.name(),
                repeats.again,
                trial.rows().size(),
                problems.number(trial.sourceRow(example[0])),
                problems.number(trial.sourceRow(example[1])),
                household == null ? "'" + id.name() + "'" : both(household.name(), id.name()),
                repeats.rowsAnOccasion() < SEVERAL_ROWS
                    ? ""
                    : " If it numbers them within households, give the household's column too.");
    return 20 * repeats.again >= trial.rows().size()
        ? Note.warn("person_overlooked", Subject.DATA, text)
        : Note.info("person_overlooked", Subject.DATA, text);
  }

  private static String both(String one, String other) {
    return "both '" + one + "' and '" + other + "'";
  }

  /**
   * A column that tells apart the rows that share a code on one occasion. A column of participants
   * does so only in a {@code cohort}, where it must also recur, since it may just number the rows.
   */
  private static @Nullable UnusedColumn partner(
      SortedTrial trial, int[] codes, List<UnusedColumn> unused, boolean cohort) {
    for (UnusedColumn other : unused) {
      if (other.hint() == ColumnNameHint.HOUSEHOLD
          || (cohort && other.hint() == ColumnNameHint.PERSON)) {
        Repeats pairs = Repeats.of(trial, paired(codes, other.codes()));
        if (10 * pairs.together < Repeats.of(trial, codes).together
            && (other.hint() == ColumnNameHint.HOUSEHOLD
                || 20 * pairs.again >= trial.rows().size())) {
          return other;
        }
      }
    }
    return null;
  }

  private static int[] paired(int[] one, int[] other) {
    Map<Long, Integer> known = new HashMap<>();
    int[] codes = new int[one.length];
    for (int row = 0; row < codes.length; row++) {
      long pair = one[row] * (codes.length + 1L) + other[row];
      codes[row] =
          one[row] < 0 || other[row] < 0 ? -1 : known.computeIfAbsent(pair, key -> known.size());
    }
    return codes;
  }

  /** Tells how labels in several clusters were read, and returns whether they restart in each. */
  private static boolean noteSharedLabels(SortedTrial trial, Labels person, List<Note> notes) {
    Rows rows = trial.rows();
    int[] home = new int[person.levels().size()];
    Arrays.fill(home, -1);
    boolean[] shared = new boolean[home.length];
    int labels = 0;
    int sharedLabels = 0;
    String example = "";
    for (int i = 0; i < rows.clusters(); i++) {
      for (int k = rows.firstRow(i); k < rows.firstRow(i + 1); k++) {
        int code = person.code(trial.sourceRow(k));
        if (home[code] < 0) {
          home[code] = i;
          labels++;
        } else if (home[code] != i && !shared[code]) {
          shared[code] = true;
          if (sharedLabels++ == 0) {
            List<String> clusters = trial.origin().clusters();
            example =
                "'%s' is in clusters '%s' and '%s'"
                    .formatted(
                        person.levels().get(code), clusters.get(home[code]), clusters.get(i));
          }
        }
      }
    }
    // Where numbers restart, every cluster but the largest shares most of its own.
    int sharedRows = 0;
    for (int k = 0; k < rows.size(); k++) {
      sharedRows += shared[person.code(trial.sourceRow(k))] ? 1 : 0;
    }
    boolean restarts = 3 * sharedRows > rows.size();
    if (restarts) {
      notes.add(
          Note.info(
              "person_restarts",
              Subject.DATA,
              ("The values of '%s' restart in each cluster, so the same one in two "
                      + "clusters is taken as two participants.")
                  .formatted(person.name())));
    } else if (sharedLabels > 0) {
      notes.add(
          Note.warn(
              "person_in_several_clusters",
              Subject.DATA,
              ("The values of '%s' look trial-wide, but %s of the %s are in several "
                      + "clusters: %s. Each is taken as a different participant in each cluster. "
                      + "Correct the row, or keep a participant who moved in their first cluster.")
                  .formatted(person.name(), sharedLabels, labels, example)));
    }
    return restarts;
  }
}
