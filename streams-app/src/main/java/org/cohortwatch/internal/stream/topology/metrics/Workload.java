package org.cohortwatch.internal.stream.topology.metrics;

/**
 * The strata of one task at one moment.
 *
 * @param queued the strata that are due for a refit, or in one
 * @param oldestChangeMillis when the oldest change that is not yet fitted came, or {@link
 *     Long#MAX_VALUE}
 */
public record Workload(
    int strata, int openAlerts, int waitingReleases, int queued, long oldestChangeMillis) {}
