package org.cohortwatch.internal.serving.delivery;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place that is told of events.
 *
 * @param name its label in metrics, and the end of its consumer group's name
 * @param notices whether it is told of notices
 * @param baseline whether it is told of what was already there at a stratum's first look
 * @param gathering how events are gathered into digests; null if each is sent by itself
 */
record Destination(
    String name, Sender sender, boolean notices, boolean baseline, @Nullable Gathering gathering) {

  /** Makes one try to send some events as one message. */
  interface Sender {
    SendResult send(List<FindingEvent> events) throws InterruptedException;
  }

  /**
   * When a digest is complete.
   *
   * @param quiet once no event has come for so long
   * @param longestWait or once its first event has waited for so long
   */
  record Gathering(Duration quiet, Duration longestWait) {}

  boolean wants(FindingEvent event) {
    return event.material() && (notices || !event.isNotice()) && (baseline || !event.baseline());
  }
}
