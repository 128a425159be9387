package org.cohortwatch.internal.serving.web;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.avro.AlertStatus.RAISED;
import static org.cohortwatch.avro.AlertStatus.WITHDRAWN;
import static org.cohortwatch.internal.serving.web.Site.encoded;
import static org.cohortwatch.internal.serving.web.Site.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.DeadLetter;
import org.cohortwatch.avro.NoticeStatus;
import org.cohortwatch.avro.Release;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.avro.Undelivered;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.serving.view.RateCell;
import org.cohortwatch.internal.serving.view.Samples;
import org.cohortwatch.internal.serving.web.Health.Check;
import org.cohortwatch.internal.stream.output.TrendRecords;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The API over the output topics of a real broker. Each test has strata of its own. */
class ApiTest {

  private static final String ODD_NAME = "../<b>lung</b>, ♀ & 50%/2002/0";
  private static final String ODD = "?stratum=" + encoded(ODD_NAME);

  private static final String NOTE = "<b>Asked</b> the registry,\n=twice 🙂";

  private static Connection connection;
  private static KafkaProducer<String, byte[]> producer;
  private static Site site;

  @BeforeAll
  static void start() throws Exception {
    connection = SharedCluster.connect();
    producer = connection.producer();
    publish(ODD_NAME, 1, 2001, 1);
    publish(ODD_NAME, 2, 2002, 3);
    send(Topic.CHANGE_POINTS, ODD_NAME + "/c1", Samples.changePoint(ODD_NAME));
    send(Topic.ALERTS, ODD_NAME + "/a1", Samples.alert(ODD_NAME, 1, RAISED, 90));
    send(Topic.NOTICES, ODD_NAME + "/n1", Samples.notice(ODD_NAME, 1, NoticeStatus.RAISED, 90));
    send(Topic.RELEASES, ODD_NAME, new Release(ODD_NAME, 2002, 1990, 93.0, null));
    reject(ODD_NAME, "EVENT_BEFORE_BIRTH", Instant.now());
    send(
        Topic.UNDELIVERED,
        ODD_NAME + "/a1",
        new Undelivered(
            ODD_NAME + "/a1", ODD_NAME, "alert", 1, "slack", "status 400", Instant.now()));
    publishTrends(ODD_NAME, Samples.rateCells().subList(1, 72));
    site = new Site(connection.config());
    site.server.follow(connection);
    eventually(() -> assertThat(site.status("/health/ready")).isEqualTo(200));
    assertThat(review(site, ODD_NAME + "/a1", "SEEN", 1)).isEqualTo(201);
  }

  @AfterAll
  static void stop() {
    site.close();
    producer.close();
    connection.close();
  }

  private static <T extends SpecificRecordBase> void send(Topic<T> topic, String key, T value) {
    var unused = producer.send(connection.record(topic, key, value));
    producer.flush();
  }

  private static void publish(String stratum, long fit, int year, int parts) {
    for (Surface part : Samples.inParts(Samples.surface(stratum, fit, year), parts)) {
      send(Topic.SURFACES, stratum + "/" + year + "/" + part.getPart(), part);
    }
    send(Topic.FITS, stratum, Samples.fit(stratum, fit, year));
  }

  private static void publishTrends(String stratum, List<RateCell> cells) {
    int number = 0;
    for (Trend row : TrendRecords.of(stratum, Samples.table(cells))) {
      var unused = producer.send(connection.record(Topic.TRENDS, stratum + "/" + number++, row));
    }
    producer.flush();
  }

  private static void reject(String stratum, String reason, Instant at) {
    DeadLetter letter = new DeadLetter("cases", 0, 4711L, reason, "in words", stratum, at);
    send(Topic.DEAD_LETTERS, "cases/0/4711", letter);
  }

  private static int review(Site through, String id, String state, int sequence) throws Exception {
    Map<String, Object> body =
        Map.of("id", id, "state", state, "sequence", sequence, "reviewer", "On duty", "note", NOTE);
    return through.postReview(new ObjectMapper().writeValueAsString(body)).statusCode();
  }

