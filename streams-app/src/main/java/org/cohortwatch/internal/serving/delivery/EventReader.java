package org.cohortwatch.internal.serving.delivery;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.common.TopicPartition;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.wire.MalformedRecordException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads alerts and notices in one destination's consumer group, which remembers its place. */
final class EventReader implements AutoCloseable {

  static final Duration CLOSE_TIME = Duration.ofSeconds(3);

  private static final Logger LOG = LoggerFactory.getLogger(EventReader.class);
  private static final Duration POLL = Duration.ofMillis(200);

  /** A try at e-mail has about ten steps, each of which may take the whole timeout. */
  private static final int TIMEOUTS_IN_ONE_TRY = 12;

  private final Connection connection;
  private final KafkaConsumer<String, byte[]> consumer;
  private boolean uncommitted;

  /**
   * Joins the group.
   *
   * @param rewound runs when the group changes, after which all that was not committed is read
   *     again, here or by another instance
   */
  EventReader(Connection connection, Destination destination, Runnable rewound) {
    this.connection = connection;
    this.consumer = new KafkaConsumer<>(settings(connection, destination));
    // Notices are read even if they are not wanted, so that switching them on sends no old ones.
    consumer.subscribe(
        List.of(connection.name(Topic.ALERTS), connection.name(Topic.NOTICES)),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            uncommitted = false;
            rewound.run();
          }

          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {}
        });
  }

  /** Waits briefly for events. While paused it only stays in the group. */
  List<FindingEvent> poll(boolean paused) {
    if (paused) {
      consumer.pause(consumer.assignment());
    } else {
      consumer.resume(consumer.paused());
    }
    List<FindingEvent> events = new ArrayList<>();
    for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
      uncommitted = true;
      event(record)
          .ifPresentOrElse(
              events::add,
              () ->
                  LOG.warn(
                      "Delivery skips {}-{} at {}: it is neither an alert nor a notice",
                      record.topic(),
                      record.partition(),
                      record.offset()));
    }
    return events;
  }

  boolean hasReadAll() {
    return consumer.assignment().stream()
        .allMatch(partition -> consumer.currentLag(partition).orElse(1) <= 0);
  }

  /** Marks all that has been read as dealt with. */
  void commit() {
    if (uncommitted) {
      consumer.commitSync();
      uncommitted = false;
    }
  }

  @Override
  public void close() {
    // Leaving the group needs a thread that is not interrupted.
    boolean interrupted = Thread.interrupted();
    consumer.close(CloseOptions.timeout(CLOSE_TIME));
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private Optional<FindingEvent> event(ConsumerRecord<String, byte[]> record) {
    try {
      return record.topic().equals(connection.name(Topic.ALERTS))
          ? decode(Topic.ALERTS, record).map(FindingEvent::of)
          : decode(Topic.NOTICES, record).map(FindingEvent::of);
    } catch (MalformedRecordException foreign) {
      return Optional.empty();
    }
  }

  private <T extends SpecificRecordBase> Optional<T> decode(
      Topic<T> topic, ConsumerRecord<String, byte[]> record) {
    return Optional.ofNullable(
        connection
            .serde(topic)
            .deserializer()
            .deserialize(record.topic(), record.headers(), record.value()));
  }

  private static Map<String, Object> settings(Connection connection, Destination destination) {
    Config config = connection.config();
    boolean singly = destination.gathering() == null;
    Map<String, Object> settings = connection.consumerProperties();
    settings.put("group.id", config.instance().applicationId() + "-" + destination.name());
    // Both assignors take every partition away when the group changes, which rewinds them all.
    settings.put("group.protocol", "classic");
    settings.put(
        "partition.assignment.strategy",
        (singly ? RangeAssignor.class : SoleReaderAssignor.class).getName());
    if (singly) {
      // The consumer's position is then always just past the event in hand.
      settings.put("max.poll.records", 1);
    }
    Duration longestTry = config.webhook().timeout().multipliedBy(TIMEOUTS_IN_ONE_TRY);
    settings.put(
        "max.poll.interval.ms",
        (int) Math.min(Integer.MAX_VALUE, longestTry.plusMinutes(1).toMillis()));
    settings.putIfAbsent("session.timeout.ms", 10_000);
    return settings;
  }
}
