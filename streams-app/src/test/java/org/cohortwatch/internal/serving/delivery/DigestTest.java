package org.cohortwatch.internal.serving.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.junit.jupiter.api.Test;

class DigestTest {

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MARKUP = "<!channel> *a* [b](c) & d";

  private final DigestWriter writer = new DigestWriter("https://registry.test/watch#all", 5);

  @Test
  void eachFindingIsToldOnceAsItStandsWithNewAlertsFirst() {
    Alert withdrawn = Events.alert("colon", 2);
    withdrawn.setStatus(AlertStatus.WITHDRAWN);
    Alert ended = Events.alert("testis", 7);
    ended.setUntilYear(2015);

    Digest digest =
        writer.digest(
            List.of(
                FindingEvent.of(Events.baseline("bone")),
                FindingEvent.of(Events.notice("liver")),
                FindingEvent.of(Events.alert("colon", 1)),
                FindingEvent.of(Events.alert("lung, women", 1)),
                FindingEvent.of(ended),
                FindingEvent.of(withdrawn),
                FindingEvent.of(Events.alert("lung, women", 2))));

    assertThat(digest.title())
        .isEqualTo(
            "Cohortwatch: 1 new alert, 1 ended alert, 1 withdrawn alert, 1 new notice, 1 baseline finding");
    assertThat(digest.items().get(0))
        .isEqualTo(
            new Digest.Item(
                "New alert: lung, women, with data through 2020",
                "Message 2.",
                "https://registry.test/watch/#stratum=lung%2C%20women&alert=lung%2C%20women%2Fa1"));
    assertThat(digest.items().get(3).url()).endsWith("&notice=liver%2Fn1");
  }

  @Test
  void aMessageWithASmallCountIsWithheld() {
    Alert alert = Events.alert("rare", 1);
    alert.setObserved(3);

    assertThat(writer.digest(List.of(FindingEvent.of(alert))).items().get(0).text())
        .isEqualTo("The figures are not shown, since they rest on fewer than 5 cases.");
  }

  @Test
  void markupInANameStaysText() throws IOException {
    Digest digest = writer.digest(List.of(FindingEvent.of(Events.alert(MARKUP, 1))));

    JsonNode slack = JSON.readTree(SlackMessage.of(digest));
    assertThat(slack.get("text").asText()).endsWith("&lt;!channel&gt; *a* [b](c) &amp; d");
    assertThat(typesShowingMarkup(slack.get("blocks"))).containsOnly("plain_text");
    assertThat(typesShowingMarkup(JSON.readTree(TeamsMessage.of(digest)))).containsOnly("TextRun");
  }

  @Test
  void manyLongFindingsStayWithinTheLimitsOfTheServices() throws IOException {
    Digest digest =
        writer.digest(
            IntStream.range(0, 500)
                .mapToObj(i -> Events.alert(i + "肺😀".repeat(100), 1))
                .peek(alert -> alert.setMessage("肺".repeat(5000)))
                .map(FindingEvent::of)
                .toList());

    JsonNode blocks = JSON.readTree(SlackMessage.of(digest)).get("blocks");
    assertThat(blocks.size()).isLessThanOrEqualTo(50);
    assertThat(blocks).allMatch(block -> block.at("/text/text").asText().length() <= 3000);
    assertThat(blocks.get(blocks.size() - 1).toString()).contains("See 485 more");
    String teams = TeamsMessage.of(digest);
    assertThat(teams.getBytes(UTF_8).length).isLessThan(28_000);
    JsonNode card = JSON.readTree(teams).at("/attachments/0/content");
    int shown = (card.get("body").size() - 1) / 2;
    assertThat(shown).isPositive();
    assertThat(card.at("/actions/0/title").asText()).startsWith("See " + (500 - shown) + " more");
  }

  private static List<String> typesShowingMarkup(JsonNode tree) {
    List<String> own =
        tree.path("text").asText().contains(MARKUP)
            ? List.of(tree.get("type").asText())
            : List.of();
    List<String> types = new ArrayList<>(own);
    tree.forEach(child -> types.addAll(typesShowingMarkup(child)));
    return types;
  }
}
