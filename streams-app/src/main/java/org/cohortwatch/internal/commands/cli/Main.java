package org.cohortwatch.internal.commands.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.Failure;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The entry point. It exits with 0, with 2 for bad usage or input, or with 1. */
@Command(
    name = "cohortwatch",
    description = "A live monitor of birth-cohort effects for disease registries.",
    version = "cohortwatch 1.1.0",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpAutoWidth = true)
public final class Main {

  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  /** In the order of the help. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          ResetCommand.class,
          IngestCommand.class,
          TailCommand.class,
          TabulateCommand.class,
          FitCommand.class,
          ReplayCommand.class,
          TrendsCommand.class,
          SimulateCommand.class);

  private Main() {}

  public static void main(String[] args) {
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    System.exit(run(out, err, args));
  }

  /** Runs one command and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return commandLine(args).setOut(out).setErr(err).execute(args);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Builds only the command that is named, if one is: reading all their options slows a start. */
  static CommandLine commandLine(String... args) {
    String first = args.length == 0 ? "" : args[0];
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(type -> type.getAnnotation(Command.class).name().equals(first))
            .toList();
    CommandLine root = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(root::addSubcommand);
    return root.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::badUsage)
        .setExecutionExceptionHandler(Main::failed);
  }

  private static int badUsage(ParameterException problem, String[] args) {
    CommandLine command = problem.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
    } else {
      String name = command.getCommandSpec().qualifiedName();
      command.getErr().println(name + ": " + problem.getMessage() + " (see " + name + " --help)");
    }
    return BAD_INPUT;
  }

  private static int failed(Exception problem, CommandLine command, ParseResult parsed) {
    PrintWriter err = command.getErr();
    if (problem instanceof BadInput || problem instanceof Failure) {
      err.println("cohortwatch: " + problem.getMessage());
      return problem instanceof BadInput ? BAD_INPUT : FAILED;
    }
    if (problem instanceof IOException || problem instanceof UncheckedIOException) {
      Throwable cause = problem instanceof IOException ? problem : problem.getCause();
      err.println("cohortwatch: could not read or write a file: " + cause);
    } else {
      problem.printStackTrace(err);
      err.println("cohortwatch: unexpected failure: " + problem);
    }
    return FAILED;
  }
}
