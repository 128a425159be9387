package org.cohortwatch.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the examples of "Bring your data". */
class ManualTest extends InEmptyFolder {

  private static final Pattern EXAMPLE = Pattern.compile("(?s)```console\n(\\$ cat .*?)```");

  static Stream<String> examples() throws IOException {
    return EXAMPLE
        .matcher(Files.readString(Path.of("../docs/data.md")))
        .results()
        .map(example -> example.group(1));
  }

  @ParameterizedTest(name = "example {index}")
  @MethodSource("examples")
  void printsWhatTheManualShows(String example) {
    Map<String, String> files = new HashMap<>();
    List<String> steps = List.of(example.substring(2).split("(?m)^\\$ "));
    for (String step : steps.subList(0, steps.size() - 1)) {
      String[] parts = step.split("\n", 2);
      String name = parts[0].substring("cat ".length());
      files.put(name, folder.file(name, parts[1]));
    }
    List<String> last = steps.get(steps.size() - 1).lines().toList();
    List<String> args =
        Stream.of(last.get(0).split(" "))
            .skip(1)
            .map(word -> files.getOrDefault(word, word))
            .toList();
    assertThat(Folder.run(args).rows()).isEqualTo(last.subList(1, last.size()));
  }
}
