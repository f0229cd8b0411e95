package org.ctwedge.io.spec;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.model.Model;
import org.ctwedge.option.Option;
import org.ctwedge.option.Options;
import org.ctwedge.results.OutcomeAnalysis;
import org.ctwedge.results.Rehearsal;
import org.ctwedge.results.ReportedTest;
import org.ctwedge.results.TrialResults;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * A statistical analysis plan that a program can run: the columns, the filters, and each outcome
 * with its model, test, subgroups and sensitivity analyses. It holds names and values, and no code.
 *
 * <p>A key at the top holds for every outcome. An outcome overrides it, and a sensitivity analysis
 * overrides its outcome. Filters add up, and null removes a key.
 */
public final class AnalysisFile {
  private static final int FORMAT = 1;
  private static final List<String> ROLES =
      List.of(OutcomeAnalysis.PRIMARY, "secondary", "safety", "exploratory");

  private static final List<String> LIST_KEYS =
      List.of(
          "outcomes", "sensitivity", "subgroups", "where", "covariates", "factors", "adjust_for");

  private static final List<String> MODEL_KEYS = Options.MODEL.stream().map(Option::name).toList();

  /** The subgroups have a key of their own. */
  private static final List<String> SHARED_KEYS =
      Stream.of(TrialSpec.COLUMN_KEYS, TrialSpec.VALUE_KEYS, MODEL_KEYS, ResultsSpec.TEST_KEYS)
          .flatMap(List::stream)
          .filter(key -> !key.equals("by"))
          .toList();

  /** The keys that say who was where, when and under which condition. */
  private static final List<String> ALLOCATION_KEYS =
      List.of(
          "cluster",
          "treatment",
          "treated",
          "period",
          "time",
          "calendar",
          "period_starts",
          "period_length",
          "date_origin",
          "cluster_start",
          "where");

  private static final List<String> MARGIN_KEYS = List.of("null", "null_difference");

  /** For a margin at the top of the file, the first outcome that takes it. */
  private final Map<String, Fields> sharingMargin = new HashMap<>();

  private final Fields fields;
  private final String checksum;
  private final List<Fields> analyses = new ArrayList<>();
  private final Set<String> columns = new TreeSet<>();

  private AnalysisFile(Fields fields, String checksum) {
    this.fields = fields;
    this.checksum = checksum;
    if (fields.integer("format", FORMAT) != FORMAT) {
      throw new InputException(
          "The analysis file has format "
              + fields.integer("format")
              + ", and this release reads "
              + FORMAT
              + ". Upgrade ctwedge.");
    }
    fields.only(
        "the analysis file",
        keys(
            "format",
            "title",
            "outcomes",
            "subgroups",
            "adjust",
            "adjust_for",
            "strata",
            "reassignments",
            "seed",
            "statistic"));
    title();
    Set<String> names = new LinkedHashSet<>();
    for (Fields outcome : fields.each("outcomes")) {
      String name = outcome.has("name") ? outcome.text("name") : outcome.text("outcome");
      if (!names.add(name)) {
        throw new InputException(
            "Two outcomes are named '" + name + "'. Give each its own 'name'.");
      }
      try {
        addOutcome(outcome.with("name", name));
      } catch (InputException problem) {
        throw new InputException("In the outcome '" + name + "': " + problem.getMessage(), problem);
      }
    }
    if (names.isEmpty()) {
      throw new InputException("'outcomes' is empty. Give at least one.");
    }
    if (fields.has("at") && analyses.stream().noneMatch(spec -> spec.has("at"))) {
      throw new InputException(
          "'at' is a time of follow-up, and no outcome is a time to an event. Leave it out.");
    }
    ResultsSpec.multiplicity(fields, null).check(List.copyOf(names));
    if (fields.has("strata")) {
      columns.add(fields.text("strata"));
    }
  }

  /**
   * Reads a file, whose checksum is the SHA-256 of its bytes.
   *
   * @throws InputException for any fault that shows without data
   */
  public static AnalysisFile read(Path file) {
    return new AnalysisFile(Json.read(file), Checksums.ofFile(file));
  }

  /** From the text of such a file. */
  public static AnalysisFile parse(String text) {
    return new AnalysisFile(Json.parse(text, "the analysis"), Checksums.ofText(text));
  }

