package org.cohortwatch.internal.stream.topology.ledger;

import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.internal.base.kafka.OwnWrite;
import org.cohortwatch.internal.stream.topology.ledger.Rerouted.Arrival;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Repeats a withdrawal wherever the input topic still holds a value of its key. A tombstone
 * compacts only its own partition, and is itself dropped after a while. A value elsewhere would
 * outlive it, and a rebuild would bring the person back.
 */
final class TombstoneRepeater {

  private static final Logger LOG = LoggerFactory.getLogger(TombstoneRepeater.class);

  private final LedgerForwarder forwarder;
  private final Predicate<String> mayWrite;

  /** Unseeded, because a rebuild meets the ids of earlier runs. */
  private final SplittableRandom ids = new SplittableRandom();

  private boolean warned;

  TombstoneRepeater(LedgerForwarder forwarder, Predicate<String> mayWrite) {
    this.forwarder = forwarder;
    this.mayWrite = mayWrite;
  }

  /** Writes the tombstones that a withdrawn key lacks. */
  void erase(LedgerEntry entry, String topic, Bytes plainKey) {
    for (LedgerEntry.Place place : entry.leftOver()) {
      if (mayWrite.test(topic)) {
        write(entry, topic, place, plainKey, null, new RecordHeaders());
        entry.note(place, false);
      } else if (!warned) {
        warned = true;
        LOG.warn(
            "A withdrawn key still has a value in partition {} of {}, where a rebuild could find it."
                + " Give this Kafka user the right to write there and restart, and it is erased",
            place.partition(),
            topic);
      }
    }
  }

  /**
   * Takes a key's latest record. If it slipped in before a write of ours, compaction would keep
   * ours and drop it, so it is written once more behind that.
   */
  void protect(LedgerEntry entry, LedgerEntry.Place place, Arrival latest) {
    InputRecord received = latest.received();
    String topic = received.origin().topic();
    if (entry.hasUnreadWrite(place) && mayWrite.test(topic)) {
      Headers headers = new RecordHeaders(received.headers().toArray());
      write(entry, topic, place, latest.plainKey(), received.value(), headers);
    }
  }

  private void write(
      LedgerEntry entry,
      String topic,
      LedgerEntry.Place place,
      Bytes plainKey,
      @Nullable Bytes value,
      Headers headers) {
    OwnWrite mark = new OwnWrite(ids.nextLong(1, Long.MAX_VALUE), entry.timeMillis(), plainKey);
    entry.wrote(place, mark.id());
    forwarder.toInput(topic, place, value, headers.add(mark.toHeader()));
  }
}