  private static void awaitValue(String path, String pointer, String json) {
    eventually(() -> assertThat(site.json(path).at(pointer).toString()).isEqualTo(json));
  }

  @Test
  void theDescriptionHasExactlyTheRoutesAndTheirFields() throws Exception {
    OpenAPI api = Description.parse(site.send("GET", "/api/openapi.json").body());
    Map<String, String> examples =
        new HashMap<>(Map.of("stratum", ODD_NAME, "year", "2001", "open", "true"));
    examples.putAll(Map.of("cohort", "1940", "period", "1995"));

    assertThat(api.getPaths().keySet())
        .containsExactlyInAnyOrderElementsOf(
            site.server.paths().stream().filter(p -> !p.matches("/|/page/.*")).toList());
    for (String path : api.getPaths().keySet()) {
      examples.put("id", ODD_NAME + (path.equals("/api/notice") ? "/n1" : "/a1"));
      Operation get = api.getPaths().get(path).getGet();
      String query =
          get.getParameters() == null
              ? ""
              : get.getParameters().stream()
                  .map(p -> p.getName() + "=" + encoded(examples.get(p.getName())))
                  .collect(joining("&", "?", ""));
      assertThat(site.status(path + query)).as(path).isEqualTo(200);
      MediaType json = get.getResponses().get("200").getContent().get("application/json");
      if (json != null && !path.matches("/api|/api/openapi.json")) {
        Description.assertConforms(site.json(path + query), json.getSchema(), path);
      }
    }
  }

  @Test
  void joinsAndMasksTheLatestSurfaceWhateverTheStratumIsCalled() throws Exception {
    JsonNode surface = site.json("/api/surface" + ODD);

    assertThat(surface.get("stratum").asText()).isEqualTo(ODD_NAME);
    assertThat(surface.get("fit").asInt()).isEqualTo(2);
    assertThat(surface.at("/cells/cases").toString()).isEqualTo("[0,null,null,20,30,40]");
    assertThat(site.json("/api/segments" + ODD).at("/segments/0/rate").isNull()).isTrue();
    assertThat(site.json("/api/change-points" + ODD).at("/0/rateBefore").isNull()).isTrue();
    assertThat(site.json("/api/change-points" + ODD).at("/0/rateAfter").asDouble()).isEqualTo(0.03);
  }

  @Test
  void keepsTheLastFitOfEachYear() throws Exception {
    assertThat(site.json("/api/fit" + ODD).get("years").toString()).isEqualTo("[2001,2002]");
    assertThat(site.json("/api/surface" + ODD + "&year=2001").get("fit").asInt()).isEqualTo(1);
  }

  @Test
  void aRefitReplacesTheCachedSurfaceEvenWithFewerParts() throws Exception {
    publish("refitted", 1, 2002, 3);
    awaitValue("/api/surface?stratum=refitted", "/fit", "1");
    String revision = site.json("/api/status").get("revision").asText();

    publish("refitted", 2, 2002, 2);

    awaitValue("/api/surface?stratum=refitted", "/fit", "2");
    assertThat(site.json("/api/status").get("revision").asText()).isNotEqualTo(revision);
  }

  @Test
  void hidesTheSurfacesOfYearsThatWereWithdrawn() {
    publish("shortened", 1, 2003, 1);
    publish("shortened", 2, 2002, 1);

    awaitValue("/api/fit?stratum=shortened", "/fit/summary/fit", "2");
    awaitValue("/api/fit?stratum=shortened", "/years", "[2002]");
  }

  @Test
  void tombstonesRemoveChangePointsSurfacesAndStrata() {
    publish("erased", 1, 2002, 1);
    send(Topic.CHANGE_POINTS, "erased/c1", Samples.changePoint("erased"));
    awaitValue("/api/change-points?stratum=erased", "/0/id", "\"erased/c1\"");

    send(Topic.CHANGE_POINTS, "erased/c1", null);
    awaitValue("/api/change-points?stratum=erased", "", "[]");
    send(Topic.SURFACES, "erased/2002/0", null);
    awaitValue("/api/fit?stratum=erased", "/years", "[]");
    send(Topic.FITS, "erased", null);
    eventually(() -> assertThat(site.status("/api/fit?stratum=erased")).isEqualTo(404));
  }

