package org.cohortwatch.internal.serving.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.avro.AlertStatus.RAISED;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.cohortwatch.avro.NoticeStatus;
import org.cohortwatch.internal.serving.view.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {

  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  private static StratumResult result(String name, boolean alerted) {
    return new StratumResult(
        Samples.fit(name, 3, 2002),
        List.of(
            Samples.surface(name, 1, 2001),
            Samples.surface(name, 2, 2002),
            Samples.surface(name, 3, 2002)),
        List.of(Samples.changePoint(name)),
        alerted ? List.of(Samples.alert(name, 1, RAISED, 90)) : List.of(),
        List.of());
  }

  private String written(Report report, String text) throws IOException {
    Path file = folder.resolve("report.html");
    report.write(file, Map.of(text, text), List.of(text));
    return Files.readString(file);
  }

  private static JsonNode contents(String html) throws IOException {
    String start = "type=\"application/json\">";
    int from = html.indexOf(start) + start.length();
    return JSON.readTree(html.substring(from, html.indexOf("</script>", from)));
  }

  private JsonNode lastSurface(int maskBelow) throws IOException {
    Report report = new Report("Fit", TimeScales.AGE_AND_BIRTH, maskBelow);
    report.add(result("lung", false));
    return unpacked(contents(written(report, "")).at("/pictures/0/packed"));
  }

  private static JsonNode unpacked(JsonNode packed) throws IOException {
    byte[] zipped = Base64.getDecoder().decode(packed.asText());
    return JSON.readTree(new GZIPInputStream(new ByteArrayInputStream(zipped)));
  }

  private JsonNode withEverything(int maskBelow) throws IOException {
    Report report = new Report("Replay", TimeScales.AGE_AND_BIRTH, maskBelow);
    report.add(
        result("lung", true)
            .withNotices(List.of(Samples.notice("lung", 1, NoticeStatus.RAISED, 70)))
            .withTable(Samples.table(Samples.rateCells())));
    return contents(written(report, ""));
  }

  @Test
  void holdsNoticesAndTrends() throws IOException {
    JsonNode contents = withEverything(0);

    assertThat(contents.at("/notices/0/observed").asInt()).isEqualTo(70);
    assertThat(contents.at("/rates/0/rates")).hasSize(12);
    assertThat(unpacked(contents.at("/details/0")).findValuesAsText("measure"))
        .contains("standardised_rate", "age_specific_rate", "net_drift", "cohort_ratio");
  }

  @Test
  void besideMaskedCellsHoldsNoExactTotalToSubtractThemFrom() throws IOException {
    JsonNode contents = withEverything(5);
    JsonNode details = unpacked(contents.at("/details/0"));

    assertThat(contents.get("pictures")).hasSize(1);
    for (JsonNode part : List.of(contents, details)) {
      for (String count : List.of("cases", "observed", "expected")) {
        assertThat(part.findValues(count)).as(count).isNotEmpty().allMatch(JsonNode::isNull);
      }
    }
    assertThat(contents.at("/alerts/0/rateRatio").asInt()).isEqualTo(180);
    assertThat(contents.at("/alerts/0/message").asText()).endsWith("imply: counts masked.");
    assertThat(details.at("/trends/notes/0").asText()).contains("left out");
  }

  @Test
  void usersTextStaysTextEverywhere() throws IOException {
    String text = "</script><img src=x> {{d3}} $1 &amp;";
    Report report = new Report(text, TimeScales.AGE_AND_BIRTH, 0);
    report.add(result(text, true));

    String html = written(report, text);

    assertThat(html)
        .doesNotContain("<img")
        .contains("<pre>&lt;/script&gt;&lt;img src=x&gt; {{d3}} $1 &amp;amp;</pre>");
    assertThat(contents(html).at("/strata/0/stratum").asText()).isEqualTo(text);
  }

  @Test
  void holdsEveryModuleThatItsModulesImport() throws IOException {
    JsonNode imports = JSON.readTree(ScriptModules.importMap("report.js")).get("imports");

    assertThat(imports.fieldNames()).toIterable().contains("charts/heatmap.js", "core/dom.js");
    for (JsonNode url : imports) {
      String code = new String(Base64.getDecoder().decode(url.asText().split(",", 2)[1]), UTF_8);
      assertThat(code).doesNotContainPattern(" from \"\\.[^\"]*\";");
    }
  }

  @Test
  void masksOnlyWhenAskedTo() throws IOException {
    assertThat(lastSurface(0).at("/cells/cases").toString()).isEqualTo("[0,1,2,20,30,40]");
    assertThat(lastSurface(5).at("/cells/cases").toString()).isEqualTo("[0,null,null,20,30,40]");
  }

  @Test
  void drawsTheLastFitOfAYear() throws IOException {
    assertThat(lastSurface(0).get("fit").asInt()).isEqualTo(3);
  }

  @Test
  void overItsBudgetKeepsAlertedStrataFirstWhateverTheOrder() throws IOException {
    List<String> names = new ArrayList<>(List.of("a", "b", "c", "d", "e", "f", "g", "z"));
    List<String> pages = new ArrayList<>();
    for (int seed = 0; seed < 3; seed++) {
      Collections.shuffle(names, new Random(seed));
      Report report = new Report("Replay", TimeScales.AGE_AND_BIRTH, 0, 2000);
      names.forEach(name -> report.add(result(name, name.equals("z"))));
      pages.add(written(report, ""));
    }

    JsonNode contents = contents(pages.get(0));
    assertThat(contents.get("strata")).hasSize(8);
    assertThat(contents.get("pictures").findValuesAsText("stratum"))
        .startsWith("z", "a")
        .hasSizeLessThan(8);
    assertThat(contents.get("pictures").findValuesAsText("year")).containsOnly("2002");
    assertThat(pages.stream().distinct().count()).isEqualTo(1);
  }
}
