package org.cohortwatch.internal.stream.output;

import java.util.List;
import java.util.Map;

/**
 * What the trends topic holds of one stratum, so that only changes are sent and stale rows are
 * deleted. It is stored as JSON with the analysis: renaming a component changes the stored format.
 *
 * @param settingsDigest identifies the settings that the rows were computed with
 * @param tableDigest identifies the closed data that they were computed from
 * @param series by name, such as {@code crude_rate} or {@code age_specific_rate:1990.5}
 */
public record TrendIndex(String settingsDigest, String tableDigest, Map<String, Series> series) {

  /** The index of a stratum that has published nothing. */
  public static final TrendIndex EMPTY = new TrendIndex("", "", Map.of());

  /**
   * Rows that are sent together when any of them changes.
   *
   * @param places the last part of each row's key
   */
  public record Series(String digest, List<String> places) {}
}
