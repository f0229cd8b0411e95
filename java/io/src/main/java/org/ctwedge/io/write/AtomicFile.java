package org.ctwedge.io.write;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;
import org.ctwedge.InputException;
import org.jspecify.annotations.Nullable;

/** Writes a UTF-8 file so that its name never holds half of it. */
public final class AtomicFile {
  private static final int MOST_LINKS = 40;

  /** What goes in the file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private AtomicFile() {}

  /**
   * Replaces the target once the content is complete. A link is followed, and a device or a pipe is
   * written to directly.
   *
   * @throws InputException if the file cannot be written
   */
  public static void write(Path target, Content content) {
    if (Files.isDirectory(target)) {
      throw new InputException("Cannot write '" + target + "': it is a folder. Name a file in it.");
    }
    try {
      Path file = replaceable(target);
      if (file != null) {
        replace(file, content);
        return;
      }
      try (Writer out = utf8(Files.newOutputStream(target, StandardOpenOption.APPEND))) {
        content.writeTo(out);
      }
    } catch (IOException e) {
      throw new InputException("Cannot write '" + target + "': " + explain(e), e);
    }
  }

  /** The file at the end of any links, or null if it must not be replaced. */
  private static @Nullable Path replaceable(Path target) throws IOException {
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      return null;
    }
    Path file = target.toAbsolutePath();
    for (int links = 0; links < MOST_LINKS; links++) {
      // Redirected, /dev/stdout leads through these to a regular file that the shell holds open.
      Path folder = file.resolveSibling(".").toRealPath();
      if (folder.startsWith("/proc") || folder.startsWith("/dev/fd")) {
        return null;
      }
      if (!Files.isSymbolicLink(file)) {
        return file;
      }
      file = folder.resolve(Files.readSymbolicLink(file));
    }
    throw new IOException("its links form a loop");
  }

  private static void replace(Path file, Content content) throws IOException {
    boolean exists = Files.exists(file);
    if (exists && !Files.isWritable(file)) {
      throw new AccessDeniedException(file.toString());
    }
    // Files.createTempFile would make the result private to its owner.
    Path draft =
        file.resolveSibling(
            ".ctwedge-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    try {
      try (Writer out = utf8(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW))) {
        if (exists && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
        }
        content.writeTo(out);
      }
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        channel.force(false);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static Writer utf8(OutputStream out) {
    return new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
  }

  private static String explain(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "its folder does not exist. Create the folder, or choose another.";
    }
    if (e instanceof AccessDeniedException) {
      return "permission is denied. Close the file in other programs, or choose another place.";
    }
    return (e instanceof FileSystemException fault ? fault.getReason() : e.getMessage())
        + ". Check the path and the free space, or choose another place.";
  }
}
