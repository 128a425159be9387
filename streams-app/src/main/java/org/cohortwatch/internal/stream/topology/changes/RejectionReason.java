package org.cohortwatch.internal.stream.topology.changes;

/** Why an input became a dead letter. The names are published. */
public enum RejectionReason {
  NOT_AVRO,
  BAD_KEY,
  BAD_STRATUM,
  EVENT_BEFORE_BIRTH,
  ENTRY_BEFORE_BIRTH,
  EXIT_BEFORE_ENTRY,
  BAD_AMOUNT,
  ABSURD_AGE,
  ABSURD_YEAR,
  BAD_BLOCK,
  OVERLAP,
  TOO_MANY_BLOCKS
}
