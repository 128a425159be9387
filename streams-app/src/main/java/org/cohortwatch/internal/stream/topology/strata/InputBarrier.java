package org.cohortwatch.internal.stream.topology.strata;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells when all that was in the input topics at some moment has been counted in this task.
 *
 * <p>Each partition of the ledger reports how far it has read, after the changes from those records
 * and through the same topic. The barrier takes the ends of the inputs, and is passed when every
 * report has reached its end. Tickets need not be stored: one that is taken later only waits
 * longer.
 */
final class InputBarrier {

  private static final Logger LOG = LoggerFactory.getLogger(InputBarrier.class);
  private static final char PROGRESS = 'R';

  private final KeyValueStore<Bytes, byte[]> store;
  private final InputEnds inputs;
  private final Map<TopicPartition, Long> counted = new HashMap<>();
  private @Nullable Future<Map<TopicPartition, Long>> ends;
  private long wanted;
  private long asked;
  private long passed;

  InputBarrier(KeyValueStore<Bytes, byte[]> store, InputEnds inputs) {
    this.store = store;
    this.inputs = inputs;
    StoreKeys.scan(
        store,
        StoreKeys.start(PROGRESS),
        (key, value) ->
            counted.put(
                new TopicPartition(key.text(), key.integer()), new Unpacker(value).number()));
  }

  void reached(InputPosition latest) {
    counted.put(new TopicPartition(latest.topic(), latest.partition()), latest.offset());
    store.put(
        StoreKeys.of(StoreKeys.start(PROGRESS).text(latest.topic()).number(latest.partition())),
        new Packer().number(latest.offset()).toBytes());
  }

  /** Returns a ticket for all that is in the inputs now. */
  long ticket() {
    wanted = asked + 1;
    return wanted;
  }

  boolean hasPassed(long ticket) {
    return ticket <= passed;
  }

  void advance() {
    if (ends == null && wanted > passed) {
      ends = inputs.lastOffsets();
      asked++;
    }
    if (ends == null || !ends.isDone()) {
      return;
    }
    try {
      if (ends.get().entrySet().stream()
          .allMatch(end -> counted.getOrDefault(end.getKey(), -1L) >= end.getValue())) {
        passed = asked;
        ends = null;
      }
    } catch (ExecutionException failed) {
      LOG.warn(
          "Releases wait, since the inputs cannot be read: {}", String.valueOf(failed.getCause()));
      ends = null;
    } catch (InterruptedException interrupted) {
      throw new InterruptException(interrupted);
    }
  }
}
