package org.cohortwatch.internal.stream.monitor;

import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Makes the clients of Kafka Streams: the usual ones, but for a main consumer that waits longer
 * when nothing is going on. A stream thread must wake often to publish refits promptly, and that
 * alone would be most of what an idle monitor costs. A record still wakes it at once.
 */
final class StreamsClients implements KafkaClientSupplier {

  private static final Duration IDLE_AFTER = Duration.ofSeconds(20);
  private static final Duration IDLE_POLL = Duration.ofSeconds(1);

  private final BooleanSupplier refitsDue;

  StreamsClients(BooleanSupplier refitsDue) {
    this.refitsDue = refitsDue;
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
      private long activeAtNanos = System.nanoTime();

      @Override
      public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        boolean idle = System.nanoTime() - activeAtNanos > IDLE_AFTER.toNanos();
        // Kafka Streams asks without waiting while it has other work, such as a rebalance.
        ConsumerRecords<byte[], byte[]> records =
            super.poll(idle && !timeout.isZero() ? IDLE_POLL : timeout);
        if (!records.isEmpty() || refitsDue.getAsBoolean()) {
          activeAtNanos = System.nanoTime();
        }
        return records;
      }
    };
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> settings) {
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> settings) {
    return getRestoreConsumer(settings);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> settings) {
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public Admin getAdmin(Map<String, Object> settings) {
    return Admin.create(settings);
  }
}
