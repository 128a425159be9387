package org.cohortwatch.internal.stream.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.awaitility.core.ConditionFactory;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.embedded.EmbeddedBroker;
import org.cohortwatch.internal.base.embedded.EmbeddedRegistry;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.stream.topology.Input;
import org.cohortwatch.internal.stream.topology.ToyRegistry;
import org.cohortwatch.internal.stream.topology.ToyRegistry.Cell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a site's own brokers and producers may do, and the embedded ones never would. */
class OutsideClusterTest {

  private static final ToyRegistry RISING = new ToyRegistry("s", 1990, 1997);

  @TempDir private Path folder;

  @Test
  void aLoneBrokerThatWantsThreeCopiesOfItsTransactionsGetsOneLine() {
    onBroker(
        Map.of("transaction.state.log.replication.factor", "3"),
        live ->
            assertThatThrownBy(live::start)
                .isInstanceOf(Failure.class)
                .hasMessageContaining("transaction.state.log.replication.factor is 3, and 1 of"));
  }

  /** Until its first record an instance makes no transaction, and Kafka forgets it in a week. */
  @Test
  void aFirstRecordThatComesAfterKafkaHasForgottenTheInstanceIsCounted() {
    Map<String, String> forgetful =
        Map.of(
            "transactional.id.expiration.ms", "3000",
            "transaction.remove.expired.transaction.cleanup.interval.ms", "100");
    onBroker(
        forgetful,
        live -> {
          live.start();
          ConditionFactory patiently = await().atMost(Duration.ofMinutes(1));
          patiently.until(() -> live.get("/health/ready").statusCode() == 200);
          patiently.until(() -> live.connection.admin().listTransactions().all().get().isEmpty());

          live.send(RISING.years(1990, 1991));
          live.send(RISING.release(1991));

          assertThat(live.awaitClosed("s", 1991).getCases())
              .isEqualTo(RISING.total(1991, Cell::cases));
        });
  }

  /** By default Kafka forgets the offsets of a group that has been away for a week. */
  @Test
  void inputsThatAreReadAgainDoubleNothingAndRaiseNothing() {
    try (Live live = new Live(folder)) {
      live.start();
      for (int year : new int[] {1996, 1999}) {
        live.send(RISING.years(1990, year));
        live.send(RISING.release(year));
        live.awaitClosed("s", year);
      }
      live.stop();
      String group = live.connection.config().instance().applicationId();
      await()
          .atMost(Duration.ofMinutes(1))
          .ignoreExceptions()
          .untilAsserted(
              () -> live.connection.admin().deleteConsumerGroups(List.of(group)).all().get());

      live.send(RISING.years(2000, 2000));
      live.send(RISING.release(2000));
      live.start();

      Fit fit = live.awaitClosed("s", 2000);
      assertThat(fit.getCases()).isEqualTo(RISING.total(2000, Cell::cases));
      assertThat(live.published.all(Topic.ALERTS))
          .extracting(Alert::getStatus)
          .containsOnlyOnce(AlertStatus.RAISED)
          .doesNotContain(AlertStatus.WITHDRAWN);
    }
  }

  @Test
  void keysCountOnceWhicheverPartitionerPlacedThemAndStayErasedInARebuild() throws Exception {
    try (Live live = new Live(folder);
        KafkaProducer<String, byte[]> producer = live.connection.producer()) {
      live.start();
      live.send(people("first", 100));
      live.awaitFit("first", fit -> fit.getCasesNotFitted() == 100);

      sendAsLibrdkafka(people("second", 100), live, producer);
      live.send(Input.release("second", 2000, null, null));
      assertThat(live.awaitClosed("second", 2000).getCasesNotFitted()).isEqualTo(100);
      live.awaitFit("first", fit -> fit.getCasesNotFitted() == 0);
      assertThat(live.get("/metrics").body()).doesNotContain("misplaced_keys_total 0.0");

      sendAsLibrdkafka(people("", 99).stream().map(Input::withdrawn).toList(), live, producer);
      live.awaitFit("second", fit -> fit.getCasesNotFitted() == 1);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> afterCompaction(live), Set.of("person 99")::equals);
    }
  }

  @Test
  void aClusterThatTakesFewTopicSettingsGetsNoOthers() {
    onBroker(
        Map.of("create.topic.policy.class.name", FewSettings.class.getName()),
        Map.of(
            "topic.config.segment.bytes", "",
            "topic.config.delete.retention.ms", "",
            "topic.config.max.compaction.lag.ms", "",
            "topic.config.min.compaction.lag.ms", ""),
        live -> {
          live.start();
          live.send(people("s", 3));
          assertThat(live.awaitFit("s", fit -> fit.getCasesNotFitted() == 3)).isNotNull();
          live.stop();
          assertThatThrownBy(
                  () ->
                      live.start(
                          Map.of("topic.prefix", "x", "topic.config.segment.bytes", "9999999")))
              .hasMessageContainingAll("segment.bytes", "topic.config.NAME");
        });
  }

  /** Takes only the settings that MSK Serverless documents. */
  public static final class FewSettings implements CreateTopicPolicy {
    private static final Set<String> TAKEN =
        Set.of("cleanup.policy", "message.timestamp.type", "retention.bytes", "retention.ms");

    @Override
    public void validate(RequestMetadata request) {
      if (!request.topic().startsWith("_") && !TAKEN.containsAll(request.configs().keySet())) {
        throw new PolicyViolationException("not all of " + request.configs().keySet());
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  private static List<Input<CaseEvent>> people(String stratum, int count) {
    return IntStream.range(0, count)
        .mapToObj(id -> Input.event("person " + id, stratum, "1950-03-01", "2000-06-15"))
        .toList();
  }

  private static void sendAsLibrdkafka(
      List<Input<CaseEvent>> inputs, Live live, KafkaProducer<String, byte[]> producer)
      throws Exception {
    for (Input<CaseEvent> input : inputs) {
      ProducerRecord<String, byte[]> record = input.encode(live.connection);
      CRC32 crc = new CRC32();
      crc.update(input.key().getBytes(StandardCharsets.UTF_8));
      int partition = (int) (crc.getValue() % 3);
      producer
          .send(new ProducerRecord<>(record.topic(), partition, input.key(), record.value()))
          .get();
    }
  }

  /** Returns the keys that some partition would keep a value of for ever. */
  private static Set<String> afterCompaction(Live live) {
    Map<List<Object>, String> kept = new HashMap<>();
    try (TopicReader reader = TopicReader.open(live.connection, List.of(Topic.CASES))) {
      reader.readToEnd(
          entry ->
              kept.compute(
                  List.of(entry.partition(), entry.key()),
                  (place, earlier) -> entry.isTombstone() ? null : entry.key()));
    }
    return Set.copyOf(kept.values());
  }

  private void onBroker(Map<String, String> overrides, Consumer<Live> test) {
    onBroker(overrides, Map.of(), test);
  }

  private void onBroker(
      Map<String, String> overrides, Map<String, String> settings, Consumer<Live> test) {
    Config defaults = Config.of(Map.of("embedded.registry.port", "0"));
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, overrides);
        EmbeddedRegistry registry =
            EmbeddedRegistry.start(
                defaults.embedded().registry(),
                Map.of("bootstrap.servers", broker.bootstrapServers()))) {
      Map<String, String> cluster = new HashMap<>(Map.of("http.port", "0"));
      cluster.putAll(settings);
      cluster.put("bootstrap.servers", broker.bootstrapServers());
      cluster.put("schema.registry.url", registry.url());
      try (Live live = new Live(folder.resolve("monitor"), cluster)) {
        test.accept(live);
      }
    }
  }
}
