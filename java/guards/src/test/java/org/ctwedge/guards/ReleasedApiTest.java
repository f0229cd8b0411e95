package org.ctwedge.guards;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.ctwedge.Version;
import org.ctwedge.io.read.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A program written against the release still compiles, and one built against it still links. */
class ReleasedApiTest {
  private static final Path BASELINE =
      Path.of(System.getProperty("ctwedge.root"), "tests/api/java.txt");

  @TempDir Path folder;

  @Test
  void everyReleasedSignatureRemains() throws Exception {
    assertEquals("", breaks(Files.readAllLines(BASELINE)));
  }

  @Test
  void aLostMethodWouldBeNoticed() throws Exception {
    List<String> lines = new ArrayList<>(Files.readAllLines(BASELINE));
    lines.add("  method 1 lost ()V - -");
    assertTrue(breaks(lines).contains("lost()"));
  }

  private String breaks(List<String> baseline) throws Exception {
    Path released = folder.resolve("released.jar");
    Stubs.write(baseline, released);
    List<JApiCmpArchive> current = new ArrayList<>();
    for (Path place :
        List.of(Version.class, Sheet.class).stream()
            .map(ReleasedApiTest::home)
            .distinct()
            .toList()) {
      current.add(new JApiCmpArchive(jar(place, current.size()), "current"));
    }
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options
        .getClassPathEntries()
        .addAll(List.of(System.getProperty("java.class.path").split(File.pathSeparator)));
    List<JApiClass> classes =
        new JarArchiveComparator(options)
            .compare(List.of(new JApiCmpArchive(released.toFile(), "released")), current);
    assertFalse(classes.isEmpty());
    classes.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());
    Options report = Options.newDefault();
    report.setOutputOnlyModifications(true);
    return classes.isEmpty() ? "" : new StdoutOutputGenerator(report, classes).generate();
  }

  private static Path home(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  private File jar(Path place, int number) throws IOException {
    if (!Files.isDirectory(place)) {
      return place.toFile();
    }
    Path jar = folder.resolve(number + ".jar");
    ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
    if (tool.run(System.out, System.err, "cf", jar.toString(), "-C", place.toString(), ".") != 0) {
      throw new IOException("Cannot pack " + place);
    }
    return jar.toFile();
  }
}
