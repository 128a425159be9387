package org.cohortwatch.internal.serving.delivery;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.errors.InterruptException;
import org.cohortwatch.avro.Undelivered;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings events to one destination at least once, until its thread is interrupted. Offsets are
 * committed only after the events have been accepted, or set aside in {@code undelivered}.
 */
final class DeliveryLoop implements Runnable {

  private static final Logger LOG = LoggerFactory.getLogger(DeliveryLoop.class);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

  private final Connection connection;
  private final Destination destination;
  private final DeliveryMeters meters;
  private final Clock clock;
  private final EventBatch batch;
  private final long startNanos = System.nanoTime();
  private Duration pause = FIRST_PAUSE;
  private Duration nextTry = Duration.ZERO;

  DeliveryLoop(Connection connection, Destination destination, DeliveryMeters meters, Clock clock) {
    this.connection = connection;
    this.destination = destination;
    this.meters = meters;
    this.clock = clock;
    this.batch = new EventBatch(destination);
  }

  @Override
  public void run() {
    try {
      while (true) {
        try (EventReader reader = new EventReader(connection, destination, batch::clear)) {
          follow(reader);
        } catch (InterruptException stopping) {
          return;
        } catch (ExecutionException | RuntimeException problem) {
          batch.clear();
          String cause = problem.getClass().getSimpleName();
          Thread.sleep(
              failed(new SendResult.Failed("using the topics failed with " + cause)).toMillis());
        }
      }
    } catch (InterruptedException stopping) {
      LOG.debug("Delivery to {} stops", destination.name());
    }
  }

  /** Ends only by throwing. It polls between tries too, so that a long pause keeps its place. */
  private void follow(EventReader reader) throws InterruptedException, ExecutionException {
    while (true) {
      reader.poll(batch.isFull()).forEach(event -> batch.offer(event, now()));
      if (now().compareTo(nextTry) >= 0 && batch.isDue(now(), reader::hasReadAll)) {
        send(batch.events());
      }
      if (batch.isEmpty()) {
        reader.commit();
        meters.idle();
      }
    }
  }

  private void send(List<FindingEvent> events) throws InterruptedException, ExecutionException {
    SendResult outcome = destination.sender().send(events);
    if (outcome instanceof SendResult.Failed failure) {
      nextTry = now().plus(failed(failure));
      return;
    }
    if (outcome instanceof SendResult.Refused refusal) {
      setAside(events, refusal.reason());
    } else {
      meters.accepted(events.size());
    }
    batch.clear();
    pause = FIRST_PAUSE;
  }

  private void setAside(List<FindingEvent> events, String reason)
      throws InterruptedException, ExecutionException {
    try (KafkaProducer<String, byte[]> producer = connection.producer()) {
      var written =
          events.stream()
              .map(
                  event ->
                      connection.record(Topic.UNDELIVERED, event.id(), undelivered(event, reason)))
              .map(producer::send)
              .toList();
      producer.flush();
      for (var record : written) {
        record.get();
      }
    }
    meters.setAside(events.size());
    LOG.error(
        "Delivery to {} was refused for good: {}. Events set aside in {}: {}",
        destination.name(),
        reason,
        connection.name(Topic.UNDELIVERED),
        events.size());
  }

  private Undelivered undelivered(FindingEvent event, String reason) {
    return new Undelivered(
        event.id(),
        event.stratum(),
        event.kind(),
        event.sequence(),
        destination.name(),
        reason,
        clock.instant());
  }

  /** Reports a failure, and returns the pause before the next try. */
  private Duration failed(SendResult.Failed failure) {
    Duration wait = failure.retryAfter().compareTo(pause) > 0 ? failure.retryAfter() : pause;
    pause = Duration.ofMillis(Math.min(2 * pause.toMillis(), LONGEST_PAUSE.toMillis()));
    meters.failed();
    LOG.warn(
        "Delivery to {} tries again in {} ms: {}",
        destination.name(),
        wait.toMillis(),
        failure.reason());
    return wait;
  }

  private Duration now() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }
}
