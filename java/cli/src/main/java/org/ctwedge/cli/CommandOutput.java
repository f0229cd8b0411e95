package org.ctwedge.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.io.write.Format;
import org.ctwedge.io.write.Tables;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Results go to standard output or a file, and everything else to standard error. */
final class CommandOutput {
  private final Set<Note> said = new HashSet<>();
  private final Format usual;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = "--format", paramLabel = "NAME", order = 90, description = "table, csv or json.")
  private @Nullable String format;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      order = 91,
      description = "Write here; replaced only when complete.")
  private @Nullable Path file;

  CommandOutput(Format usual) {
    this.usual = usual;
  }

  /** A file's extension implies its format, unless one is named. */
  Format format() {
    if (format != null) {
      return Format.parse(format);
    }
    String name = String.valueOf(file).toLowerCase(Locale.ROOT);
    return name.endsWith(".csv") ? Format.CSV : name.endsWith(".json") ? Format.JSON : usual;
  }

  /** Finds a bad option before long work, rather than after it. */
  void check(int tables) {
    if (format() == Format.CSV && tables > 1) {
      throw new InputException(
          "CSV holds one table, and "
              + tables
              + " are asked for. Ask for one, or use --format json.");
    }
    requireFolder(file);
  }

  static void requireFolder(@Nullable Path target) {
    Path parent = target == null ? null : target.toAbsolutePath().getParent();
    if (target != null
        && parent != null
        && (!Files.isDirectory(parent) || Files.isDirectory(target))) {
      throw new InputException(
          "Cannot write '" + target + "'. Name a file in a folder that exists.");
    }
  }

  void show(Table table) {
    show(Map.of("result", table), "");
  }

  /** The prose follows the tables on a terminal, and goes to standard error beside CSV or JSON. */
  void show(Map<String, Table> tables, String prose) {
    check(tables.size());
    AtomicFile.Content content =
        out -> {
          if (tables.size() == 1) {
            Tables.write(tables.values().iterator().next(), format(), out);
          } else {
            Tables.write(tables, format(), out);
          }
          if (format() == Format.TABLE && !prose.isEmpty()) {
            out.write("\n" + wrap(prose) + "\n");
          }
        };
    try {
      if (file == null) {
        content.writeTo(command.commandLine().getOut());
      } else {
        AtomicFile.write(file, content);
      }
    } catch (IOException unwritable) {
      throw new UncheckedIOException(unwritable);
    }
    if (format() != Format.TABLE && !prose.isEmpty()) {
      messages().println(wrap(prose));
    }
  }

  private static String wrap(String prose) {
    return prose.replaceAll("(?m)(?=.{101})(.{1,100}) ", "$1\n");
  }

  PrintWriter messages() {
    return command.commandLine().getErr();
  }

  /** Says each note once. */
  void tell(List<Note> notes) {
    tell("", notes);
  }

  void tell(String prefix, List<Note> notes) {
    for (Note note : notes) {
      if (said.add(note.withText(prefix + note.text()))) {
        tell(messages(), prefix, note);
      }
    }
  }

  static void tell(PrintWriter messages, String prefix, Note note) {
    messages.println((note.warning() ? "Warning: " : "Note: ") + prefix + plain(note.text()));
  }

  /** Messages quote users' text, which must not steer a terminal. */
  static String plain(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int k = 0; k < text.length(); k++) {
      safe.append(Character.isISOControl(text.charAt(k)) ? ' ' : text.charAt(k));
    }
    return safe.toString();
  }
}
