package org.cohortwatch.internal.base.kafka;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How long a topic keeps its records. */
public enum RetentionPolicy {
  /** The last value of each key for ever. What it replaced is erased in a bounded time. */
  LEDGER,
  /** The last value of each key for ever. */
  TABLE,
  /** The last value of each key for ever, and all values for a week. */
  TABLE_WITH_HISTORY,
  /** Every record for ever. */
  HISTORY,
  /** Every record for 30 days. */
  EXPIRING;

  private static final String WEEK = Long.toString(Duration.ofDays(7).toMillis());
  private static final String MONTH = Long.toString(Duration.ofDays(30).toMillis());

  /** The open segment is never compacted, and Kafka's default lets it grow to a gigabyte. */
  private static final String SMALL_SEGMENT = Integer.toString(64 << 20);

  /** The settings that a topic is created with. */
  public Map<String, String> settings() {
    return switch (this) {
      // A monitor that is down for longer than tombstones are kept would miss withdrawals.
      case LEDGER ->
          Map.of(
              "cleanup.policy", "compact",
              "max.compaction.lag.ms", WEEK,
              "delete.retention.ms", MONTH);
      case TABLE ->
          Map.of(
              "cleanup.policy", "compact",
              "segment.bytes", SMALL_SEGMENT,
              "delete.retention.ms", WEEK);
      case TABLE_WITH_HISTORY ->
          Map.of(
              "cleanup.policy", "compact",
              "segment.bytes", SMALL_SEGMENT,
              "min.compaction.lag.ms", WEEK);
      case HISTORY ->
          Map.of("cleanup.policy", "delete", "retention.ms", "-1", "retention.bytes", "-1");
      case EXPIRING -> Map.of("cleanup.policy", "delete", "retention.ms", MONTH);
    };
  }

  /**
   * Returns the settings that would stop a topic losing what it should keep; null if it does not.
   */
  @Nullable String remedyFor(Map<String, String> actual) {
    String cleanup = actual.getOrDefault("cleanup.policy", "");
    boolean expires =
        cleanup.contains("delete")
            && !(actual.getOrDefault("retention.ms", "-1").equals("-1")
                && actual.getOrDefault("retention.bytes", "-1").startsWith("-"));
    return switch (this) {
      case EXPIRING -> null;
      case HISTORY ->
          expires || cleanup.contains("compact")
              ? "cleanup.policy=delete, retention.ms=-1 and retention.bytes=-1"
              : null;
      case LEDGER, TABLE, TABLE_WITH_HISTORY -> expires ? "cleanup.policy=compact" : null;
    };
  }
}
