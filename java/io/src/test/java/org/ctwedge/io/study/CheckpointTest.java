package org.ctwedge.io.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Range;
import org.ctwedge.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
  private static final Path FIXTURES =
      Path.of(System.getProperty("ctwedge.root"), "tests/fixtures/format-1");
  private static final Study STUDY =
      StudySpec.read(Json.read(FIXTURES.resolve("scenarios.json")), new ArrayList<>());

  @TempDir Path folder;

  private static StudyRun finished(Study study, Path checkpoint) {
    StudyRun run = new StudyRun(study, checkpoint);
    run.run(run.all(), 2, share -> {});
    return run;
  }

  private static Path firstPart(Path checkpoint) throws IOException {
    try (Stream<Path> files = Files.list(checkpoint)) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("part-"))
          .sorted()
          .findFirst()
          .orElseThrow();
    }
  }

  @Test
  void aResumedStudyIsIdentical() throws IOException {
    new StudyRun(STUDY, folder).run(new Range(4, 9), 1, share -> {});
    Files.writeString(firstPart(folder), "{\"format\": 1, \"fir");
    StudyRun resumed = finished(STUDY, folder);
    assertEquals(STUDY.run(1).performance(), resumed.results().performance());
    assertTrue(resumed.notes().get(0).text().contains("damaged"));
    assertEquals(List.of(), new StudyRun(STUDY, folder).missing());
  }

  @Test
  void shardsMergeOnlyWhenComplete() {
    StudyRun merged = new StudyRun(STUDY, null);
    for (int shard = 1; shard <= 3; shard++) {
      assertThrows(InputException.class, merged::results);
      new StudyRun(STUDY, folder.resolve("s" + shard))
          .run(merged.all().shard(shard, 3), 2, share -> {});
      merged.merge(folder.resolve("s" + shard));
    }
    assertEquals(STUDY.run(1).performance(), merged.results().performance());
  }

  @Test
  void anotherStudysFilesAreRefused() throws IOException {
    Study other = new Study(STUDY.cases(), STUDY.replicates(), 8, true);
    finished(STUDY, folder.resolve("a"));
    assertTrue(
        assertThrows(InputException.class, () -> new StudyRun(other, folder.resolve("a")))
            .getMessage()
            .contains("different study"));
    new StudyRun(other, folder.resolve("b"));
    Path part = firstPart(folder.resolve("a"));
    Files.copy(part, folder.resolve("b").resolve(part.getFileName()));
    assertTrue(
        assertThrows(InputException.class, () -> new StudyRun(other, folder.resolve("b")))
            .getMessage()
            .contains("different study"));
  }

  /** The fixture holds half the replicates, so this also pins the random streams. */
  @Test
  void aCheckpointOfFormat1Resumes() {
    StudyRun run = new StudyRun(STUDY, null);
    run.merge(FIXTURES.resolve("checkpoint"));
    assertEquals(List.of(new Range(7, 12)), run.missing());
    run.run(run.all(), 1, share -> {});
    List<Performance> fresh = STUDY.run(1).performance();
    for (int k = 0; k < fresh.size(); k++) {
      assertEquals(
          fresh.get(k).sd().value(), run.results().performance().get(k).sd().value(), 1e-5);
      assertEquals(fresh.get(k).power(), run.results().performance().get(k).power());
    }
  }
}