  /** The text of a file with these fields, laid out for a reader. */
  public static String write(Fields fields) {
    return new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create()
            .toJson(
                JsonParser.parseString(
                    Json.write(tidied(Fields.empty().with("format", FORMAT).with(fields)))))
        + "\n";
  }

  /** R has no single values, so a list of one is written as its value where no list is meant. */
  private static Fields tidied(Fields given) {
    Fields tidy = Fields.empty();
    for (String key : given.toMap().keySet()) {
      List<Object> values =
          given.list(key).stream()
              .<Object>map(value -> value instanceof Fields inner ? tidied(inner) : value)
              .toList();
      boolean removed =
          values.size() == 1 && values.get(0) instanceof Double number && number.isNaN();
      tidy =
          tidy.with(
              key,
              removed || (values.size() == 1 && !LIST_KEYS.contains(key)) ? values.get(0) : values);
    }
    return tidy;
  }

  private static List<String> keys(String... own) {
    return Stream.concat(Stream.of(own), SHARED_KEYS.stream()).toList();
  }

  private static Fields overridden(Fields outer, Fields inner) {
    Fields merged = outer;
    for (Map.Entry<String, Object> entry : inner.toMap().entrySet()) {
      String key = entry.getKey();
      if (entry.getValue() instanceof Double number && number.isNaN()) {
        merged = merged.with(key, null);
      } else if (key.equals("where")) {
        merged =
            merged.with(
                key,
                Stream.of(outer, inner)
                    .flatMap(one -> TrialSpec.texts(one, key).stream())
                    .toList());
      } else {
        merged = merged.with(key, entry.getValue());
      }
    }
    return merged;
  }

  private static Fields select(Fields from, List<String> keys) {
    Map<String, Object> kept = from.toMap();
    kept.keySet().retainAll(keys);
    return overridden(Fields.empty(), new Fields(kept));
  }

  private void addOutcome(Fields outcome) {
    outcome.only("an outcome", keys("name", "label", "role", "subgroups", "sensitivity"));
    Fields all = overridden(select(fields, keys("subgroups")), outcome);
    if (!all.has("follow_up") && !outcome.has("at")) {
      all = all.with("at", null);
    }
    if (all.has("role") && !ROLES.contains(all.text("role"))) {
      throw new InputException(
          "Unknown role '" + all.text("role") + "'. Use: " + String.join(", ", ROLES) + ".");
    }
    List<String> subgroups = all.choices("subgroups", text -> text, List.of());
    if (subgroups.isEmpty() && outcome.flag(Options.SHARED_TREND.name())) {
      throw new InputException(
          "'shared_trend' is for 'subgroups', and there are none. Leave it out.");
    }
    Fields own = select(all, keys("name", "label", "role"));
    Fields main = own.with(Options.SHARED_TREND.name(), null);
    Fields first = add(main.with("analysis", OutcomeAnalysis.MAIN));
    for (String key : MARGIN_KEYS) {
      if (first.has(key) && !outcome.has(key)) {
        requireSameMeasure(key, sharingMargin.computeIfAbsent(key, unseen -> first), first);
      }
    }
    // Each subgroup's effect is described, and the margin is for the overall one.
    Fields unmargined =
        own.with("null", null).with("null_difference", null).with("alternative", null);
    for (String column : subgroups) {
      add(unmargined.with("by", column).with("analysis", "subgroups by " + column));
    }
    Set<String> names = new HashSet<>(List.of(OutcomeAnalysis.MAIN));
    for (Fields changes : all.has("sensitivity") ? all.each("sensitivity") : List.<Fields>of()) {
      String name = changes.only("a sensitivity analysis", keys("name")).text("name");
      if (!names.add(name)) {
        throw new InputException(
            "Two analyses are named '"
                + name
                + "'. Give each sensitivity analysis its own 'name'.");
      }
      Fields changed = add(overridden(main, changes.with("name", null)).with("analysis", name));
      for (String key : MARGIN_KEYS) {
        if (changed.has(key) && !changes.has(key)) {
          requireSameMeasure(key, first, changed);
        }
      }
    }
  }

