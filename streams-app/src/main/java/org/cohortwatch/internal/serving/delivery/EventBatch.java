package org.cohortwatch.internal.serving.delivery;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.cohortwatch.internal.serving.delivery.Destination.Gathering;

/** The events that wait to go as one message. Times are readings of a monotonic clock. */
final class EventBatch {

  /** Bounds the memory that a long history or a long outage takes. */
  private static final int MOST_EVENTS_IN_DIGEST = 5000;

  private final Destination destination;
  private final List<FindingEvent> events = new ArrayList<>();
  private Duration firstArrival = Duration.ZERO;
  private Duration lastArrival = Duration.ZERO;

  EventBatch(Destination destination) {
    this.destination = destination;
  }

  /** An event that is not wanted still shows that a release is being worked through. */
  void offer(FindingEvent event, Duration now) {
    lastArrival = now;
    if (destination.wants(event)) {
      firstArrival = events.isEmpty() ? now : firstArrival;
      events.add(event);
    }
  }

  boolean isEmpty() {
    return events.isEmpty();
  }

  boolean isFull() {
    return events.size() >= (destination.gathering() == null ? 1 : MOST_EVENTS_IN_DIGEST);
  }

  /** A pause counts as quiet only if nothing is left to read. */
  boolean isDue(Duration now, BooleanSupplier allRead) {
    Gathering gathering = destination.gathering();
    if (gathering == null || isEmpty() || isFull()) {
      return isFull();
    }
    return now.minus(firstArrival).compareTo(gathering.longestWait()) >= 0
        || (now.minus(lastArrival).compareTo(gathering.quiet()) >= 0 && allRead.getAsBoolean());
  }

  List<FindingEvent> events() {
    return List.copyOf(events);
  }

  void clear() {
    events.clear();
  }
}
