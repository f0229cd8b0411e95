package org.ctwedge.io.write;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir Path folder;

  @Test
  void aFailureLeavesOnlyTheOldFile() throws IOException {
    Path file = folder.resolve("out.csv");
    AtomicFile.write(file, out -> out.write("é"));
    assertThrows(
        IllegalStateException.class,
        () ->
            AtomicFile.write(
                file,
                out -> {
                  out.write("half");
                  out.flush();
                  throw new IllegalStateException();
                }));
    assertEquals("é", Files.readString(file));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(file), files.toList());
    }
  }

  @Test
  void keepsPermissionsAndLinks() throws IOException {
    assumeTrue(Files.getFileAttributeView(folder, PosixFileAttributeView.class) != null);
    Path file = folder.resolve("out.csv");
    AtomicFile.write(file, out -> out.write("a"));
    assertEquals(
        Files.getPosixFilePermissions(Files.createFile(folder.resolve("plain"))),
        Files.getPosixFilePermissions(file));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
    AtomicFile.write(link, out -> out.write("b"));
    assertEquals("b", Files.readString(file));
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
  }

  @Test
  void writesIntoAPipe() throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/mkfifo")));
    Path pipe = folder.resolve("pipe");
    assumeTrue(new ProcessBuilder("/usr/bin/mkfifo", pipe.toString()).start().waitFor() == 0);
    // Holding both ends open keeps either side from waiting for the other.
    try (FileChannel held =
        FileChannel.open(pipe, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      AtomicFile.write(pipe, out -> out.write("abc"));
      assertFalse(Files.isRegularFile(pipe));
      assertEquals(3, held.read(ByteBuffer.allocate(8)));
    }
  }

  @Test
  void explainsAnUnwritablePlace() {
    for (Path target : List.of(folder, folder.resolve("none/out.csv"))) {
      String message =
          assertThrows(InputException.class, () -> AtomicFile.write(target, out -> {}))
              .getMessage();
      assertTrue(message.contains("folder"), message);
    }
  }
}
