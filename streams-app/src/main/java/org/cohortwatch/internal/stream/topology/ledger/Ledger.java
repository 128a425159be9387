package org.cohortwatch.internal.stream.topology.ledger;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one input partition. In a load nearly every key is new, and finding that out from
 * the store is a quarter of the work, so a filter on the heap answers first.
 *
 * <p>The filter is not stored. It hears of every key that is written, and learns the others from
 * the store, a stretch at a time. Until it has them all, it is not asked.
 */
final class Ledger {

  /** About a millisecond of reading. */
  static final int KEYS_IN_A_STRETCH = 2000;

  private final KeyValueStore<Bytes, byte[]> store;
  private final KeyFilter filter;
  private @Nullable Bytes next;
  private boolean complete;

  Ledger(KeyValueStore<Bytes, byte[]> store, KeyFilter filter) {
    this.store = store;
    this.filter = filter;
  }

  byte @Nullable [] get(Bytes key) {
    return complete && !filter.mayHold(key.get()) ? null : store.get(key);
  }

  /** A null entry deletes. */
  void put(Bytes key, byte @Nullable [] entry) {
    filter.add(key.get());
    store.put(key, entry);
  }

  /** Returns the next stretch of the store, going round and round. The first round teaches. */
  List<KeyValue<Bytes, byte[]>> nextStretch() {
    List<KeyValue<Bytes, byte[]>> stretch = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(next, null)) {
      while (stretch.size() < KEYS_IN_A_STRETCH && entries.hasNext()) {
        stretch.add(entries.next());
      }
      next = entries.hasNext() ? entries.peekNextKey() : null;
    }
    if (!complete) {
      stretch.forEach(entry -> filter.add(entry.key.get()));
      complete = isAtStart();
    }
    return stretch;
  }

  boolean isAtStart() {
    return next == null;
  }
}
