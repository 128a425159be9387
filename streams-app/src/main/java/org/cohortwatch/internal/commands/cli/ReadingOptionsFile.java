package org.cohortwatch.internal.commands.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import org.cohortwatch.internal.files.labels.Words;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/**
 * Puts the options in a file where {@code --options FILE} stood. Each line is an option and its
 * value, which runs to the end of the line and so needs no quotes. A # starts a line of comment.
 */
final class ReadingOptionsFile implements IParameterPreprocessor {

  @Override
  @SuppressWarnings("JdkObsolete") // The stack is picocli's.
  public boolean preprocess(
      Stack<String> args, CommandSpec command, ArgSpec option, Map<String, Object> info) {
    if (args.isEmpty()) {
      return false;
    }
    String file = args.pop();
    CommandSpec reading = CommandSpec.forAnnotatedObject(new ReadingOptions());
    List<String> lines = lines(file, command);
    for (int index = lines.size() - 1; index >= 0; index--) {
      String[] words = lines.get(index).replace("\ufeff", "").strip().split("\\s+|=", 2);
      if (words[0].isEmpty() || words[0].startsWith("#")) {
        continue;
      }
      if (!reading.optionsMap().containsKey(words[0]) || words[0].equals("--options")) {
        throw new ParameterException(
            command.commandLine(),
            "%s, line %d: %s is not a reading option"
                .formatted(file, index + 1, Words.quote(words[0])));
      }
      args.push(
          words.length == 1
              ? words[0]
              : words[0] + "=" + words[1].replaceFirst("^([\"'])(.*)\\1$", "$2"));
    }
    return true;
  }

  private static List<String> lines(String file, CommandSpec command) {
    try {
      return Files.readAllLines(Path.of(file));
    } catch (IOException e) {
      throw new ParameterException(
          command.commandLine(),
          "--options: " + file + " is not there, or is not text in UTF-8",
          e);
    }
  }
}
