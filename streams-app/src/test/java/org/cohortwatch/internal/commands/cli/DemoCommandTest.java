package org.cohortwatch.internal.commands.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {

  @TempDir private Path folder;

  @Test
  void theLastSegmentsAddUpToTheRegistryAndTheWartimeCohortIsTold() throws IOException {
    StringWriter story = new StringWriter();
    StringWriter errors = new StringWriter();

    int exit =
        Main.run(
            new PrintWriter(story),
            new PrintWriter(errors),
            "demo",
            "--exit",
            "--out=" + folder,
            "--port=0",
            "--kafka-port=0",
            "--registry-port=0");

    assertThat(exit).as(errors.toString()).isZero();
    assertThat(story.toString().lines().filter(line -> line.matches("19\\d\\d .* ms.*")))
        .hasSize(54);
    Collection<JsonNode> segments = table("segments");
    assertThat(segments.stream().mapToDouble(row -> row.get("cases").asDouble()).sum())
        .isEqualTo(8806);
    assertThat(segments.stream().mapToDouble(row -> row.get("personYears").asDouble()).sum())
        .isCloseTo(127_525_487.86, within(0.1));
    assertThat(table("alerts"))
        .anySatisfy(
            alert -> {
              assertThat(alert.get("status").asText()).isNotEqualTo("WITHDRAWN");
              assertThat(1943.0)
                  .isBetween(alert.get("cohortFrom").asDouble(), alert.get("cohortTo").asDouble());
              assertThat(alert.get("rateRatio").asDouble()).isBetween(0.65, 0.85);
              assertThat(alert.get("changePointIds")).isNotEmpty();
              assertThat(story.toString()).contains(alert.get("message").asText());
            });
  }

  private Collection<JsonNode> table(String topic) throws IOException {
    Map<String, JsonNode> table = new HashMap<>();
    for (String line : Files.readAllLines(folder.resolve(topic + ".jsonl"))) {
      JsonNode row = new ObjectMapper().readTree(line);
      table.compute(row.get("key").asText(), (key, old) -> row.has("deleted") ? null : row);
    }
    return table.values();
  }
}
