package org.cohortwatch.internal.stream.topology.strata;

import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.common.TopicPartition;

/** Finds out, without blocking, how far the input topics reach. */
@FunctionalInterface
public interface InputEnds {

  /**
   * Returns the offset of the last record that the topology will read, for each partition that has
   * one, as of now or later. The future may fail; the caller then asks again.
   */
  Future<Map<TopicPartition, Long>> lastOffsets();

  /** Returns how many input records were lately waiting to be counted; NaN if that is not known. */
  default double lag() {
    return Double.NaN;
  }
}