  @Test
  void aWithdrawnAlertLeavesTheOpenOnesAndKeepsItsHistory() throws Exception {
    publish("calm", 1, 2002, 1);
    send(Topic.ALERTS, "calm/a1", Samples.alert("calm", 1, RAISED, 90));
    send(Topic.ALERTS, "calm/a1", Samples.alert("calm", 2, WITHDRAWN, 60));

    awaitValue("/api/alerts?stratum=calm&open=false", "/0/sequence", "2");
    assertThat(site.json("/api/alerts?stratum=calm&open=true")).isEmpty();
    assertThat(site.json("/api/alert?id=calm/a1").get("history").findValuesAsText("status"))
        .containsExactly("RAISED", "WITHDRAWN");
  }

  @Test
  void aResolvedNoticeLeavesTheOpenOnesAndKeepsItsHistory() throws Exception {
    publish("noticed", 1, 2002, 1);
    send(Topic.NOTICES, "noticed/n1", Samples.notice("noticed", 1, NoticeStatus.RAISED, 90));
    send(Topic.NOTICES, "noticed/n1", Samples.notice("noticed", 2, NoticeStatus.FADED, 60));

    awaitValue("/api/notices?stratum=noticed&open=false", "/0/sequence", "2");
    assertThat(site.json("/api/notices?stratum=noticed&open=true")).isEmpty();
    assertThat(site.json("/api/notice?id=noticed/n1").get("history").findValuesAsText("status"))
        .containsExactly("RAISED", "FADED");
  }

  @Test
  void aReviewShowsAtOnceAndOnEveryInstanceUntilAMaterialUpdate() throws Exception {
    String inbox = "/api/inbox?stratum=judged";
    publish("judged", 1, 2002, 1);
    send(Topic.ALERTS, "judged/a1", Samples.alert("judged", 1, RAISED, 90));
    awaitValue(inbox, "/0/reviewed", "false");

    assertThat(review(site, "judged/a1", "UNDER_INVESTIGATION", 1)).isEqualTo(201);
    assertThat(review(site, "judged/a1", "EXPLAINED", 1)).isEqualTo(201);

    assertThat(site.json(inbox).at("/0/reviewed").asBoolean()).isTrue();
    JsonNode reviews = site.json("/api/reviews?stratum=judged");
    assertThat(reviews.findValuesAsText("state"))
        .containsExactly("UNDER_INVESTIGATION", "EXPLAINED");
    assertThat(reviews.findValuesAsText("note")).containsOnly(NOTE);
    try (Site second = new Site(connection.config())) {
      second.server.follow(connection);
      eventually(() -> assertThat(second.json("/api/reviews?stratum=judged")).isEqualTo(reviews));
    }

    send(Topic.ALERTS, "judged/a1", Samples.alert("judged", 2, WITHDRAWN, 60));

    awaitValue(inbox, "/0/reviewed", "false");
    assertThat(site.json(inbox).at("/0/review/state").asText()).isEqualTo("EXPLAINED");
    assertThat(review(site, "judged/a1", "SEEN", 1)).as("of an outdated event").isEqualTo(409);
    assertThat(review(site, "judged/a9", "SEEN", 1)).isEqualTo(404);
  }

  @Test
  void countsRecentRejectionsByReasonAndTellsNothingOfTheRecords() throws Exception {
    reject("spoilt", "ABSURD_AGE", Instant.now().minus(Duration.ofDays(40)));
    reject("spoilt", "ABSURD_AGE", Instant.now().minus(Duration.ofDays(2)));
    reject("spoilt", "ABSURD_AGE", Instant.now().minus(Duration.ofDays(1)));
    reject("spoilt", "BAD_KEY", Instant.now());

    awaitValue("/api/rejections?stratum=spoilt", "/0/reason", "\"BAD_KEY\"");
    JsonNode groups = site.json("/api/rejections?stratum=spoilt");
    assertThat(groups.findValuesAsText("records")).containsExactly("1", "2");
    assertThat(groups.toString()).doesNotContain("offset", "in words");
  }

