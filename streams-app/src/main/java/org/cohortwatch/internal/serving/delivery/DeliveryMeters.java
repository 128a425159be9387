package org.cohortwatch.internal.serving.delivery;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;

/** The metrics of one destination. They exist whether or not it is set. */
final class DeliveryMeters {

  private final MeterRegistry registry;
  private final List<Counter> accepted = new ArrayList<>();
  private final List<Counter> failures = new ArrayList<>();
  private final Counter setAside;
  private volatile boolean failing;

  DeliveryMeters(MeterRegistry registry, String destination) {
    this.registry = registry;
    Tags tags = Tags.of("destination", destination);
    accepted.add(counter("delivery.events", tags, "Events that a destination accepted"));
    failures.add(counter("delivery.failures", tags, "Tries to send a message that failed"));
    setAside = counter("delivery.set.aside", tags, "Events that a destination refused for good");
    Gauge.builder("cohortwatch.delivery.failing", () -> failing ? 1 : 0)
        .tags(tags)
        .description("1 while a message is being tried again")
        .register(registry);
    if (destination.equals(Destinations.WEBHOOK)) {
      accepted.add(counter("webhook.deliveries", Tags.empty(), "Events that the webhook accepted"));
      failures.add(counter("webhook.failures", Tags.empty(), "Tries to post an event that failed"));
    }
  }

  void accepted(int events) {
    accepted.forEach(counter -> counter.increment(events));
  }

  void failed() {
    failing = true;
    failures.forEach(Counter::increment);
  }

  /** A refusal is a failed try too, so that rules on failures see a receiver that takes nothing. */
  void setAside(int events) {
    failures.forEach(Counter::increment);
    setAside.increment(events);
  }

  /** Nothing waits to be sent. */
  void idle() {
    failing = false;
  }

  private Counter counter(String name, Tags tags, String description) {
    return Counter.builder("cohortwatch." + name)
        .tags(tags)
        .description(description)
        .register(registry);
  }
}
