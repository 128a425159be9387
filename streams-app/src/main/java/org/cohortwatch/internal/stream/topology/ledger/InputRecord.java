package org.cohortwatch.internal.stream.topology.ledger;

import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.RejectionReason;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * An input record as it lies in its topic.
 *
 * @param key empty if it has none
 * @param value null for a tombstone
 */
record InputRecord(
    InputPosition origin, long timeMillis, Bytes key, @Nullable Bytes value, Headers headers) {

  /** Leaves room, within the megabyte that a Kafka record may have, for what is stored with it. */
  private static final int MOST_BYTES_TO_KEEP = 512 << 10;

  static InputRecord read(Unpacker in) {
    InputPosition origin = InputPosition.read(in);
    long timeMillis = in.number();
    Bytes key = Bytes.wrap(in.bytes());
    Bytes value = in.flag() ? Bytes.wrap(in.bytes()) : null;
    Headers headers = new RecordHeaders();
    for (int left = in.integer(); left > 0; left--) {
      headers.add(in.text(), in.flag() ? in.bytes() : null);
    }
    return new InputRecord(origin, timeMillis, key, value, headers);
  }

  Packer write(Packer out) {
    origin.write(out).number(timeMillis).bytes(key.get());
    optional(value == null ? null : value.get(), out);
    Header[] all = headers.toArray();
    out.number(all.length);
    for (Header header : all) {
      optional(header.value(), out.text(header.key()));
    }
    return out;
  }

  /** Refuses a record that would not fit into an internal topic. */
  void requireSmall() throws Rejection {
    long bytes = key.get().length + (value == null ? 0L : value.get().length);
    for (Header header : headers) {
      bytes += header.key().length() + (header.value() == null ? 0L : header.value().length);
    }
    if (bytes > MOST_BYTES_TO_KEEP) {
      throw new Rejection(
          RejectionReason.NOT_AVRO,
          null,
          "the record has %d bytes, and one that is rerouted or set aside may have %d"
              .formatted(bytes, MOST_BYTES_TO_KEEP));
    }
  }

  private static void optional(byte @Nullable [] bytes, Packer out) {
    out.flag(bytes != null);
    if (bytes != null) {
      out.bytes(bytes);
    }
  }
}
