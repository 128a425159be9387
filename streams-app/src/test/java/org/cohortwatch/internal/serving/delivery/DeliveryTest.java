package org.cohortwatch.internal.serving.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.icegreen.greenmail.junit5.GreenMailExtension;
import com.icegreen.greenmail.util.ServerSetupTest;
import com.standardwebhooks.Webhook;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.Undelivered;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.kafka.AvroJson;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.serving.delivery.Receiver.Request;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Delivery from the real broker to servers on loopback. */
class DeliveryTest {

  @RegisterExtension
  final GreenMailExtension mail = new GreenMailExtension(ServerSetupTest.SMTP.dynamicPort());

  private final Receiver receiver = new Receiver();
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private Connection connection;

  @AfterEach
  void stop() {
    receiver.close();
    connection.close();
  }

  @Test
  void anEventIsTriedUnderOneIdUntilItIsAcceptedAcrossARestart() throws Exception {
    connectWebhook(Map.of("webhook.token", "a-token-for-this-test"));
    try (Delivery unused = start()) {
      publish(List.of(Events.alert("Blåbær", 1)));
      until(() -> meters.counter("cohortwatch.webhook.deliveries").count() == 1);
      receiver.answer(503);
      publish(List.of(Events.alert("Blåbær", 2), Events.alert("Blåbær", 3)));
      until(() -> meters.counter("cohortwatch.webhook.failures").count() >= 2);
      assertThat(
              meters
                  .get("cohortwatch.delivery.failing")
                  .tag("destination", "webhook")
                  .gauge()
                  .value())
          .isEqualTo(1);
    }
    receiver.answer(200);

    try (Delivery unused = start()) {
      until(() -> receiver.accepted().size() >= 3);
    }

    List<Request> accepted = receiver.accepted();
    assertThat(accepted).extracting(Request::id).hasSize(3).doesNotHaveDuplicates();
    for (int index = 0; index < 3; index++) {
      assertThat(accepted.get(index).body())
          .isEqualTo(AvroJson.line("Blåbær/a1", Events.alert("Blåbær", index + 1)));
    }
    assertThat(receiver.requests)
        .filteredOn(request -> request.status() == 503)
        .extracting(Request::id)
        .containsOnly(accepted.get(1).id());
    assertThat(receiver.requests)
        .extracting(request -> request.headers().getFirst("Authorization"))
        .containsOnly("Bearer a-token-for-this-test");
  }

  @Test
  void aSignedNoticeIsTriedAgainNoSoonerThanAskedAndPassesTheReferenceVerifier() throws Exception {
    String secret = "whsec_" + Base64.getEncoder().encodeToString(new byte[32]);
    connectWebhook(Map.of("webhook.secret", secret, "webhook.notices", "true"));
    receiver.statusOfBody = body -> receiver.requests.isEmpty() ? 429 : 204;
    receiver.retryAfter = "1";
    publish(List.of(Events.notice("Blåbær")));

    try (Delivery unused = start()) {
      until(() -> !receiver.accepted().isEmpty());
    }

    Request second = receiver.requests.get(1);
    assertThat(second.nanos() - receiver.requests.get(0).nanos()).isGreaterThan(1_000_000_000L);
    assertThat(second.headers().getFirst("Cohortwatch-Event")).isEqualTo("notice");
    new Webhook(secret).verify(second.body(), HttpHeaders.of(second.headers(), (a, b) -> true));
  }

  @Test
  void aRefusedEventIsSetAsideAndTheNextOneGoes() throws Exception {
    connectWebhook(Map.of());
    receiver.statusOfBody = body -> body.contains("\"sequence\":1,") ? 400 : 204;
    publish(List.of(Events.alert("lung", 1), Events.alert("lung", 2)));

    try (Delivery unused = start()) {
      until(() -> !receiver.accepted().isEmpty());
    }

    assertThat(receiver.requests).extracting(Request::status).containsExactly(400, 204);
    assertThat(count("set.aside", "webhook")).isEqualTo(1);
    assertThat(undelivered())
        .extracting("id", "kind", "sequence", "destination", "reason")
        .containsExactly("lung/a1", "alert", 1, "webhook", "status 400");
  }

  @Test
  void fortyFindingsMakeOneMessageForEachDestinationThoughAnotherIsDown() throws Exception {
    Map<String, String> settings = new HashMap<>();
    settings.put("slack.url", receiver.url("/slack"));
    settings.put("teams.url", receiver.url("/teams"));
    settings.put("email.to", "duty@registry.test");
    settings.put("email.from", "cohortwatch@registry.test");
    settings.put("email.smtp.host", "127.0.0.1");
    settings.put("email.smtp.port", Integer.toString(mail.getSmtp().getPort()));
    settings.put("email.smtp.security", "none");
    settings.put("digest.quiet", "100ms");
    settings.put("digest.baseline", "false");
    settings.put("page.url", "https://registry.test/watch");
    connect(settings);
    receiver.statusOfBody = body -> body.contains("AdaptiveCard") ? 503 : 200;
    List<Object> events = new ArrayList<>(List.of(Events.baseline("old")));
    for (int i = 0; i < 20; i++) {
      events.addAll(List.of(Events.alert("site " + i, 1), Events.notice("site " + i)));
    }
    publish(events);

    try (Delivery unused = start()) {
      until(() -> count("events", "slack") + count("events", "email") == 80);
      receiver.answer(202);
      until(() -> count("events", "teams") == 40);
    }

    String title = "Cohortwatch: 20 new alerts, 20 new notices";
    assertThat(receiver.accepted())
        .allSatisfy(it -> assertThat(it.body()).contains(title, "https://registry.test/watch/#all"))
        .extracting(Request::path)
        .containsExactly("/slack", "/teams");
    assertThat(mail.getReceivedMessages()).hasSize(1);
    assertThat(mail.getReceivedMessages()[0].getSubject()).isEqualTo(title);
  }

  private void connectWebhook(Map<String, String> more) {
    Map<String, String> settings = new HashMap<>(more);
    settings.put("webhook.url", receiver.url("/hook"));
    connect(settings);
  }

  private void connect(Map<String, String> settings) {
    connection = Connection.open(SharedCluster.config(settings));
    connection.createTopics();
  }

  private Delivery start() {
    return Delivery.start(connection, meters, "http://127.0.0.1:8080");
  }

  private double count(String name, String destination) {
    return meters.counter("cohortwatch.delivery." + name, "destination", destination).count();
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).until(condition);
  }

  private void publish(List<?> events) {
    try (KafkaProducer<String, byte[]> producer = connection.producer()) {
      for (Object event : events) {
        var unused =
            producer.send(
                event instanceof Alert alert
                    ? connection.record(Topic.ALERTS, alert.getId(), alert)
                    : connection.record(Topic.NOTICES, ((Notice) event).getId(), (Notice) event));
      }
    }
  }

  private Undelivered undelivered() {
    String topic = connection.name(Topic.UNDELIVERED);
    try (KafkaConsumer<String, byte[]> consumer = connection.consumer()) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(it -> new TopicPartition(topic, it.partition()))
              .toList());
      byte[] value = consumer.poll(Duration.ofMinutes(1)).iterator().next().value();
      return connection.serde(Topic.UNDELIVERED).deserializer().deserialize(topic, value);
    }
  }
}
