package org.cohortwatch.internal.commands.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cohortwatch.internal.stream.topology.ToyRegistry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  @TempDir private Path folder;

  @BeforeEach
  void writeRegistries() throws IOException {
    String quiet = ToyRegistry.quiet("quiet").csv(2003);
    Files.writeString(
        folder.resolve("in.csv"),
        new ToyRegistry("rising", 1990, 2001).csv(2003) + quiet.substring(quiet.indexOf('\n') + 1));
  }

  @Test
  void theYearsBeforeTheStartAreOneLookAndEachLaterYearIsAnother() throws IOException {
    assertThat(replay("--from=2000")).isZero();

    assertThat(lines("fits"))
        .filteredOn(fit -> fit.get("stratum").asText().equals("rising"))
        .extracting(fit -> fit.get("closedThroughYear").asInt())
        .containsExactly(1999, 2000, 2001, 2002, 2003);
    JsonNode raised = lines("alerts").get(0);
    assertThat(raised.get("id").asText()).isEqualTo("rising/a1");
    assertThat(raised.get("baseline").asBoolean()).isFalse();
    assertThat(raised.get("sinceYear").asInt()).isEqualTo(2001);
    assertThat(out.toString()).contains("rising/a1  RAISED").doesNotContain("quiet");
    assertThat(folder.resolve("out/report.html")).isNotEmptyFile();
  }

  @Test
  void anEffectThatBeganBeforeTheStartIsABaselineFinding() throws IOException {
    assertThat(replay("--from=2004", "--only=alerts")).isZero();

    assertThat(lines("alerts").get(0).get("baseline").asBoolean()).isTrue();
  }

  @Test
  void askingOnlyForAlertsGivesTheSameAlertsAndLeavesNoStaleFile() throws IOException {
    replay("--from=2000");
    String told = out.toString();
    out.getBuffer().setLength(0);

    assertThat(replay("--from=2000", "--only=alerts")).isZero();

    assertThat(out.toString()).isNotEmpty().isEqualTo(told);
    assertThat(lines("segments")).isEmpty();
    assertThat(folder.resolve("out/report.html")).doesNotExist();
  }

  @Test
  void anEffectBelowTheSmallestRatioIsNotTold() throws IOException {
    assertThat(replay("--from=2000", "--only=alerts", "--min-ratio=2")).isZero();

    assertThat(lines("alerts")).isEmpty();
  }

  @Test
  void aNoticeComesFirstAndNamesTheAlertThatItBecame() throws IOException {
    assertThat(replay("--from=2000", "--only=alerts")).isZero();

    assertThat(lines("notices"))
        .extracting(notice -> notice.get("status").asText() + " " + notice.get("alertId").asText())
        .containsExactly("RAISED null", "BECAME_ALERT rising/a1");
    assertThat(out.toString()).contains("2001  rising/n1  NOTICE RAISED");
  }

  @Test
  void aKnownChangeExplainsOnlyTheStrataThatItNames() throws IOException {
    replay(
        "--from=2000",
        "--only=alerts",
        "--complete-through=2001",
        "--known-change=45:55 from 2001 in q*");
    assertThat(lines("notices")).hasSize(1);

    replay(
        "--from=2000",
        "--only=alerts",
        "--complete-through=2001",
        "--known-change=45:55 from 2001 in r*");
    assertThat(lines("notices")).isEmpty();
  }

  @Test
  void yearsThatAreNotCompleteAreFittedButRaiseNothing() throws IOException {
    assertThat(replay("--from=2000", "--complete-through=2000")).isZero();

    List<JsonNode> fits = lines("fits");
    JsonNode last = fits.get(fits.size() - 1);
    assertThat(last.get("completeness").asText()).isEqualTo("PROVISIONAL");
    assertThat(last.get("provisionalSignals")).isNotEmpty();
    assertThat(lines("alerts")).isEmpty();
  }

  @Test
  void aStartAfterTheDataAndABadBudgetAreRefusedInOneLine() {
    assertThat(replay("--from=2020")).isEqualTo(2);
    assertThat(replay("--from=2000", "--recurrence-years=-1")).isEqualTo(2);

    assertThat(err.toString()).contains("--from is 2020, and the data end with 2003", "recurrence");
  }

  private int replay(String... options) {
    Stream<String> fixed =
        Stream.of("replay", folder.resolve("in.csv").toString(), "--out=" + folder.resolve("out"));
    return Main.run(
        new PrintWriter(out),
        new PrintWriter(err),
        Stream.concat(fixed, Stream.of(options)).toArray(String[]::new));
  }

  private List<JsonNode> lines(String topic) throws IOException {
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(Files.readString(folder.resolve("out/" + topic + ".jsonl")))
        .readAll();
  }
}
