package org.cohortwatch.internal.base.kafka;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The header of a record that the monitor itself wrote to an input topic. Such a record repeats a
 * producer's, mostly a tombstone in a further partition, and ranks by the time of the original.
 *
 * @param id tells this write from all others; never 0
 * @param timeMillis the timestamp of the original
 * @param plainKey the key without a converter's wrapping
 */
public record OwnWrite(long id, long timeMillis, Bytes plainKey) {

  private static final String NAME = "cohortwatch.repeats";
  private static final int NUMBERS_BYTES = 2 * Long.BYTES;

  /** Returns null for a producer's record. */
  public static @Nullable OwnWrite in(Headers headers) {
    Header header = headers.lastHeader(NAME);
    byte[] bytes = header == null ? null : header.value();
    if (bytes == null || bytes.length <= NUMBERS_BYTES) {
      return null;
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    return new OwnWrite(
        buffer.getLong(),
        buffer.getLong(),
        Bytes.wrap(Arrays.copyOfRange(bytes, NUMBERS_BYTES, bytes.length)));
  }

  public Header toHeader() {
    return new RecordHeader(
        NAME,
        ByteBuffer.allocate(NUMBERS_BYTES + plainKey.get().length)
            .putLong(id)
            .putLong(timeMillis)
            .put(plainKey.get())
            .array());
  }
}
