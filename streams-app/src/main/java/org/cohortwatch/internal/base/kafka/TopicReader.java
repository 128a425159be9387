package org.cohortwatch.internal.base.kafka;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.wire.MalformedRecordException;
import org.cohortwatch.wire.RegistryUnavailableException;
import org.jspecify.annotations.Nullable;

/**
 * Follows the committed records of some topics from their start, without a consumer group. Records
 * are in order within a partition only. All but {@link #wakeup} belongs to one thread.
 */
public final class TopicReader implements AutoCloseable {

  private static final Duration POLL = Duration.ofMillis(100);

  /** Longer than a dead producer's transaction can stay open with Kafka's defaults. */
  private static final Duration STALL = Duration.ofSeconds(90);

  /**
   * A record.
   *
   * @param timestamp on an input, the time by which it ranks among the records of its key
   * @param key on an input, without a converter's wrapping
   * @param value null for a tombstone, and if there is a problem
   * @param problem why the bytes could not be read, if they could not
   */
  public record Entry(
      Topic<?> topic,
      int partition,
      long offset,
      long timestamp,
      @Nullable String key,
      @Nullable SpecificRecord value,
      @Nullable String problem) {

    public boolean isTombstone() {
      return value == null && problem == null;
    }

    public Recency recency() {
      return new Recency(partition, timestamp, isTombstone());
    }
  }

  private final Connection connection;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, Topic<?>> topics = new HashMap<>();
  private final Set<Topic<?>> undecoded = new HashSet<>();

  /** The marked end of each partition that has not been read up to it. */
  private final Map<TopicPartition, Long> ends = new HashMap<>();

  private TopicReader(Connection connection, Collection<? extends Topic<?>> topics) {
    this.connection = connection;
    this.consumer = connection.rawConsumer();
    topics.forEach(topic -> this.topics.put(connection.name(topic), topic));
  }

  /** Starts at the beginning and marks the present end. Fails in one line if a topic is missing. */
  public static TopicReader open(Connection connection, Collection<? extends Topic<?>> topics) {
    List<TopicPartition> partitions = new TopicSetup(connection).partitions(topics);
    TopicReader reader = new TopicReader(connection, topics);
    try {
      reader.consumer.assign(partitions);
      reader.consumer.seekToBeginning(partitions);
      reader.markEnd();
      return reader;
    } catch (RuntimeException problem) {
      reader.close();
      throw problem;
    }
  }

  /**
   * Moves the mark to the present end. That is the end of all that was written, not of what is
   * readable yet: a transaction is readable only a moment after its commit has returned.
   */
  public void markEnd() {
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    consumer.assignment().forEach(partition -> latest.put(partition, OffsetSpec.latest()));
    connection
        .await(connection.admin().listOffsets(latest).all(), "find the end of " + topics.keySet())
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    ends.values().removeIf(end -> end == 0);
  }

  /** From now on, leaves the topic's values undecoded: all but tombstones come with a problem. */
  public void keysOnly(Topic<?> topic) {
    undecoded.add(topic);
  }

  /** Whether {@link #poll} has returned everything up to the mark. */
  public boolean caughtUp() {
    ends.entrySet().removeIf(end -> hasReached(end.getKey(), end.getValue()));
    return ends.isEmpty();
  }

  /**
   * Returns the next records, or none after the timeout.
   *
   * @throws RegistryUnavailableException having lost nothing: the next call tries the same records
   * @throws org.apache.kafka.common.errors.WakeupException after {@link #wakeup}
   */
  public List<Entry> poll(Duration timeout) {
    ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
    List<Entry> entries = new ArrayList<>(records.count());
    try {
      records.forEach(record -> entries.add(decode(record)));
    } catch (RegistryUnavailableException unavailable) {
      for (TopicPartition partition : records.partitions()) {
        consumer.seek(partition, records.records(partition).get(0).offset());
      }
      throw unavailable;
    }
    return entries;
  }

  /** Marks the present end and reads at least up to it. Fails in one line if it cannot. */
  public void readToEnd(Consumer<Entry> action) {
    markEnd();
    long progressed = System.nanoTime();
    while (!caughtUp()) {
      List<Entry> entries;
      try {
        entries = poll(POLL);
      } catch (RegistryUnavailableException unavailable) {
        throw new Failure(String.valueOf(unavailable.getMessage()), unavailable);
      }
      entries.forEach(action);
      if (!entries.isEmpty()) {
        progressed = System.nanoTime();
      } else if (System.nanoTime() - progressed > STALL.toNanos()) {
        throw new Failure(
            "could not read "
                + ends.keySet()
                + " to the end: Kafka is away, or a transaction open");
      }
    }
  }

  /** Makes the present or the next {@link #poll} throw. Any thread may call it. */
  public void wakeup() {
    consumer.wakeup();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private boolean hasReached(TopicPartition partition, long end) {
    try {
      return consumer.position(partition, Duration.ZERO) >= end;
    } catch (TimeoutException notKnownYet) {
      return false;
    }
  }

  private Entry decode(ConsumerRecord<byte[], byte[]> record) {
    Topic<?> topic = Objects.requireNonNull(topics.get(record.topic()));
    SpecificRecord value = null;
    String problem = null;
    if (undecoded.contains(topic)) {
      problem = record.value() == null ? null : "not decoded";
    } else {
      try {
        value =
            connection
                .serde(topic)
                .deserializer()
                .deserialize(record.topic(), record.headers(), record.value());
      } catch (MalformedRecordException malformed) {
        problem = malformed.getMessage();
      }
    }
    byte[] key = record.key();
    long time = record.timestamp();
    if (topic.isInput() && key != null) {
      OwnWrite own = OwnWrite.in(record.headers());
      time = own == null ? Recency.timeOf(record) : own.timeMillis();
      try {
        key = own == null ? connection.keys().plain(key, record.headers()) : own.plainKey().get();
      } catch (MalformedRecordException unknown) {
        value = null;
        problem = "in its key, " + unknown.getMessage();
      }
    }
    String text = key == null ? null : new String(key, StandardCharsets.UTF_8);
    return new Entry(topic, record.partition(), record.offset(), time, text, value, problem);
  }
}
