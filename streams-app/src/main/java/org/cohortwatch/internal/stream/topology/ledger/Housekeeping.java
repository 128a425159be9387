package org.cohortwatch.internal.stream.topology.ledger;

import java.time.Duration;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.cohortwatch.wire.RegistryUnavailableException;

/**
 * Walks through the ledger at the start and then once a day, a stretch at a time. It sends the
 * entries of release 1.0 to their homes, and forgets keys that were withdrawn long ago.
 */
final class Housekeeping {

  /** An older value of a withdrawn key may still be on its way from a partition that lags. */
  static final Duration WITHDRAWALS_KEPT = Duration.ofDays(7);

  private static final Duration BETWEEN_WALKS = Duration.ofDays(1);

  /** A monitor that has just started first catches up, unless one stretch is the whole ledger. */
  private static final Duration AFTER_THE_START = Duration.ofSeconds(20);

  private static final Duration AFTER_AN_OUTAGE = Duration.ofSeconds(5);

  private final int partition;
  private final Ledger ledger;
  private final LedgerKeys keys;
  private final InputDecoder decoder;
  private final Router router;
  private final TombstoneRepeater tombstones;
  private long nextWalkMillis;
  private boolean lackedSchema;
  private boolean begun;

  Housekeeping(
      int partition,
      Ledger ledger,
      LedgerKeys keys,
      InputDecoder decoder,
      Router router,
      TombstoneRepeater tombstones) {
    this.partition = partition;
    this.ledger = ledger;
    this.keys = keys;
    this.decoder = decoder;
    this.router = router;
    this.tombstones = tombstones;
  }

  /** Reviews the next stretch if a walk is due, and tells whether it did. */
  boolean advance(long nowMillis) {
    if (nowMillis < nextWalkMillis) {
      return false;
    }
    for (KeyValue<Bytes, byte[]> stored : ledger.nextStretch()) {
      LedgerKeys.InputKey input = keys.read(stored.key);
      if (input != null) {
        review(stored, input, nowMillis);
      }
    }
    if (ledger.isAtStart()) {
      nextWalkMillis = nowMillis + (lackedSchema ? AFTER_AN_OUTAGE : BETWEEN_WALKS).toMillis();
      lackedSchema = false;
    } else if (!begun) {
      nextWalkMillis = nowMillis + AFTER_THE_START.toMillis();
    }
    begun = true;
    return true;
  }

  private void review(KeyValue<Bytes, byte[]> stored, LedgerKeys.InputKey input, long nowMillis) {
    LedgerEntry.Place home = new LedgerEntry.Place(partition, input.key());
    LedgerEntry entry = new LedgerEntry(stored.value, home);
    if (entry.isOfFirstRelease()) {
      sendHome(input, nowMillis);
    } else if (entry.contribution() == null) {
      // An entry earlier in the stretch may have been handed over to this one.
      tidyWithdrawn(stored.key, new LedgerEntry(ledger.get(stored.key), home), input, nowMillis);
    }
  }

  private void sendHome(LedgerKeys.InputKey input, long nowMillis) {
    Bytes plainKey;
    try {
      plainKey = decoder.plainKey(input.key(), new RecordHeaders(), nowMillis);
    } catch (Rejection unknownSchema) {
      return;
    } catch (RegistryUnavailableException outage) {
      lackedSchema = true;
      return;
    }
    router.handOverIfAstray(input.topic(), input.key(), plainKey);
  }

  private void tidyWithdrawn(
      Bytes key, LedgerEntry entry, LedgerKeys.InputKey input, long nowMillis) {
    if (!entry.leftOver().isEmpty()) {
      tombstones.erase(entry, input.topic(), input.key());
      ledger.put(key, entry.toBytes());
    } else if (nowMillis - entry.withdrawnAtMillis() > WITHDRAWALS_KEPT.toMillis()) {
      ledger.put(key, null);
    }
  }
}
