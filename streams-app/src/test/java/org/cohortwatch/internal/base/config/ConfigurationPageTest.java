package org.cohortwatch.internal.base.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigurationPageTest {

  private static final Path PAGE = Path.of("../docs/configuration.md");

  /** A row's key, and its default if that is written as code. */
  private static final Pattern ROW = Pattern.compile("(?m)^\\| `([a-z.]+)` \\| (?:`([^`]+)` \\|)?");

  private static final Pattern EXAMPLE = Pattern.compile("(?s)```properties\n(.*?)```");

  @Test
  void listsExactlyTheKeysWithTheirDefaults() throws IOException {
    assertThat(find(ROW).stream().map(row -> row.group(1) + "=" + row.group(2)))
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(SettingKey.values()).map(key -> key + "=" + key.fallback()).toList());
  }

  @Test
  void everyExampleIsAccepted(@TempDir Path folder) throws IOException {
    assertThat(find(EXAMPLE)).isNotEmpty();
    for (MatchResult example : find(EXAMPLE)) {
      Path file = Files.writeString(folder.resolve("example.properties"), example.group(1));
      assertThat(Config.load(file, Map.of(), Map.of())).isNotEqualTo(Config.of(Map.of()));
    }
  }

  private static List<MatchResult> find(Pattern pattern) throws IOException {
    return pattern.matcher(Files.readString(PAGE)).results().toList();
  }
}
