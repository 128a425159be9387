package org.cohortwatch.internal.stream.topology.refit;

import java.util.Map;
import org.cohortwatch.estimator.internal.step.Closing;
import org.cohortwatch.internal.stream.topology.cells.CellSnapshot;
import org.jspecify.annotations.Nullable;

/**
 * A stratum at one revision, and what is to be done with it.
 *
 * @param closing null if no look is due
 * @param waitingFor what a release waits for; null if none does
 * @param stabilities bootstrap results that wait to be published, by change point
 */
public record RefitJob(
    String stratum,
    long revision,
    CellSnapshot snapshot,
    int heldBlocks,
    @Nullable Closing closing,
    @Nullable String waitingFor,
    Map<Integer, Double> stabilities) {}
