package org.cohortwatch.internal.stream.topology;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.MemoryRegistry;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.TopicUpdate;
import org.cohortwatch.internal.stream.topology.ledger.SchemaLookups;
import org.cohortwatch.internal.stream.topology.metrics.TopologyMeters;
import org.cohortwatch.internal.stream.topology.refit.RefitRunner;
import org.cohortwatch.internal.stream.topology.refit.RefitWorkers;

/** The topology in Kafka's test driver, on a fake clock, with jobs that run only when told to. */
final class Driver implements AutoCloseable {

  static final Instant START = Instant.parse("2026-06-01T00:00:00Z");
  static final Duration INTERVAL = Duration.ofSeconds(5);
  private static final Duration TICK = Duration.ofMillis(100);

  final MeterRegistry meters = new SimpleMeterRegistry();
  final MemoryRegistry registry = new MemoryRegistry();
  final Connection connection;

  private final Queue<Runnable> jobs = new ArrayDeque<>();
  private final Map<TopicPartition, Long> lastOffsets = new HashMap<>();
  private final Map<TopicPartition, Long> unread = new HashMap<>();
  private final Published published = new Published();
  private final Path folder;
  private final TopologyTestDriver driver;

  Driver() {
    this(Map.of());
  }

  Driver(Map<String, String> settings) {
    connection = new Connection(Config.of(settings), registry);
    try {
      folder = Files.createTempDirectory("cohortwatch-driver");
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
    Properties properties = new Properties();
    properties.put("application.id", connection.config().instance().applicationId());
    properties.put("state.dir", folder.toString());
    properties.put("processing.guarantee", "exactly_once_v2");
    TopologyMeters counters = new TopologyMeters(meters);
    RefitRunner runner = new RefitRunner(connection, Clock.fixed(START, ZoneOffset.UTC));
    driver =
        new TopologyTestDriver(
            MonitorTopology.build(
                connection,
                1,
                new RefitWorkers(runner, jobs::add, jobs::add),
                () -> CompletableFuture.completedFuture(ends()),
                new SchemaLookups(Runnable::run, counters),
                counters),
            properties,
            START);
  }

  Driver send(Input<?>... inputs) {
    return send(List.of(inputs));
  }

  Driver send(List<? extends Input<?>> inputs) {
    inputs.forEach(input -> sendRaw(input.encode(connection)));
    return this;
  }

  void sendRaw(ProducerRecord<String, byte[]> record) {
    driver
        .createInputTopic(record.topic(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(new TestRecord<>(record.key(), record.value(), record.headers()));
    lastOffsets.merge(new TopicPartition(record.topic(), 0), 0L, (last, first) -> last + 1);
  }

  /** Makes a topic seem to hold so many records that the topology has yet to be given. */
  void backlog(Topic<?> topic, long records) {
    TopicPartition partition = new TopicPartition(connection.name(topic), 0);
    unread.put(partition, lastOffsets.getOrDefault(partition, -1L) + records);
  }

  /** Moves the clock, and runs no job. */
  void advance(Duration time) {
    driver.advanceWallClockTime(time);
  }

  int waitingJobs() {
    return jobs.size();
  }

  /** Lets a few ticks pass, and runs the jobs that they start. */
  Published tick() {
    for (int idle = 0; idle < 3; idle = jobs.isEmpty() ? idle + 1 : 0) {
      while (!jobs.isEmpty()) {
        jobs.remove().run();
      }
      advance(TICK);
    }
    return published();
  }

  /** Lets the refit interval pass, so that all that was sent is fitted. */
  Published settle() {
    return after(INTERVAL);
  }

  Published after(Duration time) {
    tick();
    advance(time);
    return tick();
  }

  Published published() {
    for (Topic<?> topic : Topic.OUTPUTS) {
      driver
          .createOutputTopic(
              connection.name(topic),
              new StringDeserializer(),
              connection.serde(topic).deserializer())
          .readRecordsToList()
          .forEach(record -> published.add(new TopicUpdate(topic, record.key(), record.value())));
    }
    return published;
  }

  @Override
  public void close() {
    driver.close();
    try {
      Utils.delete(folder.toFile());
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private Map<TopicPartition, Long> ends() {
    Map<TopicPartition, Long> ends = new HashMap<>(lastOffsets);
    unread.forEach((partition, last) -> ends.merge(partition, last, Math::max));
    return ends;
  }
}
