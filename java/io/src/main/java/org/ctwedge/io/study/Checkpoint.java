package org.ctwedge.io.study;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.study.Part;
import org.ctwedge.study.Study;

/**
 * A folder that holds a study's definition and its finished parts. Every file appears whole or not
 * at all, so a process may be killed at any moment, and several may share the folder.
 */
final class Checkpoint {
  private static final String DEFINITION = "study.json";

  /** Before this format, unequal sizes and subgroups went to a design's rows in their own order. */
  private static final int BY_SEQUENCE = 3;

  private final Path folder;
  private final Study study;

  /** Tells this study's parts from any that were copied in beside them. */
  private final String stamp;

  private final int format;

  private Checkpoint(Path folder, Study study, String stamp, int format) {
    this.study = study;
    this.format = format;
    this.folder = folder;
    this.stamp = stamp;
  }

  /** Starts a checkpoint, or opens one after checking that it is this study's. */
  static Checkpoint open(Path folder, Study study, boolean create) {
    String definition = definition(study);
    Path file = folder.resolve(DEFINITION);
    if (!Files.exists(file)) {
      if (!create
          || (Files.isDirectory(folder) && !parts(folder).isEmpty() && !Files.exists(file))) {
        throw new InputException(
            "'"
                + folder
                + "' has no "
                + DEFINITION
                + ", so it is no checkpoint. Check the folder's name.");
      }
      try {
        Files.createDirectories(folder);
      } catch (IOException unwritable) {
        throw new InputException(
            "Cannot create the folder '" + folder + "'. Choose another checkpoint.", unwritable);
      }
      boolean plain = definition(byRowOrder(study)).equals(definition);
      int format = Math.max(StudySpec.format(study), plain ? 1 : BY_SEQUENCE);
      String text = Json.write(StudySpec.write(study).with("format", format));
      AtomicFile.write(file, out -> out.write(text));
    }
    // The saved study is read and written again, so that a later release can add keys.
    Fields saved = Json.read(file);
    Study written = StudySpec.read(saved, new ArrayList<>());
    int format = saved.integer("format");
    Study drawn = format < BY_SEQUENCE ? byRowOrder(written) : written;
    if (!definition(written).equals(definition) && !definition(drawn).equals(definition)) {
      throw new InputException(
          "The checkpoint '"
              + folder
              + "' is from a different study: its scenarios, analyses, replicates, seed"
              + " or 'keep' differ. Use another folder, or the study in its "
              + DEFINITION
              + ".");
    }
    byte[] text = Json.write(saved).getBytes(StandardCharsets.UTF_8);
    return new Checkpoint(folder, drawn, UUID.nameUUIDFromBytes(text).toString(), format);
  }

  private static String definition(Study study) {
    return Json.write(StudySpec.write(study));
  }

  private static Study byRowOrder(Study study) {
    List<Study.Case> cases =
        study.cases().stream()
            .map(one -> new Study.Case(one.name(), one.scenario().byRowOrder(), one.analyses()))
            .toList();
    return new Study(cases, study.replicates(), study.seed(), study.keep());
  }

  /** The study whose trials the parts hold. */
  Study study() {
    return study;
  }

  boolean drawsLike(Study other) {
    return definition(study).equals(definition(other));
  }

  private static List<Path> parts(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.getFileName().toString().matches("part-\\d+-\\d+\\.json"))
          .sorted()
          .toList();
    } catch (IOException unreadable) {
      throw new InputException(
          "Cannot read the folder '" + folder + "'. Check its permissions.", unreadable);
    }
  }

  void save(Part part) {
    String text = Json.write(Parts.write(part).with("format", format).with("study", stamp));
    AtomicFile.write(folder.resolve("part-" + part.range() + ".json"), out -> out.write(text));
  }

  /**
   * Hands over the saved parts one at a time. A damaged one is reported, and left to be run again.
   */
  void load(Consumer<Part> sink, List<Note> notes) {
    for (Path file : parts(folder)) {
      Fields part;
      try {
        part = Json.read(file);
      } catch (InputException damaged) {
        notes.add(
            Note.warn(
                "checkpoint_damaged",
                Note.Subject.FILE,
                "'" + file + "' is damaged, and its replicates count as not run."));
        continue;
      }
      if (!stamp.equals(part.textOrNull("study"))) {
        throw new InputException(
            "'" + file + "' is from a different study. Move it out of the checkpoint.");
      }
      sink.accept(Parts.read(part));
    }
  }
}
