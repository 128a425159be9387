package org.cohortwatch.internal.stream.monitor;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.support.Threads;
import org.cohortwatch.internal.stream.topology.strata.InputEnds;
import org.jspecify.annotations.Nullable;

/**
 * Asks Kafka, on a thread of its own, how far the inputs reach and how far behind the monitor is.
 */
final class KafkaInputs implements InputEnds, AutoCloseable {

  private static final Duration POLL = Duration.ofMillis(20);
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final int LAG_EVERY_SECONDS = 5;

  /** The last record before the end of a partition; -1 if there is none. */
  private record Tail(long end, long lastOffset) {}

  private final Connection connection;
  private final List<TopicPartition> partitions;
  private final Map<TopicPartition, Tail> tails = new HashMap<>();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("cohortwatch-inputs"));
  private @Nullable KafkaConsumer<String, byte[]> consumer;
  private volatile double lag = Double.NaN;

  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the thread.
  KafkaInputs(Connection connection, List<TopicPartition> partitions) {
    this.connection = connection;
    this.partitions = partitions;
    thread.scheduleWithFixedDelay(this::measureLag, 0, LAG_EVERY_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public Future<Map<TopicPartition, Long>> lastOffsets() {
    return thread.submit(this::findLastOffsets);
  }

  /** Returns the input records that no instance has committed yet; NaN if Kafka does not answer. */
  @Override
  public double lag() {
    return lag;
  }

  @Override
  public void close() {
    if (Threads.stop(thread) && consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  /**
   * The end of a partition is not enough: the offsets before it may be transaction markers, aborted
   * records or compacted gaps, which the topology never sees. So the last ones are read.
   */
  private Map<TopicPartition, Long> findLastOffsets()
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> ends = offsets(OffsetSpec.latest());
    Map<TopicPartition, Long> unknown = new HashMap<>(ends);
    unknown.entrySet().removeIf(end -> tail(end.getKey()).end == end.getValue());
    Map<TopicPartition, Long> starts =
        unknown.isEmpty() ? Map.of() : offsets(OffsetSpec.earliest());
    for (long depth = 2; !unknown.isEmpty(); depth *= 16) {
      Map<TopicPartition, Long> from = new HashMap<>();
      for (Map.Entry<TopicPartition, Long> end : unknown.entrySet()) {
        from.put(
            end.getKey(), Math.max(starts.getOrDefault(end.getKey(), 0L), end.getValue() - depth));
      }
      Map<TopicPartition, Long> found = lastRecords(from, unknown);
      from.forEach(
          (partition, first) -> {
            if (found.containsKey(partition) || first.equals(starts.get(partition))) {
              long end = Objects.requireNonNull(unknown.remove(partition));
              tails.put(partition, new Tail(end, found.getOrDefault(partition, -1L)));
            }
          });
    }
    Map<TopicPartition, Long> last = new HashMap<>();
    tails.forEach((partition, tail) -> last.put(partition, tail.lastOffset));
    return last;
  }

  /** Reads stretches of partitions. One with an open transaction is waited for. */
  private Map<TopicPartition, Long> lastRecords(
      Map<TopicPartition, Long> from, Map<TopicPartition, Long> ends) {
    KafkaConsumer<String, byte[]> reader = consumer();
    reader.assign(from.keySet());
    from.forEach(reader::seek);
    Map<TopicPartition, Long> last = new HashMap<>();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (ends.entrySet().stream()
        .anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
      if (System.nanoTime() > deadline) {
        throw new TimeoutException("Kafka is away, or a producer keeps a transaction open");
      }
      reader
          .poll(POLL)
          .forEach(
              record ->
                  last.put(
                      new TopicPartition(record.topic(), record.partition()), record.offset()));
    }
    reader.assign(List.of());
    return last;
  }

  private void measureLag() {
    try {
      Map<TopicPartition, OffsetAndMetadata> committed =
          connection
              .admin()
              .listConsumerGroupOffsets(connection.config().instance().applicationId())
              .partitionsToOffsetAndMetadata()
              .get();
      long behind = 0;
      for (Map.Entry<TopicPartition, Long> end : offsets(OffsetSpec.latest()).entrySet()) {
        OffsetAndMetadata read = committed.get(end.getKey());
        behind += Math.max(0, end.getValue() - (read == null ? 0 : read.offset()));
      }
      lag = (double) behind;
    } catch (ExecutionException unanswered) {
      lag = Double.NaN;
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  private Map<TopicPartition, Long> offsets(OffsetSpec which)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    connection
        .admin()
        .listOffsets(request)
        .all()
        .get()
        .forEach((partition, answer) -> offsets.put(partition, answer.offset()));
    return offsets;
  }

  private Tail tail(TopicPartition partition) {
    return tails.getOrDefault(partition, new Tail(0, -1));
  }

  private KafkaConsumer<String, byte[]> consumer() {
    if (consumer == null) {
      Map<String, Object> settings = connection.consumerProperties();
      // A fetch that waits for more would hold up the next question.
      settings.put("fetch.max.wait.ms", (int) POLL.toMillis());
      consumer = new KafkaConsumer<>(settings);
    }
    return consumer;
  }
}
