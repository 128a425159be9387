package org.cohortwatch.internal.base.embedded;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.cohortwatch.internal.base.support.Failure;

/**
 * The topic in which the embedded registry keeps its schemas, beside the records that need them.
 * Each record is a {@link SchemaVersion} in JSON, under a key that states the format.
 */
final class SchemaLog implements AutoCloseable {

  static final String TOPIC = "_cohortwatch-schemas";

  private static final String FORMAT = "v1/";
  private static final TopicPartition PARTITION = new TopicPartition(TOPIC, 0);
  private static final Duration READ_TIMEOUT = Duration.ofSeconds(60);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<String, Object> kafka;
  private final KafkaProducer<String, String> producer;

  SchemaLog(Map<String, Object> kafka) {
    this.kafka = new HashMap<>(kafka);
    this.kafka.put("linger.ms", 0);
    this.kafka.put("fetch.max.wait.ms", 20);
    createTopic();
    producer = new KafkaProducer<>(this.kafka, new StringSerializer(), new StringSerializer());
  }

  List<SchemaVersion> read() {
    List<SchemaVersion> versions = new ArrayList<>();
    KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(kafka, new StringDeserializer(), new StringDeserializer());
    try {
      consumer.assign(List.of(PARTITION));
      consumer.seek(PARTITION, 0);
      long end = consumer.endOffsets(List.of(PARTITION)).getOrDefault(PARTITION, 0L);
      long deadline = System.nanoTime() + READ_TIMEOUT.toNanos();
      while (consumer.position(PARTITION) < end) {
        if (System.nanoTime() - deadline > 0) {
          throw new Failure("the embedded registry could not read " + TOPIC + " in time");
        }
        consumer
            .poll(Duration.ofMillis(100))
            .forEach(it -> versions.add(parse(it.key(), it.value())));
      }
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
    return versions;
  }

  /** Returns once the version is on disk. */
  void append(SchemaVersion version) {
    String key = FORMAT + version.subject() + "/" + version.version();
    await(producer.send(new ProducerRecord<>(TOPIC, key, JSON.valueToTree(version).toString())));
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }

  private void createTopic() {
    // A record that outlived its schema in a power cut could never be read, so each is flushed.
    NewTopic topic =
        new NewTopic(TOPIC, 1, (short) 1)
            .configs(Map.of("cleanup.policy", "compact", "flush.messages", "1"));
    try (Admin admin = Admin.create(kafka)) {
      await(admin.createTopics(List.of(topic)).all());
    } catch (Failure failure) {
      if (!(failure.getCause() instanceof TopicExistsException)) {
        throw failure;
      }
    }
  }

  private static SchemaVersion parse(String key, String value) {
    if (key == null || value == null || !key.startsWith(FORMAT)) {
      throw new Failure(TOPIC + " holds a record of a newer release, or of another program");
    }
    try {
      return JSON.readValue(value, SchemaVersion.class);
    } catch (JsonProcessingException damaged) {
      throw new Failure(TOPIC + " holds a damaged record under the key " + key, damaged);
    }
  }

  private static void await(Future<?> call) {
    try {
      call.get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new Failure("interrupted while writing " + TOPIC, interrupted);
    } catch (ExecutionException failed) {
      throw new Failure("could not write " + TOPIC + ": " + failed.getCause(), failed.getCause());
    }
  }
}
