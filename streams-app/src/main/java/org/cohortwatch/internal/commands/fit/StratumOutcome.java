package org.cohortwatch.internal.commands.fit;

import org.cohortwatch.estimator.lexis.Table;
import org.jspecify.annotations.Nullable;

/** One stratum, with either its estimate or the reason why there is none. */
record StratumOutcome(
    String stratum, Table table, @Nullable StratumEstimate estimate, @Nullable String refusal) {}
