package org.cohortwatch.internal.commands.ingest;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.Failure;
import org.jspecify.annotations.Nullable;

/** Sends records, and stops at the first that Kafka does not acknowledge. */
final class RecordSender implements AutoCloseable {

  private final Connection connection;
  private final Producer<String, byte[]> producer;
  private final AtomicReference<@Nullable Exception> problem = new AtomicReference<>();
  private final Callback onAnswer = (metadata, error) -> problem.compareAndSet(null, error);

  RecordSender(Connection connection, Producer<String, byte[]> producer) {
    this.connection = connection;
    this.producer = producer;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the answer.
  <T extends SpecificRecordBase> void send(Topic<T> topic, String key, @Nullable T value) {
    requireNoProblem();
    try {
      producer.send(connection.record(topic, key, value), onAnswer);
    } catch (KafkaException e) {
      throw failure(e);
    }
  }

  void withdraw(Topic<?> topic, String key) {
    send(topic, key, null);
  }

  /** Returns once all that was sent has been acknowledged. */
  void await() {
    producer.flush();
    requireNoProblem();
  }

  private void requireNoProblem() {
    Exception error = problem.get();
    if (error != null) {
      throw failure(error);
    }
  }

  private static Failure failure(Exception cause) {
    return new Failure(
        "not all was sent ("
            + cause.getMessage()
            + "); run the same command again, which doubles nothing",
        cause);
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
