package org.cohortwatch.internal.stream.topology.ledger;

import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.avro.DeadLetter;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.jspecify.annotations.Nullable;

/** What a partition of the ledger sends on. */
public sealed interface LedgerOutput {

  /** Goes under the name of its stratum. */
  record ToStratum(Change change) implements LedgerOutput {}

  /** Goes under its origin. */
  record ToDeadLetters(DeadLetter letter) implements LedgerOutput {}

  /** Goes, as it is, to the topic of rerouted records or to an input topic. */
  record ToPartition(String topic, int partition, @Nullable Bytes key, @Nullable Bytes value)
      implements LedgerOutput {}
}
