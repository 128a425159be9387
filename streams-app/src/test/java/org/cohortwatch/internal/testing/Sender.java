package org.cohortwatch.internal.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.concurrent.Future;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.jspecify.annotations.Nullable;

/** Sends inputs, and fails the run if Kafka refuses one: what was sent must be known exactly. */
public final class Sender implements AutoCloseable {

  private final Connection connection;
  private final KafkaProducer<String, byte[]> producer;
  private volatile Exception refusal;

  public Sender(Connection connection) {
    this.connection = connection;
    this.producer = connection.producer();
  }

  /** Sends a value, or a tombstone for null. */
  @SuppressWarnings("FutureReturnValueIgnored") // A refusal is thrown by flush.
  public <T extends SpecificRecordBase> void send(Topic<T> topic, String key, @Nullable T value) {
    send(connection.record(topic, key, value));
  }

  public Future<RecordMetadata> send(ProducerRecord<String, byte[]> record) {
    return producer.send(record, (place, problem) -> refusal = problem == null ? refusal : problem);
  }

  /** Returns once Kafka has all that was sent. */
  public void flush() {
    producer.flush();
    if (refusal != null) {
      throw new IllegalStateException("Kafka refused an input", refusal);
    }
  }

  /** Returns a key that starts with a stem and that the producer puts in a given partition. */
  public String keyIn(int partition, String stem) {
    int partitions = connection.config().topics().partitions();
    for (int suffix = 0; ; suffix++) {
      String key = stem + "/" + suffix;
      if (Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % partitions == partition) {
        return key;
      }
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
