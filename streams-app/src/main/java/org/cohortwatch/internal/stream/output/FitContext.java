package org.cohortwatch.internal.stream.output;

import java.time.Duration;
import java.time.Instant;
import org.cohortwatch.estimator.lexis.Plane;
import org.jspecify.annotations.Nullable;

/**
 * What the records of a fit say that the pure step cannot know.
 *
 * @param waitingFor why a release has not taken effect; null if none waits
 */
public record FitContext(
    String stratum,
    Plane plane,
    String criterion,
    long dataRevision,
    Instant fittedAt,
    Duration took,
    int suppressedBlocks,
    int heldBlocks,
    @Nullable String waitingFor) {}
