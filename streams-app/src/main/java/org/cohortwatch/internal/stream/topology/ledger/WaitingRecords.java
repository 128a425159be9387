package org.cohortwatch.internal.stream.topology.ledger;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;

/**
 * The records of one partition whose schema could not be fetched. They are kept beside the ledger,
 * so that the stream goes on. As in compaction, a later record of a key takes the earlier's place.
 */
final class WaitingRecords {

  private static final char KIND = 'w';
  private static final Bytes FIRST = StoreKeys.of(StoreKeys.start(KIND));
  private static final int RECORDS_IN_A_STRETCH = 1000;

  private final KeyValueStore<Bytes, byte[]> store;
  private final String releasesTopic;
  private Bytes next = FIRST;
  private int size;

  WaitingRecords(KeyValueStore<Bytes, byte[]> store, String releasesTopic) {
    this.store = store;
    this.releasesTopic = releasesTopic;
    StoreKeys.scan(store, StoreKeys.start(KIND), (key, value) -> size++);
  }

  int size() {
    return size;
  }

  boolean holdsKeyOf(InputRecord received) {
    return size > 0 && store.get(keyOf(received)) != null;
  }

  void add(InputRecord received) {
    if (!holdsKeyOf(received)) {
      size++;
    }
    store.put(keyOf(received), received.write(new Packer()).toBytes());
  }

  void removeKeyOf(InputRecord received) {
    if (holdsKeyOf(received)) {
      size--;
      store.put(keyOf(received), null);
    }
  }

  /** Returns the next stretch of them, going round and round. */
  List<InputRecord> nextStretch() {
    List<InputRecord> stretch = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries = store.range(next, null)) {
      next = FIRST;
      while (entries.hasNext()) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        if (!isOurs(entry.key)) {
          break;
        }
        if (stretch.size() == RECORDS_IN_A_STRETCH) {
          next = entry.key;
          break;
        }
        stretch.add(InputRecord.read(new Unpacker(entry.value)));
      }
    }
    return stretch;
  }

  private static boolean isOurs(Bytes key) {
    int length = FIRST.get().length;
    return key.get().length >= length
        && Arrays.equals(key.get(), 0, length, FIRST.get(), 0, length);
  }

  /** Every release counts, so those are kept by their offsets, in order. */
  private Bytes keyOf(InputRecord received) {
    String topic = received.origin().topic();
    return StoreKeys.of(
        StoreKeys.start(KIND)
            .text(topic)
            .bytes(
                topic.equals(releasesTopic)
                    ? ByteBuffer.allocate(Long.BYTES).putLong(received.origin().offset()).array()
                    : received.key().get()));
  }
}
