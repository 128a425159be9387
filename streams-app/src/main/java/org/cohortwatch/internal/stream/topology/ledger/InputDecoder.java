package org.cohortwatch.internal.stream.topology.ledger;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.InputKeys;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.InputLimits;
import org.cohortwatch.internal.stream.topology.changes.RejectionReason;
import org.cohortwatch.wire.MalformedRecordException;
import org.cohortwatch.wire.internal.Framing;
import org.jspecify.annotations.Nullable;

/**
 * Decodes keys and values. Either throws {@link org.cohortwatch.wire.RegistryUnavailableException}
 * if a schema cannot be fetched just now.
 */
final class InputDecoder {

  /** A converter's envelope repeats the schema in every key. */
  private static final int MOST_WRAPPED_KEY_BYTES = 16 << 10;

  private final Connection connection;
  private final SchemaLookups lookups;

  InputDecoder(Connection connection, SchemaLookups lookups) {
    this.connection = connection;
    this.lookups = lookups;
  }

  Bytes plainKey(Bytes key, Headers headers, long nowMillis) throws Rejection {
    byte[] bytes = key.get();
    byte[] plain = bytes;
    if (bytes.length <= MOST_WRAPPED_KEY_BYTES) {
      Framing framing = InputKeys.framing(bytes, headers);
      try {
        plain =
            lookups.decode("", framing, nowMillis, () -> connection.keys().plain(bytes, headers));
      } catch (MalformedRecordException unknown) {
        throw new Rejection(RejectionReason.BAD_KEY, null, "in its key, " + unknown.getMessage());
      }
    }
    if (plain.length == 0 || plain.length > InputLimits.KEY_BYTES) {
      throw new Rejection(
          RejectionReason.BAD_KEY,
          null,
          "the key must have 1 to %d bytes; it has %d"
              .formatted(InputLimits.KEY_BYTES, plain.length));
    }
    return Bytes.wrap(plain);
  }

  /** Returns null for a tombstone, and for a row that is marked as deleted. */
  @Nullable SpecificRecord value(Topic<?> topic, InputRecord received, long nowMillis)
      throws Rejection {
    if (received.value() == null) {
      return null;
    }
    byte[] bytes = received.value().get();
    String name = received.origin().topic();
    Headers headers = received.headers();
    try {
      return lookups.<@Nullable SpecificRecord>decode(
          name,
          Framing.ofValue(bytes, headers),
          nowMillis,
          () -> connection.serde(topic).deserializer().deserialize(name, headers, bytes));
    } catch (MalformedRecordException malformed) {
      throw new Rejection(RejectionReason.NOT_AVRO, null, malformed.getMessage());
    }
  }
}
