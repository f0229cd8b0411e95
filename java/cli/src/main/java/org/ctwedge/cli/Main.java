package org.ctwedge.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.Version;
import org.ctwedge.frontend.Work;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Exit status 2 means bad input, and 1 any other failure. */
@Command(
    name = "ctwedge",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    description = "Fits, simulates and plans stepped wedge trials with continuous recruitment.",
    footer = "%nEach command has examples, as in: ctwedge fit --help")
public final class Main {
  private static final int BAD_INPUT = 2;

  /** The subcommands, in the order of the help. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          FitCommand.class,
          AnalyseCommand.class,
          PredictCommand.class,
          RecruitmentCommand.class,
          BalanceCommand.class,
          SensitivityCommand.class,
          SelectionCommand.class,
          SimulateCommand.class,
          StudyCommand.class,
          PowerCommand.class,
          SearchCommand.class,
          DesignCommand.class,
          TranslateCommand.class,
          ReproduceCommand.class);

  private Main() {}

  public static void main(String[] args) {
    Writer out = writer(FileDescriptor.out);
    Writer err = writer(FileDescriptor.err);
    ProgressBar bar = new ProgressBar(new PrintWriter(err), System::nanoTime);
    if (!terminal()) {
      System.exit(Work.watch(bar::estimate, () -> run(out, err, args)));
    }
    bar.start();
    System.exit(Work.watch(bar::report, () -> run(bar.above(out), bar.above(err), args)));
  }

  /** bin/ctwedge knows about standard error. Without it, only an older Java's console tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean terminal() {
    return Boolean.getBoolean("ctwedge.terminal")
        || (Runtime.version().feature() < 22 && System.console() != null);
  }

  private static Writer writer(FileDescriptor stream) {
    return new BufferedWriter(
        new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8));
  }

  /** The parser of a command line. */
  static CommandLine parser(String... args) {
    CommandLine line = new CommandLine(new Main());
    line.getCommandSpec().version("ctwedge " + Version.current());
    // Reading a command's annotations takes longer than a fit, so only the one in use is read.
    List<Class<?>> named =
        COMMANDS.stream().filter(type -> args.length > 0 && name(type).equals(args[0])).toList();
    for (Class<?> type : named.isEmpty() ? COMMANDS : named) {
      line.addSubcommand(name(type), type);
    }
    return line.registerConverter(Path.class, Main::path);
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException unreadable) {
      throw new CommandLine.TypeConversionException(
          "'"
              + text
              + "' is not a file name in this locale. Set LC_ALL=C.UTF-8, or rename the file.");
    }
  }

  private static String name(Class<?> command) {
    return command.getSimpleName().replace("Command", "").toLowerCase(Locale.ROOT);
  }

  static int run(Writer out, Writer err, String... args) {
    CommandLine line = parser(args);
    PrintWriter results = new PrintWriter(out);
    PrintWriter messages = new PrintWriter(err, true);
    line.setOut(results).setErr(messages).setExpandAtFiles(false);
    line.setParameterExceptionHandler(
        (problem, given) -> {
          messages.println("Error: " + CommandOutput.plain(String.valueOf(problem.getMessage())));
          UnmatchedArgumentException.printSuggestions(problem, messages);
          messages.println(
              "See: " + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help");
          return BAD_INPUT;
        });
    line.setExecutionExceptionHandler(
        (problem, failed, parsed) -> {
          if (problem instanceof InputException) {
            messages.println("Error: " + CommandOutput.plain(String.valueOf(problem.getMessage())));
            return BAD_INPUT;
          }
          throw problem;
        });
    try {
      int status = line.execute(args);
      if (results.checkError()) {
        messages.println("Error: the results could not be written. Check the disk or the pipe.");
        return 1;
      }
      return status;
    } catch (OutOfMemoryError full) {
      messages.println(
          "Error: Java ran out of memory at "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB. Allow more, as in CTWEDGE_JAVA_OPTS=-Xmx8g.");
      return 1;
    } finally {
      messages.flush();
    }
  }
}
