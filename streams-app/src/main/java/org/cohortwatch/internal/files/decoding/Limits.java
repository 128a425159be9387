package org.cohortwatch.internal.files.decoding;

import java.util.Locale;
import org.cohortwatch.internal.base.support.BadInput;

/** The sizes past which a file is refused. Each is far above what registries export. */
public final class Limits {

  public static final int LINE_CHARACTERS = 1_000_000;
  public static final int COLUMNS = 10_000;
  public static final int STRATA = 20_000;

  /** The cells of a table are held in memory. Rows of people are not, and have no limit. */
  public static final int TABLE_CELLS = 5_000_000;

  /** Bounds what comes out of gzip, and what is taken from a pipe. */
  static final long STREAM_BYTES = 64_000_000_000L;

  static final long WORKBOOK_BYTES = 2_000_000_000L;

  /** Bounds the parts of a workbook that are held in memory, such as its table of texts. */
  static final long WORKBOOK_PART_BYTES = 200_000_000L;

  /** Registry files compress up to 50-fold, and a bomb 1,000-fold. */
  static final int EXPANSION = 200;

  static final long BYTES_OF_ANY_EXPANSION = 50_000_000L;

  private Limits() {}

  public static BadInput exceeded(String place, long limit, String unit) {
    return new BadInput(
        String.format(Locale.ROOT, "%s: more than %,d %s, which is the limit", place, limit, unit));
  }

  /** Refuses a size that is above its limit. */
  public static void check(String place, long size, long limit, String unit) {
    if (size > limit) {
      throw exceeded(place, limit, unit);
    }
  }

  static void checkExpansion(String place, long packedBytes, long unpackedBytes, long limit) {
    check(place, unpackedBytes, limit, "bytes when decompressed");
    if (unpackedBytes > BYTES_OF_ANY_EXPANSION && unpackedBytes / EXPANSION > packedBytes) {
      throw exceeded(place, EXPANSION, "times its size when decompressed");
    }
  }
}
