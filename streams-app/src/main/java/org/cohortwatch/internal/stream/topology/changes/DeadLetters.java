package org.cohortwatch.internal.stream.topology.changes;

import java.time.Instant;
import org.cohortwatch.avro.DeadLetter;
import org.jspecify.annotations.Nullable;

/** Writes dead letters. They point to the input: a copy would publish a person's id and dates. */
public final class DeadLetters {

  private DeadLetters() {}

  public static DeadLetter of(
      InputPosition origin,
      RejectionReason reason,
      String message,
      @Nullable String stratum,
      long nowMillis) {
    return new DeadLetter(
        origin.topic(),
        origin.partition(),
        origin.offset(),
        reason.name(),
        message,
        stratum,
        Instant.ofEpochMilli(nowMillis));
  }
}
