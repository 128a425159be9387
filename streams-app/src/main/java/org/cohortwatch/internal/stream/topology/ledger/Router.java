package org.cohortwatch.internal.stream.topology.ledger;

import java.util.Objects;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.internal.base.kafka.InputKeys;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.cohortwatch.internal.stream.topology.ledger.Rerouted.Arrival;
import org.cohortwatch.internal.stream.topology.metrics.InputOutcome;
import org.jspecify.annotations.Nullable;

/**
 * Brings each record to the home of its key: the partition that Kafka's Java client would choose
 * for the plain key. A record that is there already is entered at once.
 */
final class Router {

  private final int partition;
  private final int partitions;
  private final LedgerKeys keys;
  private final Ledger ledger;
  private final Bookkeeper bookkeeper;
  private final ProgressGate gate;

  Router(
      int partition,
      int partitions,
      LedgerKeys keys,
      Ledger ledger,
      Bookkeeper bookkeeper,
      ProgressGate gate) {
    this.partition = partition;
    this.partitions = partitions;
    this.keys = keys;
    this.ledger = ledger;
    this.bookkeeper = bookkeeper;
    this.gate = gate;
  }

  /** Returns what became of a record that was read here; null if it went to another partition. */
  @Nullable InputOutcome route(Arrival arrival) throws Rejection {
    InputRecord received = arrival.received();
    int home = homeOf(arrival.plainKey());
    if (home != partition) {
      received.requireSmall();
    }
    handOverIfAstray(received.origin().topic(), received.key(), arrival.plainKey(), home);
    return deliver(arrival, home);
  }

  /** Enters a record whose key is at home here. */
  InputOutcome enter(Arrival arrival) {
    return bookkeeper.enter(
        keys.of(arrival.received().origin().topic(), arrival.plainKey()), arrival);
  }

  /** Sends an entry of release 1.0, which kept each key where and as it came, to its home. */
  void handOverIfAstray(String topic, Bytes key, Bytes plainKey) {
    handOverIfAstray(topic, key, plainKey, homeOf(plainKey));
  }

  private void handOverIfAstray(String topic, Bytes key, Bytes plainKey, int home) {
    if (home == partition && key.equals(plainKey)) {
      return;
    }
    Bytes ledgerKey = keys.of(topic, key);
    LedgerEntry entry =
        new LedgerEntry(ledger.get(ledgerKey), new LedgerEntry.Place(partition, key));
    if (entry.isOfFirstRelease()) {
      ledger.put(ledgerKey, null);
      InputRecord unknown =
          new InputRecord(
              new InputPosition(topic, partition, -1),
              LedgerEntry.UNKNOWN_TIME,
              key,
              null,
              new RecordHeaders());
      deliver(new Arrival(unknown, plainKey, Objects.requireNonNull(entry.contribution())), home);
    }
  }

  private @Nullable InputOutcome deliver(Arrival arrival, int home) {
    if (home == partition) {
      return enter(arrival);
    }
    gate.reroute(home, arrival);
    return null;
  }

  private int homeOf(Bytes plainKey) {
    return InputKeys.partitionOf(plainKey.get(), partitions);
  }
}