  /** A margin means something only for the measure that it was set for. */
  private static void requireSameMeasure(String key, Fields from, Fields heir) {
    if (!measure(key, from).equals(measure(key, heir))) {
      throw new InputException(
          "'"
              + key
              + "' is "
              + Numbers.text(heir.number(key))
              + " for the "
              + measure(key, from)
              + ", and the analysis '"
              + heir.text("analysis")
              + "' would take it for the "
              + measure(key, heir)
              + ". Give that analysis a '"
              + key
              + "' of its own, or the value null for no margin.");
    }
  }

  private static String measure(String key, Fields spec) {
    Model model = AnalysisSpec.forData(spec);
    if (key.equals("null_difference") || model.link().additive()) {
      return spec.has("transform")
          ? "ratio of geometric means"
          : model.family().meanWord() + " difference";
    }
    return model.link().givesRatio()
        ? model.link().ratioOf(model.family()) + " ratio"
        : model.link() + " difference";
  }

  private Fields add(Fields given) {
    String implied =
        given.has("follow_up") ? "survival" : given.has("categories") ? "ordinal" : null;
    Fields spec = given.has("family") ? given : given.with("family", implied);
    columns.addAll(TrialSpec.columns(spec));
    ResultsSpec.analysis(
        spec,
        () -> {
          throw new IllegalStateException("Only the names and the test are checked");
        });
    if (!AnalysisSpec.forData(spec).family().continuous() && spec.has("transform")) {
      throw new InputException(
          "'transform' is for a continuous outcome. Leave it out, or leave out 'family'.");
    }
    for (String key : MARGIN_KEYS) {
      if (spec.has(key) && measure(key, spec).equals("risk difference")) {
        ReportedTest.requireRiskDifference(spec.number(key));
      }
    }
    analyses.add(spec);
    return spec;
  }

  /** The keys as they were given. */
  public Fields fields() {
    return fields;
  }

  public String title() {
    return fields.choice("title", text -> text, "");
  }

  public String checksum() {
    return checksum;
  }

  /** Every analysis with all the keys that apply to it, and with its "name" and "analysis". */
  public List<Fields> analyses() {
    return List.copyOf(analyses);
  }

  /** The columns that the data must have, in alphabetical order. */
  public List<String> columns() {
    return List.copyOf(columns);
  }

  /**
   * The keys from which a rehearsal reads the real allocation. Every analysis must have the same.
   */
  public Fields allocation() {
    Fields shared = select(fields, ALLOCATION_KEYS);
    for (Fields analysis : analyses) {
      for (String key : ALLOCATION_KEYS) {
        if (!key.equals("where")
            && !TrialSpec.texts(analysis, key).equals(TrialSpec.texts(shared, key))) {
          throw new InputException(
              "A rehearsal needs one allocation for all analyses. Give '"
                  + key
                  + "' only at the top of the analysis file.");
        }
      }
    }
    return shared;
  }

  /**
   * Runs every analysis.
   *
   * @param rehearsal the seed of a false allocation, or null for the real one
   */
  public TrialResults run(Sheet sheet, @Nullable Long rehearsal, int threads) {
    Rehearsal allocation =
        rehearsal == null
            ? null
            : Rehearsal.of(TrialSpec.read(allocation(), sheet, null), rehearsal);
    return TrialResults.of(
        analyses.stream()
            .map(
                spec ->
                    ResultsSpec.analysis(
                        spec,
                        () ->
                            Fit.of(
                                TrialSpec.read(spec, sheet, allocation),
                                AnalysisSpec.forData(spec))))
            .toList(),
        ResultsSpec.multiplicity(
            fields, fields.has("strata") ? sheet.labels(fields.text("strata")) : null),
        threads);
  }

  /** Of the values in the {@link #columns} that a sheet has. */
  public String dataChecksum(Sheet sheet) {
    return Checksums.ofColumns(
        columns.stream().filter(sheet::has).map(name -> TrialSpec.any(sheet, name)).toList());
  }

  /** A row for each analysis, with its model in words. */
  public Table outline() {
    return Table.from(analyses)
        .text("outcome", spec -> spec.text("name"))
        .text("role", spec -> spec.textOrNull("role"))
        .text("analysis", spec -> spec.text("analysis"))
        .text("model", spec -> AnalysisSpec.forData(spec).describe())
        .build();
  }
}
