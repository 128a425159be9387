package org.cohortwatch.internal.stream.topology.ledger;

import org.apache.kafka.common.utils.Utils;

/**
 * A Bloom filter that keeps the four bits of a key in one word, so that it costs one cache miss.
 */
final class KeyFilter {

  /** With so many in each word, about one new key in six passes for an old one. */
  private static final int KEYS_IN_A_WORD = 16;

  private final long[] words;

  KeyFilter(int bytes) {
    words = new long[Math.max(1, bytes / Long.BYTES)];
  }

  int capacity() {
    return KEYS_IN_A_WORD * words.length;
  }

  void add(byte[] key) {
    int hash = Utils.murmur2(key);
    words[wordOf(hash)] |= bitsOf(hash);
  }

  /** False only for a key that was never added. */
  boolean mayHold(byte[] key) {
    int hash = Utils.murmur2(key);
    return (~words[wordOf(hash)] & bitsOf(hash)) == 0;
  }

  private int wordOf(int hash) {
    return (int) ((Integer.toUnsignedLong(hash) * words.length) >>> Integer.SIZE);
  }

  /** A shift uses the low six bits of its distance. */
  private static long bitsOf(int hash) {
    long mixed = hash * 0x9E3779B97F4A7C15L;
    return (1L << (mixed >>> 58))
        | (1L << (mixed >>> 52))
        | (1L << (mixed >>> 46))
        | (1L << (mixed >>> 40));
  }
}
