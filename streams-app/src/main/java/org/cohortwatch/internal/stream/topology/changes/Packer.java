package org.cohortwatch.internal.stream.topology.changes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/** Writes a stored value: the format version, then zigzag varints, doubles and strings. */
public final class Packer {

  /** The version of every stored value, and the number in the names of stores and topics. */
  public static final int FORMAT = 1;

  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes = new byte[64];
  private int size;

  public Packer() {
    number(FORMAT);
  }

  public Packer number(long value) {
    reserve(LONGEST_NUMBER);
    long rest = (value << 1) ^ (value >> 63);
    while ((rest & ~0x7FL) != 0) {
      bytes[size++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  public Packer flag(boolean value) {
    return number(value ? 1 : 0);
  }

  /** Reversing the bits makes round numbers short: their mantissas end in zeros. */
  public Packer real(double value) {
    return number(Long.reverse(Double.doubleToLongBits(value)));
  }

  public Packer bytes(byte[] value) {
    number(value.length);
    reserve(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
    return this;
  }

  public Packer text(String value) {
    return bytes(value.getBytes(UTF_8));
  }

  public Packer span(Span span) {
    return real(span.from()).real(span.to());
  }

  public Packer block(Block block) {
    return optional(block.age()).optional(block.period()).optional(block.cohort());
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private Packer optional(@Nullable Span span) {
    return span == null ? flag(false) : flag(true).span(span);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 4 * bytes.length));
    }
  }
}
