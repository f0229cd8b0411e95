package org.ctwedge.guards;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ctwedge.Note;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.junit.jupiter.api.Test;

/** Conventions of the source that the compiler cannot check. */
class ConventionsTest {
  private static final Path ROOT = Path.of(System.getProperty("ctwedge.root")).normalize();
  private static final Pattern FAMILIES_HOME =
      Pattern.compile("/internal/family/|/model/(Family|Link)\\.java$");
  private static final String NAMES =
      Stream.concat(Arrays.stream(Family.values()), Arrays.stream(Link.values()))
          .map(Object::toString)
          .collect(Collectors.joining("|", "(?:", ")"));

  private static final String CONSTANT = "\\b(?:Family|Link)\\.[A-Z_]+\\b";
  private static final String TEXT = "\"" + NAMES + "\"";
  private static final Pattern JAVA_COMPARISON =
      Pattern.compile(
          String.join(
              "|",
              "[=!]=\\s*" + CONSTANT,
              CONSTANT + "\\s*(?:[=!]=|\\.equals)",
              "(?:equals|equalsIgnoreCase|contains)\\(\\s*(?:" + CONSTANT + "|" + TEXT + ")\\s*\\)",
              "switch \\([\\w.()]*(?i:family|link)(?:\\(\\))?\\)",
              "case " + TEXT));
  private static final Pattern R_COMPARISON =
      Pattern.compile(
          String.join(
              "|",
              "(?:[=!]=|%in%)\\s*(?:c\\([^)]*)?" + TEXT,
              TEXT + "\\s*(?:[=!]=|%in%)",
              "identical\\([^\n]*, " + TEXT + "\\)",
              "switch\\([^,]*(?:family|link),"));

  private static List<Path> files(String ending, String... folders) {
    return Arrays.stream(folders)
        .flatMap(
            folder -> {
              try (Stream<Path> found = Files.walk(ROOT.resolve(folder))) {
                return found.filter(file -> file.toString().endsWith(ending)).toList().stream();
              } catch (IOException problem) {
                throw new UncheckedIOException(problem);
              }
            })
        .toList();
  }

  private static List<Path> java() {
    return files(
        ".java", "java/core/src/main", "java/io/src/main", "java/cli/src/main", "java/r/src/main");
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private static List<String> matches(List<Path> files, Pattern pattern) {
    assertFalse(files.isEmpty());
    return files.stream()
        .flatMap(
            file ->
                pattern
                    .matcher(read(file))
                    .results()
                    .map(found -> file.getFileName() + ": " + found.group()))
        .toList();
  }

  @Test
  void onlyTheFamiliesOwnPackageComparesWithAFamilyOrLink() {
    List<Path> others =
        java().stream().filter(file -> !FAMILIES_HOME.matcher(file.toString()).find()).toList();
    assertEquals(List.of(), matches(others, JAVA_COMPARISON));
    assertEquals(List.of(), matches(files(".R", "rpkg/R", "rpkg/inst/app"), R_COMPARISON));
  }

  @Test
  void aComparisonWouldBeNoticed() {
    for (String breach :
        List.of(
            "model.family() == Family.POISSON",
            "Link.LOG != link",
            "link.equals(Link.LOGIT)",
            "switch (model.family()) {",
            "name.equals(\"binomial\")")) {
      assertTrue(JAVA_COMPARISON.matcher(breach).find(), breach);
    }
    for (String breach :
        List.of(
            "family == \"poisson\"",
            "link %in% c(\"other\", \"log\")",
            "identical(fit$link, \"logit\")",
            "switch(fit$family, binomial = 1)")) {
      assertTrue(R_COMPARISON.matcher(breach).find(), breach);
    }
  }

  @Test
  void onlyReleasedClassesShareAName() throws IOException {
    String released = Files.readString(ROOT.resolve("tests/api/java.txt")).replace('/', '.');
    Map<String, List<String>> byName = new TreeMap<>();
    for (Path file : java()) {
      String type = file.toString().replaceAll(".*/main/java/|\\.java$", "").replace('/', '.');
      byName.merge(
          file.getFileName().toString(),
          List.of(type),
          (first, second) -> Stream.concat(first.stream(), second.stream()).toList());
    }
    byName.remove("package-info.java");
    byName
        .values()
        .removeIf(
            types ->
                types.size() == 1
                    || types.stream().allMatch(type -> released.contains(type + " ")));
    assertEquals(Map.of(), byName);
  }

  @Test
  void everyNoteHasACode() {
    Set<String> factories = Set.of("info", "warn", "<init>");
    List<String> uncoded =
        LayersTest.CODE.stream()
            .filter(type -> !type.isEquivalentTo(Note.class))
            .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
            .filter(call -> call.getTargetOwner().isEquivalentTo(Note.class))
            .filter(call -> factories.contains(call.getName()))
            .filter(call -> call.getTarget().getRawParameterTypes().size() < 3)
            .map(call -> call.getOrigin().getFullName())
            .toList();
    assertEquals(List.of(), uncoded);
  }
}
