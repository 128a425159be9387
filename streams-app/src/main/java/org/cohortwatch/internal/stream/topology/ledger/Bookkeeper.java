package org.cohortwatch.internal.stream.topology.ledger;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.internal.base.kafka.OwnWrite;
import org.cohortwatch.internal.base.kafka.Recency;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.cohortwatch.internal.stream.topology.ledger.Rerouted.Arrival;
import org.cohortwatch.internal.stream.topology.metrics.InputOutcome;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Enters the records of the keys that this partition keeps, and sends on the differences. */
final class Bookkeeper {

  private static final Logger LOG = LoggerFactory.getLogger(Bookkeeper.class);

  private final int partition;
  private final Ledger ledger;
  private final Outbox outbox;
  private final LedgerForwarder forwarder;
  private final TombstoneRepeater tombstones;
  private boolean warned;

  Bookkeeper(
      int partition,
      Ledger ledger,
      Outbox outbox,
      LedgerForwarder forwarder,
      TombstoneRepeater tombstones) {
    this.partition = partition;
    this.ledger = ledger;
    this.outbox = outbox;
    this.forwarder = forwarder;
    this.tombstones = tombstones;
  }

  /** Counts a record if it is the latest of its key, by the rule of {@link Recency}. */
  InputOutcome enter(Bytes ledgerKey, Arrival arrival) {
    InputRecord received = arrival.received();
    LedgerEntry entry =
        new LedgerEntry(
            ledger.get(ledgerKey), new LedgerEntry.Place(partition, arrival.plainKey()));
    LedgerEntry.Place place = new LedgerEntry.Place(received.origin().partition(), received.key());
    Contribution next = arrival.contribution();
    entry.note(place, next != null);

    InputOutcome outcome = InputOutcome.REPEATED;
    OwnWrite own = OwnWrite.in(received.headers());
    if (arrival.isInherited()) {
      inherit(entry, place, arrival);
    } else if (own != null) {
      entry.readBack(place, own.id());
      if (new Recency(place.partition(), own.timeMillis(), next == null)
          .isLaterThan(entry.recency())) {
        outcome = replace(entry, place, own.timeMillis(), arrival);
      }
    } else if (new Recency(place.partition(), received.timeMillis(), next == null)
        .replaces(entry.recency())) {
      outcome = replace(entry, place, received.timeMillis(), arrival);
      tombstones.protect(entry, place, arrival);
    }
    tombstones.erase(entry, received.origin().topic(), arrival.plainKey());
    ledger.put(ledgerKey, entry.toBytes());
    return outcome;
  }

  private InputOutcome replace(
      LedgerEntry entry, LedgerEntry.Place place, long timeMillis, Arrival arrival) {
    Contribution earlier = entry.contribution();
    Contribution next = arrival.contribution();
    entry.replace(next, place, timeMillis, forwarder.nowMillis());
    if (same(earlier, next)) {
      return InputOutcome.REPEATED;
    }
    if (earlier != null) {
      withdraw(earlier, next, arrival.plainKey());
    }
    if (next == null) {
      return InputOutcome.WITHDRAWN;
    }
    count(next, arrival.plainKey(), arrival.received().origin());
    return earlier == null ? InputOutcome.COUNTED : InputOutcome.CORRECTED;
  }

  /**
   * Takes over what release 1.0 counted in another partition, or under a wrapped key. It yields to
   * any record since. Against another entry of 1.0 it stands, as a correction more often would.
   */
  private void inherit(LedgerEntry entry, LedgerEntry.Place place, Arrival arrival) {
    Contribution inherited = arrival.contribution();
    if (inherited != null) {
      withdraw(inherited, null, place.key());
    }
    Contribution standing = entry.contribution();
    if (entry.timeMillis() == LedgerEntry.UNKNOWN_TIME) {
      if (standing != null) {
        withdraw(standing, null, arrival.plainKey());
        warnOfDoubles();
      }
      entry.replace(inherited, place, LedgerEntry.UNKNOWN_TIME, forwarder.nowMillis());
      if (inherited != null) {
        count(inherited, arrival.plainKey(), arrival.received().origin());
      }
    } else if (standing instanceof Contribution.Count) {
      // A stratum knows a block by its key alone, so the withdrawal may have taken this one.
      count(standing, arrival.plainKey(), arrival.received().origin());
    }
  }

  private void withdraw(Contribution earlier, @Nullable Contribution next, Bytes key) {
    if (earlier instanceof Contribution.Person person) {
      outbox.add(person.stratum(), person.line().negated());
    } else if (next == null || !next.stratum().equals(earlier.stratum())) {
      // Within a stratum the new block replaces the old one there, once it is found to fit.
      Contribution.Count count = (Contribution.Count) earlier;
      forwarder.toStratum(count.stratum(), new Change.RemoveBlock(count.measure(), text(key)));
    }
  }

  private void count(Contribution next, Bytes key, InputPosition origin) {
    if (next instanceof Contribution.Count count) {
      forwarder.toStratum(
          count.stratum(), new Change.PutBlock(count.measure(), text(key), count.amount(), origin));
    } else {
      outbox.add(next.stratum(), ((Contribution.Person) next).line());
    }
  }

  private void warnOfDoubles() {
    if (!warned) {
      warned = true;
      LOG.warn(
          "Release 1.0 counted some keys of partition {} twice. They now count once, but it did not"
              + " note which value was the later: send them again, or run `cohortwatch reset`",
          partition);
    }
  }

  private static boolean same(@Nullable Contribution one, @Nullable Contribution other) {
    if (one == null || other == null) {
      return one == null && other == null;
    }
    return Arrays.equals(one.toBytes(), other.toBytes());
  }

  /** One character for each byte, so that keys that are not UTF-8 stay distinct. */
  private static String text(Bytes key) {
    return new String(key.get(), ISO_8859_1);
  }
}
