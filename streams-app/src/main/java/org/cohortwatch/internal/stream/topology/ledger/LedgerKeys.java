package org.cohortwatch.internal.stream.topology.ledger;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.jspecify.annotations.Nullable;

/** The keys of the ledger's entries: a letter for the input topic, then the input's key. */
final class LedgerKeys {

  /** The letters are stored. */
  private static final Map<Topic<?>, Character> LETTERS =
      Map.of(Topic.CASES, 'c', Topic.FOLLOW_UPS, 'f', Topic.CASE_COUNTS, 'n', Topic.EXPOSURES, 'e');

  /** An input's key, with the name of its topic on the cluster. */
  record InputKey(String topic, Bytes key) {}

  private final Map<String, Character> letters = new HashMap<>();
  private final Map<Integer, String> topics = new HashMap<>();

  LedgerKeys(Connection connection) {
    LETTERS.forEach(
        (topic, letter) -> {
          letters.put(connection.name(topic), letter);
          topics.put((int) letter, connection.name(topic));
        });
  }

  Bytes of(String topic, Bytes key) {
    return StoreKeys.of(
        StoreKeys.start(Objects.requireNonNull(letters.get(topic))).bytes(key.get()));
  }

  /** Returns null for a key of the store that is not an entry's. */
  @Nullable InputKey read(Bytes ledgerKey) {
    Unpacker in = new Unpacker(ledgerKey.get());
    String topic = topics.get(in.integer());
    return topic == null ? null : new InputKey(topic, Bytes.wrap(in.bytes()));
  }
}
