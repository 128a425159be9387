package org.cohortwatch.estimator.internal.step;

import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/**
 * What was estimated on a stratum's grid.
 *
 * @param rate the segmentation of the rate
 * @param excess the segmentation of observed over expected, whose grid holds the expected cases
 * @param excessModel what gave those expected cases; null without an excess view
 */
public record FittedSurfaces(
    Grid grid,
    @Nullable TrackedFit rate,
    @Nullable TrackedFit excess,
    ExcessSettings.@Nullable Model excessModel,
    @Nullable SmoothRates smooth) {}
