package org.cohortwatch.internal.stream.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Segment;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.stream.topology.Input;
import org.cohortwatch.internal.stream.topology.MonitorTopology;
import org.cohortwatch.internal.stream.topology.ToyRegistry;
import org.cohortwatch.internal.stream.topology.ToyRegistry.Cell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On the real broker, with three partitions. */
class RestartTest {

  private static final ToyRegistry TABLE = ToyRegistry.quiet("table");

  @TempDir private Path folder;

  @Test
  void totalsIdsAndTheWarmStartSurviveRestartsAndANewPlaneTakesEffect() {
    try (Live live = new Live(folder)) {
      live.start();
      live.send(TABLE.years(1990, 1995));
      live.send(
          Input.personYears("north", "north", 50, 55, 2000, 1000),
          Input.personYears("south", "south", 50, 55, 2000, 1000));
      live.send(people(0, 300, "north"));
      live.awaitFit("north", fit -> fit.getCases() == 300);
      live.awaitFit(
          "table",
          fit ->
              fit.getCases() == TABLE.total(1995, Cell::cases)
                  && fit.getPersonYears() == TABLE.total(1995, Cell::personYears));
      Set<String> ids =
          Set.copyOf(
              live.published.segments(Topic.SEGMENTS, "table").stream()
                  .map(Segment::getId)
                  .toList());

      live.stop();
      List<Input<?>> more = new ArrayList<>(people(200, 400, "north"));
      more.addAll(people(0, 50, "south"));
      more.addAll(people(50, 70, "north").stream().map(Input::withdrawn).toList());
      more.addAll(TABLE.years(1995, 1996));
      more.add(TABLE.release(1996));
      live.send(more);
      live.start();

      Fit table = live.awaitClosed("table", 1996);
      assertThat(table.getWarm()).isTrue();
      assertThat(table.getPersonYears()).isEqualTo(TABLE.total(1996, Cell::personYears));
      assertThat(live.published.segments(Topic.SEGMENTS, "table"))
          .extracting(Segment::getId)
          .hasSameElementsAs(ids);
      assertThat(casesInSegments(live, "table")).isEqualTo(TABLE.total(1996, Cell::cases));
      live.send(Input.release("north", 2000, null, null), Input.release("south", 2000, null, null));
      assertThat(live.awaitClosed("north", 2000).getCases()).isEqualTo(330);
      assertThat(live.awaitClosed("south", 2000).getCases()).isEqualTo(50);

      live.stop();
      live.start(Map.of("fit.plane", "age-period", "data.dir", folder.resolve("empty").toString()));

      Fit turned = live.awaitFit("table", fit -> fit.getPlane().equals("age-period"));
      assertThat(live.published.isWhole(turned)).isTrue();
      assertThat(casesInSegments(live, "table")).isEqualTo(TABLE.total(1996, Cell::cases));
      assertThat(live.published.segments(Topic.SEGMENTS, "table"))
          .extracting(Segment::getId)
          .doesNotContainAnyElementsOf(ids);
      assertThat(live.published.all(Topic.DEAD_LETTERS)).isEmpty();
    }
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored") // The commit and the flush wait for them.
  void aReleaseIsNotHeldUpByTheMarkersAndAbortedRecordsOfTransactions() {
    try (Live live = new Live(folder)) {
      Map<String, Object> settings = live.connection.producerProperties();
      settings.put("transactional.id", live.connection.name(Topic.CASES));
      try (KafkaProducer<String, byte[]> producer = new KafkaProducer<>(settings)) {
        producer.initTransactions();
        producer.beginTransaction();
        people(0, 20, "north").forEach(person -> producer.send(person.encode(live.connection)));
        producer.commitTransaction();
        producer.beginTransaction();
        people(20, 200, "north").forEach(person -> producer.send(person.encode(live.connection)));
        producer.flush();
        producer.abortTransaction();
      }
      live.send(
          Input.personYears("north", "north", 50, 55, 2000, 1000),
          Input.release("north", 2000, null, null));
      live.start();

      assertThat(live.awaitClosed("north", 2000).getCases()).isEqualTo(20);
    }
  }

  @Test
  void partitionsAddedToAnInputAreRefusedBecauseKeysWouldMove() throws Exception {
    try (Live live = new Live(folder)) {
      String cases = live.connection.name(Topic.CASES);
      live.connection
          .admin()
          .createPartitions(Map.of(cases, NewPartitions.increaseTo(4)))
          .all()
          .get();
      await()
          .until(
              () ->
                  live.connection
                          .admin()
                          .describeTopics(List.of(cases))
                          .allTopicNames()
                          .get()
                          .get(cases)
                          .partitions()
                          .size()
                      == 4);

      assertThatThrownBy(live::start)
          .isInstanceOf(Failure.class)
          .hasMessageContaining(cases + "=4");
    }
  }

  @Test
  void stateThatHasLostATopicIsRefused() throws Exception {
    try (Live live = new Live(folder)) {
      live.start();
      live.send(TABLE.years(1990, 1990));
      live.awaitFit("table", fit -> true);
      live.stop();
      String cells = live.connection.config().instance().applicationId() + "-cells-v1-changelog";
      live.connection.admin().deleteTopics(List.of(cells)).all().get();
      await().until(() -> !live.connection.admin().listTopics().names().get().contains(cells));

      assertThatThrownBy(live::start)
          .isInstanceOf(Failure.class)
          .hasMessageContainingAll(cells, "cohortwatch reset");
    }
  }

  @Test
  void stateOfANewerFormatIsRefused() throws Exception {
    try (Live live = new Live(folder)) {
      String topic = live.connection.config().instance().applicationId() + "-cells-v9-changelog";
      live.connection
          .admin()
          .createTopics(List.of(new NewTopic(topic, Optional.empty(), Optional.empty())))
          .all()
          .get();
      await().until(() -> live.connection.admin().listTopics().names().get().contains(topic));

      assertThatThrownBy(live::start).isInstanceOf(Failure.class).hasMessageContaining("format 9");
    }
  }

  @Test
  void aValueOfANewerFormatStopsTheTopologyAndFailsLiveness() throws Exception {
    try (Live live = new Live(folder);
        KafkaProducer<String, byte[]> producer = live.connection.producer()) {
      live.start();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> live.get("/health/ready").statusCode() == 200);
      assertThat(live.get("/health/live").statusCode()).isEqualTo(200);
      String changes =
          live.connection.config().instance().applicationId()
              + "-"
              + MonitorTopology.CHANGES
              + "-repartition";
      byte[] formatTwo = {4};

      producer.send(new ProducerRecord<>(changes, "north", formatTwo)).get();

      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> live.get("/health/live").statusCode() == 503);
      assertThat(live.get("/health/ready").statusCode()).isEqualTo(503);
    }
  }

  private static double casesInSegments(Live live, String stratum) {
    return live.published.segments(Topic.SEGMENTS, stratum).stream()
        .mapToDouble(Segment::getCases)
        .sum();
  }

  private static List<? extends Input<?>> people(int from, int to, String stratum) {
    return IntStream.range(from, to)
        .mapToObj(
            id -> Input.event("person " + id, stratum, (1946 + id % 4) + "-03-01", "2000-06-15"))
        .toList();
  }
}