  @Test
  void trendsTakeTheReferenceThatIsAskedForAndFollowTheTopic() throws Exception {
    publish("trending", 1, 2002, 1);
    publishTrends("trending", Samples.rateCells());
    String path = "/api/trends?stratum=trending";
    awaitValue(path, "/maskedCells", "6");

    eventually(
        () ->
            assertThat(site.json(path + "&period=1993").get("figures"))
                .filteredOn(f -> f.get("measure").asText().equals("period_ratio"))
                .hasSize(12)
                .filteredOn(f -> f.get("lower").asDouble() == 1 && f.get("upper").asDouble() == 1)
                .extracting(f -> f.get("at").asDouble())
                .containsExactly(1993.5));
    assertThat(site.status(path + "&cohort=old")).isEqualTo(400);
    assertThat(site.json("/api/rates").findValuesAsText("stratum")).contains("trending");

    for (int number = 0; number < 300; number++) {
      var unused = producer.send(connection.record(Topic.TRENDS, "trending/" + number, null));
    }

    awaitValue(path, "/figures", "[]");
    assertThat(site.json("/api/rates").findValuesAsText("stratum")).doesNotContain("trending");
  }

  @Test
  void showsNeitherAbortedNorUnreadableRecordsAndGoesOn() throws Exception {
    Map<String, Object> properties = connection.producerProperties();
    properties.put("transactional.id", UUID.randomUUID().toString());
    try (KafkaProducer<String, byte[]> aborting = new KafkaProducer<>(properties)) {
      aborting.initTransactions();
      aborting.beginTransaction();
      aborting.send(onFirstPartition("aborted", fitBytes("aborted"))).get();
      aborting.abortTransaction();
    }
    producer.send(onFirstPartition("garbled", new byte[] {7})).get();
    producer.send(onFirstPartition("after", fitBytes("after"))).get();

    eventually(() -> assertThat(site.status("/api/fit?stratum=after")).isEqualTo(200));
    assertThat(site.json("/api/strata").findValuesAsText("stratum"))
        .doesNotContain("aborted", "garbled");
  }

  private static byte[] fitBytes(String stratum) {
    return connection.record(Topic.FITS, stratum, Samples.fit(stratum, 1, 2002)).value();
  }

  private static ProducerRecord<String, byte[]> onFirstPartition(String key, byte[] fit) {
    return new ProducerRecord<>(connection.name(Topic.FITS), 0, key, fit);
  }

  @Test
  void namesWhatIsWrongWithAQuery() throws Exception {
    for (String path :
        List.of("/api/fit", "/api/alerts?open=1", "/api/surface" + ODD + "&year=x")) {
      assertThat(site.status(path)).as(path).isEqualTo(400);
    }
    for (String path :
        List.of("/api/alerts?stratum=x", "/api/alert?id=x", "/api/surface" + ODD + "&year=1900")) {
      assertThat(site.status(path)).as(path).isEqualTo(404);
    }
    assertThat(site.json("/api/fit").get("error").asText()).contains("stratum=");
  }

  @Test
  void readinessAndStatusFollowTheMonitor() throws Exception {
    try (Site second = new Site(connection.config())) {
      second.ready = Check.down("restoring state");
      second.server.follow(connection);
      eventually(() -> assertThat(second.status("/api/surface" + ODD)).isEqualTo(200));
      assertThat(second.status("/health/ready")).isEqualTo(503);
      assertThat(second.json("/api/status").get("reason").asText()).isEqualTo("restoring state");

      second.ready = Check.up("running");
      eventually(() -> assertThat(second.status("/health/ready")).isEqualTo(200));

      second.live = Check.down("the topology has died");
      assertThat(second.json("/api/status").get("state").asText()).isEqualTo("STALLED");
    }
  }
}
