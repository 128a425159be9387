package org.cohortwatch.internal.base.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.cohortwatch.avro.Release;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.support.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class TopicReaderTest {

  private static final Release RELEASE = new Release("men", 1996, null, null, null);

  private final List<String> keys = new ArrayList<>();

  @Test
  void readsWhatWasJustCommittedAndNothingThatWasAborted() {
    try (Connection connection = SharedCluster.connect();
        TopicReader reader = TopicReader.open(connection, Topic.INPUTS)) {
      assertThat(reader.caughtUp()).isTrue();
      Map<String, Object> properties = connection.producerProperties();
      properties.put("transactional.id", connection.name(Topic.RELEASES));
      try (KafkaProducer<String, byte[]> producer = new KafkaProducer<>(properties)) {
        producer.initTransactions();
        for (String key : List.of("first", "aborted", "last")) {
          producer.beginTransaction();
          assertThat(producer.send(connection.record(Topic.RELEASES, key, RELEASE)))
              .isNotCancelled();
          producer.flush();
          if (key.equals("aborted")) {
            producer.abortTransaction();
          } else {
            producer.commitTransaction();
          }
        }
        reader.markEnd();
        assertThat(reader.caughtUp()).isFalse();
        reader.readToEnd(entry -> keys.add(entry.key()));
      }
      assertThat(keys).containsExactlyInAnyOrder("first", "last");
    }
  }

  @Test
  void keysOnlyStillTellsTombstonesFromValues() throws Exception {
    try (Connection connection = SharedCluster.connect();
        KafkaProducer<String, byte[]> producer = connection.producer();
        TopicReader reader = TopicReader.open(connection, List.of(Topic.RELEASES))) {
      producer.send(connection.record(Topic.RELEASES, "a", RELEASE)).get();
      producer.send(connection.record(Topic.RELEASES, "a", null)).get();
      reader.keysOnly(Topic.RELEASES);
      reader.readToEnd(it -> keys.add(it.key() + " " + it.value() + " " + it.isTombstone()));
      assertThat(keys).containsExactly("a null false", "a null true");
    }
  }

  @Test
  void aRegistryOutageSkipsNoRecord() throws Exception {
    MemoryRegistry registry = new MemoryRegistry();
    try (Connection connection = new Connection(SharedCluster.config(Map.of()), registry);
        KafkaProducer<String, byte[]> producer = connection.producer()) {
      connection.createTopics();
      for (String key : List.of("a", "b", "c")) {
        producer.send(connection.record(Topic.RELEASES, key, RELEASE)).get();
      }
      try (TopicReader reader = TopicReader.open(connection, List.of(Topic.RELEASES))) {
        registry.setAvailable(false);
        assertThatThrownBy(() -> reader.readToEnd(entry -> keys.add(entry.key())))
            .isInstanceOf(Failure.class);
        registry.setAvailable(true);
        reader.readToEnd(entry -> keys.add(entry.key()));
      }
      assertThat(keys).containsExactlyInAnyOrder("a", "b", "c");
    }
  }
}
