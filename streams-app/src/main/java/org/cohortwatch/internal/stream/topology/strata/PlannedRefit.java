package org.cohortwatch.internal.stream.topology.strata;

import org.cohortwatch.internal.stream.topology.closing.ClosingDecision;
import org.jspecify.annotations.Nullable;

/**
 * A refit that is to start now.
 *
 * @param close what it closes, if anything
 * @param waitingFor what a release waits for; empty if none does
 */
record PlannedRefit(
    ScheduledStratum scheduled, ClosingDecision.@Nullable Close close, String waitingFor) {}
