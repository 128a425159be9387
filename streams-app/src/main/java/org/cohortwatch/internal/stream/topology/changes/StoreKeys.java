package org.cohortwatch.internal.stream.topology.changes;

import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/** Keys of the stores: a letter for the kind of entry, then the parts that name it. */
public final class StoreKeys {

  private StoreKeys() {}

  /** Starts a key. Every part carries its own end, so the first parts are a safe prefix. */
  public static Packer start(char kind) {
    return new Packer().number(kind);
  }

  public static Bytes of(Packer key) {
    return Bytes.wrap(key.toBytes());
  }

  /** Visits the entries whose keys start with a prefix, with each key read up to its kind. */
  public static void scan(
      KeyValueStore<Bytes, byte[]> store, Packer prefix, BiConsumer<Unpacker, byte[]> visitor) {
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.prefixScan(of(prefix), new BytesSerializer())) {
      entries.forEachRemaining(
          entry -> {
            Unpacker key = new Unpacker(entry.key.get());
            key.number();
            visitor.accept(key, entry.value);
          });
    }
  }
}
