package org.cohortwatch.internal.stream.topology.changes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.base.support.Failure;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link Packer} wrote, in the same order. */
public final class Unpacker {

  private final byte[] bytes;
  private int position;

  /** Refuses a value in a format that this release does not know. */
  public Unpacker(byte[] bytes) {
    this.bytes = bytes;
    long format = number();
    if (format != Packer.FORMAT) {
      throw new Failure(
          "the stored state has format %d, and this release reads format %d; run a newer release"
              .formatted(format, Packer.FORMAT));
    }
  }

  public boolean hasMore() {
    return position < bytes.length;
  }

  public long number() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      value |= (long) (next & 0x7F) << shift;
      if (next >= 0) {
        return (value >>> 1) ^ -(value & 1);
      }
    }
  }

  public int integer() {
    return Math.toIntExact(number());
  }

  public boolean flag() {
    return number() != 0;
  }

  public double real() {
    return Double.longBitsToDouble(Long.reverse(number()));
  }

  public byte[] bytes() {
    int length = integer();
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  public Span span() {
    return new Span(real(), real());
  }

  public Block block() {
    return new Block(optional(), optional(), optional());
  }

  private @Nullable Span optional() {
    return flag() ? span() : null;
  }
}
