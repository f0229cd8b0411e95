package org.ctwedge.internal.rows.codes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.codes.DistinctValues.Value;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;

/** Reads an outcome of named categories as their positions, from 1 for the lowest. */
public record OrderedCategories(Numbers positions, List<String> names) {
  private static final Pattern LEADING_NUMBER = Pattern.compile("\\s*(-?\\d+(\\.\\d+)?)(\\D.*)?");

  private static final Pattern GRADE = Pattern.compile(".*\\d.*|(.* )?([a-z]|[ivx]+)");
  private static final Set<String> RIGHT_BY_CHANCE =
      Set.of("absent", "mild", "moderate", "severe", "very severe");

  /** Takes the order that is {@code stated}, or if that is empty the column's own. */
  public static OrderedCategories read(
      Column column, List<String> stated, RowErrors problems, List<Note> notes) {
    DistinctValues values = new DistinctValues(column, problems);
    List<String> names = stated.isEmpty() ? ownOrder(values) : stated;
    if (stated.isEmpty() && onlyAlphabetical(names)) {
      notes.add(
          Note.warn(
              "categories_alphabetical",
              Subject.DATA,
              ("The categories of '%s' are in alphabetical order: %s. If that is not their true order,"
                      + " the estimate is wrong. List them in the option 'categories' to correct or confirm it.")
                  .formatted(column.name(), String.join(" < ", names))));
    }
    Map<String, Integer> place = new HashMap<>();
    for (String name : names) {
      Value found = values.find(name);
      if (place.put(found == null ? LabelVocabulary.key(name) : found.key(), place.size() + 1)
          != null) {
        throw new InputException(
            "The categories of '%s' have '%s' twice. List each once, from the lowest to the highest."
                .formatted(column.name(), name));
      }
    }
    Labels labels = values.labels;
    int[] byLevel =
        labels.levels().stream()
            .mapToInt(text -> place.getOrDefault(LabelVocabulary.key(text), 0))
            .toArray();
    double[] positions = new double[labels.size()];
    for (int row = 0; row < positions.length; row++) {
      int position = labels.missing(row) ? 0 : byLevel[labels.code(row)];
      if (position == 0 && !labels.missing(row) && !problems.excluded(row)) {
        throw problems.at(
            column, row, "which is not among the 'categories'. Add it, or mark it as missing.");
      }
      positions[row] = position == 0 ? Double.NaN : position;
    }
    return new OrderedCategories(Numbers.of(column.name(), positions), List.copyOf(names));
  }

  private static List<String> ownOrder(DistinctValues values) {
    Labels labels = values.labels;
    List<String> levels = new ArrayList<>(labels.levels());
    levels.removeIf(String::isBlank);
    if (labels.order() == Labels.Order.ORDERED) {
      return levels;
    }
    List<Double> numbers = levels.stream().map(OrderedCategories::leadingNumber).toList();
    if (!numbers.contains(Double.NaN) && new HashSet<>(numbers).size() == numbers.size()) {
      levels.sort(Comparator.comparingDouble(OrderedCategories::leadingNumber));
      return levels;
    }
    // R sorts a factor's levels by the alphabet, unless somebody chose their order.
    if (labels.order() == Labels.Order.LISTED
        && !levels.equals(levels.stream().sorted().toList())
        && !levels.equals(levels.stream().sorted(String.CASE_INSENSITIVE_ORDER).toList())) {
      return levels;
    }
    throw new InputException(
        ("The categories of '%s' have no clear order: %s. List them from the lowest to the highest"
                + " in the option 'categories', or use an ordered factor.")
            .formatted(labels.name(), values.listed()));
  }

  /** R orders a factor by the alphabet by default. Grades such as A, B and C are meant so. */
  private static boolean onlyAlphabetical(List<String> names) {
    List<String> keys = names.stream().map(LabelVocabulary::key).toList();
    boolean grades = keys.stream().allMatch(key -> GRADE.matcher(key).matches());
    return keys.equals(keys.stream().sorted().toList())
        && !grades
        && !RIGHT_BY_CHANCE.containsAll(keys);
  }

  /** The 2 of "2" or of "2: slight disability"; NaN if there is none. */
  private static double leadingNumber(String label) {
    Matcher match = LEADING_NUMBER.matcher(label);
    return match.matches() ? Double.parseDouble(match.group(1)) : Double.NaN;
  }
}
