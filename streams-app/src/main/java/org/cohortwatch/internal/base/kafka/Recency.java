package org.cohortwatch.internal.base.kafka;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.record.TimestampType;

/**
 * The rule for which of a key's records is the latest. Within a partition it is the one further on.
 * Between partitions it is the one with the later timestamp; at the same millisecond a withdrawal,
 * and else the one in the higher partition.
 */
public record Recency(int partition, long timeMillis, boolean withdrawal) {

  /**
   * Returns the time by which a record ranks. That is the broker's, unless the topic keeps its
   * producers' timestamps. Those may be anything, so one before 1970 or yet to come counts as now.
   */
  public static long timeOf(ConsumerRecord<?, ?> record) {
    if (record.timestampType() == TimestampType.LOG_APPEND_TIME) {
      return record.timestamp();
    }
    long now = System.currentTimeMillis();
    return record.timestamp() < 0 ? now : Math.min(record.timestamp(), now);
  }

  /** Tells whether this record, which was read after another, takes its place. */
  public boolean replaces(Recency held) {
    return partition == held.partition || isLaterThan(held);
  }

  /** Compares as if the two were in different partitions. */
  public boolean isLaterThan(Recency other) {
    if (timeMillis != other.timeMillis) {
      return timeMillis > other.timeMillis;
    }
    return withdrawal != other.withdrawal ? withdrawal : partition > other.partition;
  }
}
