package org.cohortwatch.internal.commands.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.OptionalLong;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * Derives keys from content, so that the same data always gets the same keys. They stay in topics
 * for good: a change to them needs a new prefix, and {@link #isOurs} must go on knowing the old.
 */
final class ContentKeys {

  private static final String PREFIX = "file1|";
  private static final int PERSON_DIGITS = 16;

  /** Leaves room for six numbers within the longest key that the monitor takes. */
  private static final int READABLE_STRATUM_BYTES = 300;

  private final MessageDigest sha256;

  ContentKeys() {
    try {
      sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  /** Tells whether a key comes from {@code ingest}, and not from another producer. */
  static boolean isOurs(String key) {
    return key.startsWith(PREFIX);
  }

  /** Returns a key such as {@code file1|lung|50-55|2000-2001|}. */
  String of(String stratum, Block block) {
    byte[] name = stratum.getBytes(UTF_8);
    String shown =
        name.length <= READABLE_STRATUM_BYTES
            ? stratum
            : HexFormat.of().formatHex(sha256.digest(name));
    return PREFIX
        + String.join("|", shown, text(block.age()), text(block.period()), text(block.cohort()));
  }

  /**
   * Hashes the stratum, the birth and the entry or event. The id plays no part, so it cannot leak,
   * and neither does the exit, so a longer follow-up replaces the shorter.
   */
  long fingerprint(String stratum, LocalDate birth, LocalDate entry, boolean followed) {
    sha256.update(stratum.getBytes(UTF_8));
    ByteBuffer dates =
        ByteBuffer.allocate(1 + 2 * Long.BYTES)
            .put((byte) (followed ? 1 : 0))
            .putLong(birth.toEpochDay())
            .putLong(entry.toEpochDay());
    return ByteBuffer.wrap(sha256.digest(dates.array())).getLong();
  }

  /** Returns the key of a person's number: the fingerprint, plus 1 for each earlier namesake. */
  static String ofPerson(long number) {
    return PREFIX + HexFormat.of().toHexDigits(number);
  }

  static OptionalLong personNumber(String key) {
    if (!isOurs(key) || key.length() != PREFIX.length() + PERSON_DIGITS) {
      return OptionalLong.empty();
    }
    try {
      return OptionalLong.of(HexFormat.fromHexDigitsToLong(key, PREFIX.length(), key.length()));
    } catch (IllegalArgumentException notOurs) {
      return OptionalLong.empty();
    }
  }

  private static String text(@Nullable Span span) {
    return span == null ? "" : text(span.from()) + "-" + (span.isOpen() ? "" : text(span.to()));
  }

  private static String text(double number) {
    return BigDecimal.valueOf(Math.round(number * 1e9), 9).stripTrailingZeros().toPlainString();
  }
}
