package org.cohortwatch.internal.stream.topology.ledger;

import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.collections4.bloomfilter.EnhancedDoubleHasher;
import org.apache.commons.collections4.bloomfilter.Hasher;
import org.apache.commons.collections4.bloomfilter.Shape;
import org.apache.commons.collections4.bloomfilter.SimpleBloomFilter;

/** A Bloom filter of the ledger's keys. */
final class KeyFilter {

  /** Each bit of a key costs a cache miss, so a key has few. */
  private static final int BITS_OF_A_KEY = 2;

  private final SimpleBloomFilter bits;

  KeyFilter(int bytes) {
    bits = new SimpleBloomFilter(Shape.fromKM(BITS_OF_A_KEY, Byte.SIZE * bytes));
  }

  void add(byte[] key) {
    bits.merge(hasher(key));
  }

  /** False only for a key that was never added. */
  boolean mayHold(byte[] key) {
    return bits.contains(hasher(key));
  }

  private static Hasher hasher(byte[] key) {
    long[] hash = MurmurHash3.hash128x64(key);
    return new EnhancedDoubleHasher(hash[0], hash[1]);
  }
}
