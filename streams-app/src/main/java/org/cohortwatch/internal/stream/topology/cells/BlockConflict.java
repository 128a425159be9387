package org.cohortwatch.internal.stream.topology.cells;

import org.cohortwatch.internal.stream.topology.changes.RejectionReason;

/** Why a block cannot be counted beside the others of its stratum. */
public record BlockConflict(RejectionReason reason, String message) {}
