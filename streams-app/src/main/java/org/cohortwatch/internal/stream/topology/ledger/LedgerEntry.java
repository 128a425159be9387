package org.cohortwatch.internal.stream.topology.ledger;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.internal.base.kafka.Recency;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * What the ledger knows of one key: its latest value, and where the input topic holds values of it.
 *
 * <p>It is stored as the contribution, then the time, then the places, and what is usual is left
 * off the end. So a key that has only ever been at home has no places, and an entry of release 1.0,
 * which is the contribution alone, reads as one of unknown time.
 */
final class LedgerEntry {

  /** Earlier than any record. */
  static final long UNKNOWN_TIME = -1;

  /** Stands in the stratum's place once the key is withdrawn. No stratum has this name. */
  private static final String WITHDRAWN = "";

  /** What Kafka compacts as one: a partition, and the key's bytes as they were sent. */
  record Place(int partition, Bytes key) {

    static Place read(Unpacker in) {
      return new Place(in.integer(), Bytes.wrap(in.bytes()));
    }

    Packer write(Packer out) {
      return out.number(partition).bytes(key.get());
    }
  }

  private final Place home;

  /** The places whose last record is a value. */
  private final Set<Place> holders = new HashSet<>(2);

  /** The id of the monitor's last write to a place, until that write has been read back. */
  private final Map<Place, Long> ownWrites = new HashMap<>(2);

  private @Nullable Contribution contribution;
  private long timeMillis = UNKNOWN_TIME;
  private Place source;
  private long withdrawnAtMillis;
  private boolean ofFirstRelease;

  /**
   * Reads an entry.
   *
   * @param stored null for a key that the ledger does not know
   * @param home the plain key in the partition of this ledger
   */
  LedgerEntry(byte @Nullable [] stored, Place home) {
    this.home = home;
    this.source = home;
    if (stored == null) {
      return;
    }
    Unpacker in = new Unpacker(stored);
    String stratum = in.text();
    if (stratum.equals(WITHDRAWN)) {
      withdrawnAtMillis = in.number();
    } else {
      contribution = Contribution.read(stratum, in);
    }
    ofFirstRelease = !in.hasMore();
    timeMillis = ofFirstRelease ? UNKNOWN_TIME : in.number();
    if (in.hasMore()) {
      source = Place.read(in);
      for (int left = in.integer(); left > 0; left--) {
        holders.add(Place.read(in));
      }
      for (int left = in.integer(); left > 0; left--) {
        ownWrites.put(Place.read(in), in.number());
      }
    } else if (contribution != null) {
      holders.add(home);
    }
  }

  byte[] toBytes() {
    Packer out =
        contribution == null
            ? new Packer().text(WITHDRAWN).number(withdrawnAtMillis)
            : contribution.write(new Packer());
    out.number(timeMillis);
    if (!hasStayedAtHome()) {
      source.write(out).number(holders.size());
      holders.forEach(place -> place.write(out));
      out.number(ownWrites.size());
      ownWrites.forEach((place, id) -> place.write(out).number(id));
    }
    return out.toBytes();
  }

  /** Returns null if the key is withdrawn, or unknown. */
  @Nullable Contribution contribution() {
    return contribution;
  }

  /** Tells whether release 1.0 stored this, in which case the key may not be at home. */
  boolean isOfFirstRelease() {
    return ofFirstRelease;
  }

  long timeMillis() {
    return timeMillis;
  }

  /** Returns when the monitor took the withdrawal in, by its own clock. */
  long withdrawnAtMillis() {
    return withdrawnAtMillis;
  }

  Recency recency() {
    return new Recency(source.partition(), timeMillis, contribution == null);
  }

  /** Takes a record as the latest. */
  void replace(@Nullable Contribution next, Place place, long time, long nowMillis) {
    contribution = next;
    source = place;
    timeMillis = time;
    withdrawnAtMillis = nowMillis;
  }

  /** Notes what the last record of a place now is, whether or not it is the latest of the key. */
  void note(Place place, boolean holdsValue) {
    if (holdsValue) {
      holders.add(place);
    } else {
      holders.remove(place);
    }
  }

  /** Returns the places that still hold a value of a withdrawn key. */
  List<Place> leftOver() {
    return contribution == null ? List.copyOf(holders) : List.of();
  }

  void wrote(Place place, long id) {
    ownWrites.put(place, id);
  }

  void readBack(Place place, long id) {
    ownWrites.remove(place, id);
  }

  /** Tells whether a write of the monitor's lies in a place beyond what has been read of it. */
  boolean hasUnreadWrite(Place place) {
    return ownWrites.containsKey(place);
  }

  private boolean hasStayedAtHome() {
    return source.equals(home)
        && ownWrites.isEmpty()
        && (contribution == null
            ? holders.isEmpty()
            : holders.size() == 1 && holders.contains(home));
  }
}
