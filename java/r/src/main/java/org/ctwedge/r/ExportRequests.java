package org.ctwedge.r;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ctwedge.InputException;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.io.write.Format;
import org.ctwedge.io.write.Tables;
import org.ctwedge.table.Table;

/** Files that the report and the app hand out. R has no zip of its own, nor a guarded CSV. */
final class ExportRequests {
  private ExportRequests() {}

  static Fields answer(String name, Fields request) {
    Path file = TrialRequests.path(request.text("file"));
    if (name.equals("csv")) {
      Table table = new Table(request.each("columns").stream().map(TrialRequests::column).toList());
      AtomicFile.write(file, out -> Tables.write(table, Format.CSV, out));
    } else {
      zip(file, request.choices("parts", TrialRequests::path, List.of()));
    }
    return Fields.empty().with("written", true);
  }

  private static void zip(Path file, List<Path> parts) {
    try (OutputStream out = Files.newOutputStream(file);
        ZipOutputStream zip = new ZipOutputStream(out)) {
      for (Path part : parts) {
        zip.putNextEntry(new ZipEntry(String.valueOf(part.getFileName())));
        Files.copy(part, zip);
      }
    } catch (IOException e) {
      throw new InputException(
          "Cannot write '" + file + "'. Check the free space, or choose another place.", e);
    }
  }
}
