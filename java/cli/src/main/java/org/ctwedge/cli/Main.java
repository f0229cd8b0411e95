package org.ctwedge.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Version;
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

  private static final List<String> COMMANDS =
      List.of(
          "fit",
          "recruitment",
          "sensitivity",
          "simulate",
          "study",
          "power",
          "translate",
          "reproduce");

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
  }

  private static Writer writer(FileDescriptor stream) {
    return new BufferedWriter(
        new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8));
  }

  static int run(Writer out, Writer err, String... args) {
    CommandLine line = new CommandLine(new Main());
    line.getCommandSpec().version("ctwedge " + Version.current());
    // Reading a command's annotations takes longer than a fit, so only the one in use is read.
    for (String name :
        args.length > 0 && COMMANDS.contains(args[0]) ? List.of(args[0]) : COMMANDS) {
      line.addSubcommand(name, command(name));
    }
    PrintWriter results = new PrintWriter(out);
    PrintWriter messages = new PrintWriter(err, true);
    line.setOut(results).setErr(messages).setExpandAtFiles(false);
    line.setParameterExceptionHandler(
        (problem, given) -> {
          messages.println("Error: " + Output.plain(String.valueOf(problem.getMessage())));
          UnmatchedArgumentException.printSuggestions(problem, messages);
          messages.println(
              "See: " + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help");
          return BAD_INPUT;
        });
    line.setExecutionExceptionHandler(
        (problem, failed, parsed) -> {
          if (problem instanceof InputException) {
            messages.println("Error: " + Output.plain(String.valueOf(problem.getMessage())));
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

  private static Object command(String name) {
    return switch (name) {
      case "fit" -> new FitCommand();
      case "recruitment" -> new RecruitmentCommand();
      case "sensitivity" -> new SensitivityCommand();
      case "simulate" -> new SimulateCommand();
      case "study" -> new StudyCommand();
      case "power" -> new PowerCommand();
      case "translate" -> new TranslateCommand();
      default -> new ReproduceCommand();
    };
  }
}
