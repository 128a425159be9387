package org.cohortwatch.internal.serving.web;

import io.javalin.http.ServiceUnavailableResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.serving.view.SurfaceView;
import org.cohortwatch.internal.serving.web.TopicCatalogue.Place;

/** Reads surfaces from Kafka by offset when they are asked for, and keeps the last few. */
final class SurfaceReader implements AutoCloseable {

  /** About 20 MB, or 30 surfaces of the demo's size. */
  private static final int CACHED_CELLS = 150_000;

  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Duration POLL = Duration.ofMillis(50);

  private final Connection connection;
  private final Mask mask;
  private final KafkaConsumer<String, byte[]> consumer;

  /** Guards the consumer and the cache. Waiting for it is bounded, so requests cannot pile up. */
  private final ReentrantLock lock = new ReentrantLock(true);

  private final Map<List<Place>, SurfaceView> cache = new LinkedHashMap<>(16, 0.75f, true);

  SurfaceReader(Connection connection, Mask mask) {
    this.connection = connection;
    this.mask = mask;
    Map<String, Object> properties = connection.consumerProperties();
    // One batch a fetch; and the fetch that the consumer sends ahead must not hold up the next.
    properties.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 1);
    properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0);
    properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    this.consumer = new KafkaConsumer<>(properties);
  }

  /**
   * Returns a surface, or nothing if it has no parts.
   *
   * @param places asked again while a newer fit is replacing the parts
   * @throws ServiceUnavailableResponse if it cannot be read in time
   */
  Optional<SurfaceView> read(Supplier<List<Place>> places) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (lock.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
      try {
        List<Place> wanted = places.get();
        Optional<SurfaceView> surface = cachedOrFetched(wanted, deadline);
        if (surface.isPresent() || wanted.isEmpty()) {
          return surface;
        }
      } catch (KafkaException e) {
        throw new ServiceUnavailableResponse("the surface cannot be read: " + e.getMessage());
      } finally {
        lock.unlock();
      }
      if (System.nanoTime() - deadline > 0) {
        break;
      }
      Thread.sleep(POLL.toMillis());
    }
    throw new ServiceUnavailableResponse("the surface could not be read from Kafka in time");
  }

  private Optional<SurfaceView> cachedOrFetched(List<Place> places, long deadline) {
    SurfaceView cached = cache.get(places);
    if (cached != null) {
      return Optional.of(cached);
    }
    List<Surface> parts = new ArrayList<>();
    for (Place place : places) {
      Optional<Surface> part =
          fetch(place, deadline)
              .filter(p -> p.getPart() == parts.size())
              .filter(p -> parts.isEmpty() || p.getFit() == parts.get(0).getFit());
      if (part.isEmpty()) {
        break;
      }
      parts.add(part.get());
      if (parts.size() == part.get().getParts()) {
        return Optional.of(remember(places, SurfaceView.of(parts, mask)));
      }
    }
    return Optional.empty();
  }

  /** Returns nothing if compaction has removed the record, or if time is up. */
  private Optional<Surface> fetch(Place place, long deadline) {
    TopicPartition partition =
        new TopicPartition(connection.name(Topic.SURFACES), place.partition());
    consumer.assign(List.of(partition));
    consumer.seek(partition, place.offset());
    while (System.nanoTime() - deadline < 0) {
      Iterator<ConsumerRecord<String, byte[]>> records = consumer.poll(POLL).iterator();
      if (records.hasNext()) {
        return Optional.of(records.next())
            .filter(record -> record.offset() == place.offset())
            .map(
                record ->
                    connection
                        .serde(Topic.SURFACES)
                        .deserializer()
                        .deserialize(record.topic(), record.headers(), record.value()));
      }
    }
    return Optional.empty();
  }

  private SurfaceView remember(List<Place> places, SurfaceView surface) {
    cache.put(places, surface);
    int cells = cache.values().stream().mapToInt(view -> view.cells().index().size()).sum();
    Iterator<SurfaceView> oldestFirst = cache.values().iterator();
    while (cells > CACHED_CELLS && cache.size() > 1) {
      cells -= oldestFirst.next().cells().index().size();
      oldestFirst.remove();
    }
    return surface;
  }

  @Override
  public void close() {
    lock.lock();
    try {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    } finally {
      lock.unlock();
    }
  }
}
