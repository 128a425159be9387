package org.cohortwatch.estimator.internal.numbers;

/** Hashes numbers in the same way in every process. Results are stored, so it must not change. */
public final class Fingerprints {

  private Fingerprints() {}

  /** Returns a fingerprint with one more number taken in. */
  public static long mix(long fingerprint, double value) {
    long mixed = (fingerprint ^ Double.doubleToLongBits(value)) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }
}
